"""What a reader makes of a block file: blocks of any sizes, numbered as the file numbers them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.designs.design import Points
from catalog.errors import BadInput

LARGEST_POINT = 999_999_999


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
    def joined(cls, pieces: Iterable["RaggedBlocks"]) -> "RaggedBlocks":
        points, sizes = zip(cls.of([]), *pieces, strict=True)
        return cls(np.concatenate(points), np.concatenate(sizes))

    def by_size(self) -> dict[int, Points]:
        """One array a block size, smallest first, with the blocks in the file's order."""
        return {
            size: self.points[np.repeat(self.sizes == size, self.sizes)].reshape(count, size)
            for size, count in enumerate(np.bincount(self.sizes).tolist())
            if count
        }


@dataclass
class BlockFile:
    """`first`, `t` and `v` are None unless the file or its format states them.

    `classes` and `subdesign` hold the positions, from 0, of blocks that the file marks as a resolution or as one
    S(t-1,k,v). `infinity` is the number that stands for a point written ∞. `notes` says what the reader assumed.
    """

    format_name: str
    blocks: RaggedBlocks
    first: int | None = None
    t: int | None = None
    v: int | None = None
    classes: Sequence[Sequence[int]] = ()
    subdesign: Sequence[int] = ()
    infinity: int | None = None
    notes: list[str] = field(default_factory=list)


def check_magnitude(number: int) -> None:
    """Refuse a number that cannot be a point."""
    if number > LARGEST_POINT:
        raise UnreadableFile(f"it holds a number over {LARGEST_POINT:,}, which is too large for a point")
