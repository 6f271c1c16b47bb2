"""The exceptions that pass between layers."""

from typing import Any


class Unlucky(ArithmeticError):
    """A random point or prime was degenerate. The attempt is made again with another."""


class InexactDivision(ArithmeticError):
    """A division that had to be exact left a remainder."""


class Inseparable(ArithmeticError):
    """In a small characteristic, an image has a factor that is a p-th power, which Hensel lifting cannot follow."""


class Conjugates(Unlucky):
    """Each of these `groups` of the factors of an image turns out to divide one irreducible factor of the input."""

    def __init__(self, groups: list[list[int]]) -> None:
        super().__init__("several factors of the image belong to one factor of the input")
        self.groups = groups


class NotPolynomial(ValueError):
    """A black box's values are not those of a polynomial over the rationals, within the limits."""


class Degenerate(ValueError):
    """A method of elimination does not apply to this system, for the reason that the message gives."""


class LimitExceeded(ValueError):
    """The input is past one of the size limits, which the message names."""


class OutOfAttempts(RuntimeError):
    """So many attempts in a row were unlucky that chance is no explanation."""


class Declined(Exception):
    """SymPy is to make this call itself, for the reason given. It never reaches the user.

    `part` is the part of the input that is the cause, if one is. A hook may return a Declined in place of raising it.
    """

    def __init__(self, reason: str, part: Any = None) -> None:
        self.reason, self.part = reason, part

    def __str__(self) -> str:
        return self.reason
