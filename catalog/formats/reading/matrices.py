"""Incidence matrices."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import comb
from statistics import mode

import numpy as np
from numpy.typing import NDArray

from catalog.formats.listing import BlockFile, Listing, RaggedBlocks, UnreadableFile, refused, shown, subsets_held
from catalog.formats.reading.layouts import require_rectangle
from catalog.formats.reading.options import LAYOUTS, MATRICES, Options, question
from catalog.formats.reading.rows import Row
from catalog.formats.reading.words import point_of

Matrix = NDArray[np.bool_]

_ENTRIES = dict.fromkeys(("1", "x", "X", "*", "•", "●", "✓", "✔", "TRUE", "True", "true"), True)
_ENTRIES |= dict.fromkeys(("0", "", ".", "·", "-", "FALSE", "False", "false"), False)


@lru_cache(maxsize=1 << 10)
def entry(cell: str) -> bool | None:
    """None if the cell is no entry of a matrix."""
    cell = cell.strip(",;[]")
    return _ENTRIES.get(cell if cell in _ENTRIES or cell.isdigit() else str(point_of(cell)))


def entries_in(cells: list[str]) -> list[str]:
    """Entries may be run together, perhaps after a label."""
    run = "".join(cells[-1:])
    is_run = len(cells) <= 2 < len(run) and 5 * sum(sign in _ENTRIES for sign in run) > 4 * len(run)
    is_decimal = "." in run and "0" in run
    return [*cells[:-1], *run] if is_run and not is_decimal else cells


def matrix_of(rows: Sequence[Row]) -> Matrix:
    """Rows may stop short only where an empty cell is the zero."""
    table = [entries_in(row.cells) for row in rows]
    spells_zero = any(cell and entry(cell) is False for cell in set().union(*table))
    lines: list[list[bool | None]] = []
    for row, cells in zip(rows, table, strict=True):
        lines.append(line := list(map(entry, filter(None, cells) if spells_zero else cells)))
        if None in line:
            odd = next(cell for cell in cells if entry(cell) is None)
            raise refused(row.line, f"{shown(odd)} is no entry of a 0/1 matrix; write 0 or 1 there")
    if spells_zero:
        _require_one_length(list(map(len, lines)), rows)
    require_rectangle(rows[0].line, list(map(len, lines)))
    width = max(map(len, lines))
    return np.array([line + [False] * (width - len(line)) for line in lines], dtype=bool)


def _require_one_length(lengths: list[int], rows: Sequence[Row] = ()) -> None:
    usual = mode(lengths)
    for place, length in enumerate(lengths):
        if length != usual:
            problem = f"row {place + 1} of the 0/1 matrix has {length} entries, not {usual}; mend that row"
            raise refused(rows[place].line, problem) if rows else UnreadableFile(problem)


def listing_of(matrix: Matrix, layout: str | None) -> Listing:
    by_block = matrix.T if layout == "points-in-rows" else matrix
    blocks = RaggedBlocks(by_block.nonzero()[1].astype(np.int32) + 1, by_block.sum(axis=1, dtype=np.int32))
    return Listing(blocks, first=1, v=by_block.shape[1])


def likely_layout(height: int, width: int, v: int | None) -> str:
    """The side of length v has the points. Else the shorter has, as no design has fewer blocks than points."""
    in_rows = height == v if v in (height, width) else height <= width
    return MATRICES[not in_rows]


def read_if_matrix(numbers: RaggedBlocks, options: Options) -> BlockFile | None:
    """Rows of nothing but 0 and 1. A list of blocks on these points could hold only the block {0, 1}."""
    points, sizes = numbers
    may_be_one = options.layout in MATRICES or (sizes.max() > 2 and not (options.settled or options.literal))
    if not may_be_one or len(sizes) < 2 or points.min() < 0 or points.max() > 1:
        return None
    _require_one_length(sizes.tolist())
    matrix = points.reshape(len(sizes), -1).astype(bool)
    layout = options.layout if options.layout in MATRICES else likely_layout(*matrix.shape, options.v)
    listing, reading = listing_of(matrix, layout), replace(options, layout=layout, literal=True)
    listing.reading = reading.arguments()
    notes = [] if options.layout or options.v else notes_on_sides(listing, reading, bare=True)
    return BlockFile("matrix", [listing], [f"the layout was taken to be {LAYOUTS[str(layout)]}", *notes])


def notes_on_sides(listing: Listing, reading: Options, bare: bool) -> list[str]:
    """A projective plane that has lost blocks is, turned round, a sound design. Only our own order tells them apart."""
    points, sizes = listing.blocks
    v, b, degrees = listing.v or 0, len(sizes), np.bincount(points)
    k = int(degrees.max(initial=0))
    counts_right = subsets_held(Counter(sizes.tolist()), reading.strength) == comb(v, reading.strength)
    turned_is_even = v != b and sizes.min() < sizes.max() and k * v == len(points)
    if not (counts_right and ((turned_is_even and b == k * k - k + 1) or sizes.min() < reading.strength)):
        return []
    in_our_order = sizes[0] - 1 == sizes[-1] > 1 and (np.diff(sizes) <= 0).all()
    if bare and reading.layout == "points-in-rows" and in_our_order:
        return [f"a projective plane on {b} points that has lost rows looks the same; give --v {b} if that was meant"]
    raise question(
        "either side of the matrix could be the points, as in a plane that has lost blocks",
        {f"it is {LAYOUTS[layout]}": replace(reading, layout=layout).arguments() for layout in MATRICES},
    )
