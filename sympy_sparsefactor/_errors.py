"""The exceptions that pass between layers."""


class Unlucky(ArithmeticError):
    """A random point or prime was degenerate. The drivers catch this and draw another."""


class InexactDivision(ArithmeticError):
    """A division that had to be exact left a remainder."""


class Inseparable(ArithmeticError):
    """In a small characteristic, an image has a factor that is a p-th power, which Hensel lifting cannot follow."""
