"""A design as someone lists it: blocks of any sizes, with the source's own numbers or names for the points."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.designs.design import Points
from catalog.errors import BadInput

LARGEST_POINT = 999_999_999
INFINITY = "∞"

_BLOCKS_AT_ONCE = 1 << 16
_INTEGERS = (int, np.integer)


class UnreadableFile(BadInput):
    """A fault in a file's content. `read_block_file` adds the file's name."""


class RaggedBlocks(NamedTuple):
    """Block after block in `points`, with their `sizes`."""

    points: NDArray[np.int32]
    sizes: NDArray[np.int32]

    @classmethod
    def of(cls, blocks: Sequence[Sequence[int]]) -> "RaggedBlocks":
        points = list(chain.from_iterable(blocks))
        check_magnitude(max(max(points, default=0), -min(points, default=0)))
        return cls(np.array(points, dtype=np.int32), np.array(list(map(len, blocks)), dtype=np.int32))

    @classmethod
    def of_rows(cls, rows: Points) -> "RaggedBlocks":
        check_magnitude(max(int(rows.max(initial=0)), -int(rows.min(initial=0))))
        return cls(rows.astype(np.int32).ravel(), np.full(len(rows), rows.shape[1], dtype=np.int32))

    @classmethod
    def joined(cls, pieces: Iterable["RaggedBlocks"]) -> "RaggedBlocks":
        points, sizes = zip(cls.of([]), *pieces, strict=True)
        return cls(np.concatenate(points), np.concatenate(sizes))

    def size_counts(self) -> dict[int, int]:
        """The number of blocks of each size, smallest first."""
        counts: Counter[int] = Counter()
        for start in range(0, len(self.sizes), _BLOCKS_AT_ONCE):
            found = np.bincount(self.sizes[start : start + _BLOCKS_AT_ONCE])
            counts.update({size: int(found[size]) for size in np.flatnonzero(found).tolist()})
        return dict(sorted(counts.items()))

    def by_size(self) -> dict[int, Points]:
        """One array a block size, smallest first, with the blocks in the file's order."""
        return {
            size: self.points[np.repeat(self.sizes == size, self.sizes)].reshape(count, size)
            for size, count in self.size_counts().items()
        }

    def as_lists(self) -> list[list[int]]:
        points, ends = self.points.tolist(), self.sizes.cumsum().tolist()
        return [points[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def used_points(self) -> NDArray[np.integer[Any]]:
        """The points that occur, ascending."""
        low, high = int(self.points.min(initial=0)), int(self.points.max(initial=0))
        if low < 0 or high > len(self.points):
            return np.unique(self.points)
        used = np.zeros(high + 1, dtype=bool)
        used[self.points] = True
        return np.flatnonzero(used)


@dataclass
class Listing:
    """One design. `first`, `t` and `v` are None unless the source or its format states them.

    With `names`, the blocks hold positions in that list. `classes` and `subdesign` hold the positions, from 0, of the
    blocks that the source marks as such. `across` is the number of blocks that stand side by side in a schedule.
    `reading` is the options with which the literal reader makes these blocks of a text.
    """

    blocks: RaggedBlocks
    first: int | None = None
    t: int | None = None
    v: int | None = None
    names: Sequence[Hashable] | None = None
    classes: Sequence[Sequence[int]] = ()
    subdesign: Sequence[int] = ()
    across: int = 1
    line: int | None = None
    reading: tuple[str, ...] = ()

    @classmethod
    def of(cls, blocks: Sequence[Sequence[Hashable]], declared: Sequence[Hashable] = ()) -> "Listing":
        """Whole numbers stay as they are. Other points, and a `declared` point set, are names.

        >>> Listing.of([["b", "a"], ["a", "c"]]).names
        ['a', 'b', 'c']
        """
        points: dict[Any, None] = dict.fromkeys(chain.from_iterable(blocks))
        numbers = sorted(filter(is_small_integer, points))
        if not declared and len(numbers) == len(points):
            return cls(RaggedBlocks.of(blocks))  # type: ignore[arg-type]
        names = list(dict.fromkeys([*declared, *numbers, *sorted(points, key=str)]))
        place_of = dict(zip(names, range(len(names)), strict=True)).__getitem__
        numbered = RaggedBlocks.of([list(map(place_of, block)) for block in blocks])
        return cls(numbered, v=len(set(declared)) or None, names=names)


class BlockFile(NamedTuple):
    """The designs of a file. `notes` says what the reader set aside or assumed."""

    format_name: str
    designs: list[Listing]
    notes: Sequence[str] = ()


@dataclass
class Allowance:
    """Bounds the points that ranges and base blocks may spell out, so that a short file cannot take long."""

    left: int = 3_000_000

    def spend(self, points: int, line: int, what: str) -> None:
        self.left -= points
        if self.left < 0:
            raise refused(line, f"{what} stand for too many points; list the blocks in full")


def refused(line: int, reason: str) -> UnreadableFile:
    return UnreadableFile(f"line {line}: {reason}")


def subsets_held(sizes: Mapping[int, int], t: int) -> int:
    """The t-subsets in so many blocks of each size."""
    return sum(count * comb(size, t) for size, count in sizes.items())


def is_small_integer(point: object) -> bool:
    return isinstance(point, _INTEGERS) and not isinstance(point, bool) and abs(int(point)) <= LARGEST_POINT


def plain_number(point: Any) -> Any:
    """A whole number of any type, such as 3.0, becomes an int."""
    point = point.item() if isinstance(point, np.generic) else point
    return int(point) if isinstance(point, bool) or (isinstance(point, float) and point.is_integer()) else point


def check_magnitude(number: int) -> None:
    """Refuse a number that cannot be a point."""
    if number > LARGEST_POINT:
        raise UnreadableFile(f"it holds a number over {LARGEST_POINT:,}, which is too large for a point")


def shown(text: str) -> str:
    """A piece of a file, quoted for a message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")
