"""Timings beside python-flint and stock SymPy. Run `python -m benchmarks --help`."""
