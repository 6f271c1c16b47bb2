"""Reports on long work, for a tqdm bar or for the caller's function."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import NamedTuple, TypeVar

from .options import current_options

Item = TypeVar("Item")

# Work that ends sooner shows no bar.
BAR_DELAY_SECONDS = 0.5

# Takes how many more units are done.
Advance = Callable[[int], object]


class Progress(NamedTuple):
    """`done` units of a `stage` are finished, out of `total` if that is known. Each stage starts with none done."""

    stage: str
    done: int
    total: int | None


_SILENT: AbstractContextManager[Advance] = nullcontext(lambda units: None)


def stage(name: str, unit: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """A block of work that reports its units as it finishes them. Stages nest."""
    listener = current_options().progress
    if callable(listener):
        return _events(listener, name, total)
    return _bar(name, unit, total) if listener else _SILENT


def counted(items: Sequence[Item], name: str, unit: str) -> Iterator[Item]:
    """The items, as a stage in which each is one unit."""
    with stage(name, unit, len(items)) as advance:
        for item in items:
            yield item
            advance(1)


@contextmanager
def _events(listener: Callable[[Progress], object], name: str, total: int | None) -> Iterator[Advance]:
    done = 0

    def advance(units: int) -> None:
        nonlocal done
        done += units
        listener(Progress(name, done, total))

    advance(0)
    yield advance


@contextmanager
def _bar(name: str, unit: str, total: int | None) -> Iterator[Advance]:
    from tqdm import tqdm  # slow to import, and rarely wanted

    with tqdm(desc=name, total=total, unit=f" {unit}", leave=False, delay=BAR_DELAY_SECONDS, miniters=1) as bar:
        yield bar.update
