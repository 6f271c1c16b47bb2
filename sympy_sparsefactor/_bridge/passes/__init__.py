"""SymPy's passes over rational functions, on light copies of its expression trees.

The form that `simplify` or `dotprodsimp` returns depends on the form of its input, and not on its value alone. So these
modules take the steps that SymPy takes, on terms whose monomials are packed into integers. A function that has the name
of one of SymPy's gives the same tree. Where that is in doubt it raises Declined.
"""
