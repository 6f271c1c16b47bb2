"""The whole algorithms: gcds, factors, eliminations, black boxes and number fields."""
