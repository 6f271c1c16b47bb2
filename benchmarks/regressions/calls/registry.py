"""The table of calls, and what their inputs are made of."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from typing import Any

from sympy import symbols

Call = Callable[[], Any]
Builder = Callable[..., Call]
CALLS: dict[str, Callable[[], Call]] = {}
x, y, z = symbols("x y z")


def sizes(*settings: Any) -> Callable[[Builder], Builder]:
    """Lists the function under its own name, if it has defaults, and once more for each size or tuple of sizes."""

    def register(build: Builder) -> Builder:
        if build.__code__.co_argcount == len(build.__defaults__ or ()):
            CALLS[build.__name__] = build
        for setting in settings:
            arguments = setting if isinstance(setting, tuple) else (setting,)
            CALLS["-".join(map(str, (build.__name__, *arguments)))] = partial(build, *arguments)
        return build

    return register


def random_element(rng: random.Random, ring: Any, degree: int, terms: int, bits: int = 6) -> Any:
    monomials = [tuple(rng.randint(0, degree) for _ in ring.gens) for _ in range(terms)]
    return ring.from_dict({m: ring.domain(rng.getrandbits(bits) + 1) for m in monomials}) + ring.gens[0] + 1


def denominators(count: int) -> list[int]:
    rng = random.Random(count)
    return [rng.getrandbits(30) + 2 for _ in range(count)]
