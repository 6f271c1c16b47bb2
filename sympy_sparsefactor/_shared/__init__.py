"""What every layer may use: options, limits, errors and clocks."""
