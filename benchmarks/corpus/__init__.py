"""The suite of public problems: factorizations and gcds from other systems' tests, timed beside python-flint."""
