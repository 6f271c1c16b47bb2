"""Whole problems: the choice of strategy, the retries and the final check."""
