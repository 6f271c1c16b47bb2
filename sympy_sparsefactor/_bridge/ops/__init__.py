"""The hooks. Each reads its input, has plan.py decide whether to go on, solves, and writes SymPy's result."""
