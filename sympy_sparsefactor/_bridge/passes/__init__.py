"""The results of SymPy's passes over expressions, such as `factor_terms` and `powsimp`, computed on a forest.

The form of such a result depends on the form of the input, and not on its value alone. So these modules follow the
steps of SymPy's passes, whose copyright notice and licence are in LICENSE-SYMPY. A function that has the name of one of
SymPy's gives the same tree. It asks SymPy about each power of a compound generator, and raises Declined where it is in
doubt.
"""
