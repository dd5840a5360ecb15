"""The verdict on a block file, in the file's own numbering."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catalog.designs.design import Points
from catalog.designs.formats.block_file import BlockFile, RaggedBlocks
from catalog.designs.verify import Fault, find_fault

_BLOCKS_NAMED = 4


@dataclass(frozen=True)
class Witness:
    """Why the answer is no. `blocks` are the first blocks that show it, counted from 1 in the file's order."""

    kind: str
    points: list[int | str]
    blocks: list[int]
    message: str


@dataclass(frozen=True)
class Verdict:
    """Whether every t-subset of the v points from `first` on lies in exactly one block.

    `classes` counts the parallel classes of a resolution that was checked: the one that the file marks or, if it marks
    none, the one that its blocks form in their order. `subdesign` says the same of one S(t-1,k,v).
    """

    t: int
    v: int
    first: int
    block_sizes: dict[int, int]
    witness: Witness | None
    classes: int | None = None
    subdesign: bool = False


def check_file(file: BlockFile, t: int, v: int | None = None) -> Verdict:
    """Check the blocks, and the resolution or subdesign that the file marks."""
    v = v or file.v
    first = _first_point(file, v)
    v = v or max(int(file.blocks.points.max()) - first + 1, t)
    checker = _Checker(file, first, v)
    parts = checker.blocks.by_size()
    sizes = {size: len(part) for size, part in parts.items()}
    witness = checker.witness(find_fault(parts.values(), t, v)) or checker.marked_fault(t)
    if witness:
        return Verdict(t, v, first, sizes, witness)
    classes = len(file.classes) or _classes_in_order(parts, v)
    return Verdict(t, v, first, sizes, None, classes, bool(file.subdesign) or _starts_with_subdesign(parts, t, v))


def _first_point(file: BlockFile, v: int | None) -> int:
    if file.first is not None:
        return file.first
    points = file.blocks.points
    # With both 0 and v present, the rarer is the slip.
    return 0 if np.count_nonzero(points == 0) > (np.count_nonzero(points == v) if v else 0) else 1


def _classes_in_order(parts: dict[int, Points], v: int) -> int | None:
    (k, rows), *others = parts.items()
    if others or v % k or rows.size % v or k == v:
        return None
    classes = rows.reshape(-1, v)
    return len(classes) if all(np.bincount(points, minlength=v).all() for points in classes) else None


def _starts_with_subdesign(parts: dict[int, Points], t: int, v: int) -> bool:
    (k, rows), *others = parts.items()
    if others or not 2 <= t <= k < v:
        return False
    return find_fault([rows[: len(rows) * (k - t + 1) // (v - t + 1)]], t - 1, v) is None


class _Checker:
    """Holds the blocks numbered from 0, and words faults in the file's terms."""

    def __init__(self, file: BlockFile, first: int, v: int) -> None:
        self.file, self.first, self.v = file, first, v
        self.blocks = RaggedBlocks(file.blocks.points - first, file.blocks.sizes)
        self.ends = file.blocks.sizes.cumsum()

    def witness(self, fault: Fault | None, place: str = "") -> Witness | None:
        if fault is None:
            return None
        names = self._names(point - 1 for point in fault.points)
        blocks = [] if place or fault.kind == "missed" else (self._blocks_that_show(fault) + 1).tolist()
        listed = f"block{'s' * (len(blocks) > 1)} {', '.join(map(str, blocks))}"
        subset = "{" + ", ".join(map(str, names)) + "}"
        messages = {
            "out of range": f"point {names[0]}, in {listed}, is out of range {self.first}..{self.first + self.v - 1}",
            "repeated point": f"point {names[0]} is repeated in {listed}",
            "covered twice": f"{subset} lies in more than one block{place or f' ({listed})'}",
            "missed": f"{subset} lies in no block{place}",
        }
        return Witness(fault.kind, names, blocks, messages[fault.kind])

    def _names(self, points: Iterable[int]) -> list[int | str]:
        return ["∞" if point + self.first == self.file.infinity else point + self.first for point in points]

    def _blocks_that_show(self, fault: Fault) -> NDArray[np.intp]:
        places = np.flatnonzero(np.isin(self.blocks.points, np.array(fault.points) - 1))
        blocks, hits = np.unique(self.ends.searchsorted(places, side="right"), return_counts=True)
        return blocks[hits >= (2 if fault.kind == "repeated point" else len(fault.points))][:_BLOCKS_NAMED]

    def marked_fault(self, t: int) -> Witness | None:
        """A fault in the resolution or the subdesign."""
        count = len(self.ends)
        groups = [(f"class {number}", group, 1) for number, group in enumerate(self.file.classes, 1)]
        groups += [("the subdesign", self.file.subdesign, max(t - 1, 1))] if self.file.subdesign else []
        for name, group, strength in groups:
            if not all(0 <= position < count for position in group):
                return Witness("unknown block", [], [], f"{name} holds a block that is not among the design's blocks")
            if witness := self.witness(find_fault(self._parts(group), strength, self.v), f" of {name}"):
                return witness
        if self.file.classes:
            uses = np.bincount(np.concatenate(self.file.classes), minlength=count)
            if (uses != 1).any():
                block = int((uses != 1).argmax())
                message = f"block {block + 1} is in {uses[block]} classes, not in one"
                return Witness("not a resolution", [], [block + 1], message)
        return None

    def _parts(self, positions: Sequence[int]) -> list[Points]:
        chosen = np.array(positions, dtype=np.intp)
        ends, sizes = self.ends[chosen], self.blocks.sizes[chosen]
        return [self.blocks.points[ends[sizes == size, None] - size + np.arange(size)] for size in np.unique(sizes)]
