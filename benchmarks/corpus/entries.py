"""The problems as the data file has them, and their expanded inputs, which are kept in the user's cache folder."""

from __future__ import annotations

import gzip
import hashlib
import json
import pickle
import re
from dataclasses import dataclass
from math import lcm
from pathlib import Path
from typing import Any, NamedTuple

import flint
import numpy as np

from .. import problems

# The first corpus is the one that the code was tuned on.
CORPORA = {"corpus": "corpus.jsonl.gz", "corpus-2": "corpus-2.jsonl.gz"}
DEFAULT_FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data"


@dataclass
class Entry:
    """One line of the data file."""

    name: str  # set/problem
    source: str  # with its licence
    op: str  # "factor" or "gcd"
    gens: list[str]
    modulus: int  # 0 for the integers
    terms: int  # of the largest input
    polys: list[str]  # in Python's syntax, often unexpanded
    suite: str = "corpus"

    def cache_path(self, suffix: str) -> Path:
        """A file that only entries with this same problem share."""
        digest = hashlib.sha256(repr((self.op, self.gens, self.modulus, self.polys)).encode()).hexdigest()
        return problems.CACHE / "corpus" / f"{self.name}.{digest[:16]}.{suffix}"


class Input(NamedTuple):
    """An expanded polynomial, in a form that depends on neither contestant."""

    exponents: np.ndarray  # [terms, variables]
    coefficients: list[int]


def read(data: Path, suite: str = "corpus") -> list[Entry] | None:
    """The entries of the data file, given that file or its folder. None if it is absent."""
    path = data / CORPORA[suite] if data.is_dir() else data
    if not path.exists():
        return None
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return [Entry(**json.loads(line) | {"suite": suite}) for line in lines]


def inputs_of(entry: Entry) -> list[Input]:
    """The entry's polynomials, expanded and free of denominators."""
    path = entry.cache_path("inputs")
    if not path.exists():
        problems.write(path, pickle.dumps([_expanded(text, entry) for text in entry.polys], protocol=5))
    return pickle.loads(path.read_bytes())


def _expanded(text: str, entry: Entry) -> Input:
    gens, p = tuple(entry.gens), entry.modulus
    if p:
        f = parse(text, (flint.nmod_mpoly_ctx if p < 2**64 else flint.fmpz_mod_mpoly_ctx).get(gens, modulus=p))
    else:
        f = parse(text, flint.fmpq_mpoly_ctx.get(gens))
        f *= lcm(*{int(c.q) for c in f.coeffs()})
    exponents = np.fromiter((e for i in range(len(f)) for e in f.monomial(i)), np.int64).reshape(-1, len(gens))
    return Input(exponents.astype(np.min_scalar_type(exponents.max(initial=0))), list(map(int, f.coeffs())))


def parse(text: str, ring: Any) -> Any:
    """The polynomial that `text` spells, in a python-flint ring. Not by eval, whose compiler overflows on long sums."""
    tokens = ["", *reversed(re.findall(r"\w+|\*\*|\S", text))]
    names = dict(zip(ring.names(), ring.gens()))

    def power() -> Any:
        token = tokens.pop()
        if token in ("+", "-"):
            return -power() if token == "-" else power()
        if token == "(":
            value = total()
            tokens.pop()
        else:
            value = ring.constant(flint.fmpz(token)) if token.isdigit() else names[token]
        if tokens[-1] == "**":
            tokens.pop()
            value = value ** int(tokens.pop())
        return value

    def product() -> Any:
        value = power()
        while tokens[-1] in ("*", "/"):
            value = value * power() if tokens.pop() == "*" else value / power()
        return value

    def total() -> Any:
        parts = [product()]
        while tokens[-1] in ("+", "-"):
            parts.append(product())
        while len(parts) > 1:
            parts = [sum(parts[i + 1 : i + 2], parts[i]) for i in range(0, len(parts), 2)]
        return parts[0]

    value = total()
    if tokens != [""]:
        raise ValueError(f"unexpected {tokens[-1]!r}")
    return value
