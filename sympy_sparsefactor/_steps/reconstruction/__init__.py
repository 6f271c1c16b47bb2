"""Rational functions from few probes: along curves in one variable t, and along a progression of such curves."""
