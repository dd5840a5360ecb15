"""The ways in which rows of cells are blocks. Each uses every cell."""

from collections.abc import Sequence
from itertools import chain, groupby, pairwise, zip_longest

from catalog.formats.listing import UnreadableFile, refused
from catalog.formats.reading.options import BY_POINT, MATRICES, PACKED, Options
from catalog.formats.reading.rows import Row
from catalog.formats.reading.words import characters, members, points_in, words_in

_MOST_PADDING = 4  # Columns are refused where the rows would have to grow so many times over to make a rectangle.


def arranged(rows: Sequence[Row], options: Options) -> list[Row]:
    """The blocks or, where a row is a point, the rows."""
    layout, size = options.layout, options.block_size
    aside = options.skip_columns | options.block_columns
    table = [row.with_cells(row.without(aside)) for row in rows] if aside else rows
    if layout in (*MATRICES, *BY_POINT):
        return list(table)
    if layout == "pairs":
        return _by_key(rows, table, options.block_columns)
    if layout in ("columns", "packed-columns"):
        if layout in PACKED:
            table = [row.with_cells(characters("".join(words_in(" ".join(row.cells))))) for row in table]
        return [block for band in _bands(table, size) for block in _transposed(band)]
    blocks = [row.with_cells(points) for row in table for points in _blocks_in(row.cells, layout) if points]
    if size:
        return _in_pieces(blocks, size)
    return _wrapped(blocks) if layout == "wrapped" and blocks else blocks


def _blocks_in(cells: list[str], layout: str | None) -> list[list[str]]:
    """Of groups, each cell is a block. Where no cell has several points, empty cells part the blocks."""
    if layout == "packed":
        return [characters(word) for cell in cells for word in words_in(cell)]
    if layout != "groups":
        return [points_in(cells)]
    blocks = list(map(members, cells))
    if any(len(block) > 1 for block in blocks):
        return blocks
    return [list(chain.from_iterable(run)) for _, run in groupby(blocks, key=bool)]


def require_whole_blocks(points: int, size: int) -> None:
    if points % size:
        raise UnreadableFile(f"the {points:,} points do not make whole blocks of {size}; give another --block-size")


def _in_pieces(rows: Sequence[Row], size: int) -> list[Row]:
    points = list(chain.from_iterable(row.cells for row in rows))
    require_whole_blocks(len(points), size)
    sources = [row for row in rows for _ in row.cells]
    return [sources[start].with_cells(points[start : start + size]) for start in range(0, len(points), size)]


def _wrapped(rows: Sequence[Row]) -> list[Row]:
    """Indented lines go on with a block. If none is, a block ends at a gap or, with no gaps, at a short line."""
    lengths = [len(row.cells) for row in rows]
    full = (max(lengths) + min(lengths)) / 2
    indented = [row.depth > rows[0].depth for row in rows[1:]]
    adjacent = [below.line <= above.line + 1 for above, below in pairwise(rows)]
    goes_on = indented if any(indented) else [length > full for length in lengths] if all(adjacent) else adjacent
    blocks = [rows[0].with_cells(list(rows[0].cells))]
    for row, joined in zip(rows[1:], goes_on, strict=False):
        if joined:
            blocks[-1].cells += row.cells
        else:
            blocks.append(row.with_cells(list(row.cells)))
    return blocks


def _bands(rows: Sequence[Row], height: int | None) -> list[Sequence[Row]]:
    """Rows of that height, or the rows between lines that are blank or skipped."""
    gaps = (place for place in range(len(rows)) if not place or rows[place].line > rows[place - 1].line + 1)
    starts = range(0, len(rows), height) if height else gaps
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]


def require_rectangle(line: int, widths: Sequence[int]) -> None:
    if max(widths) * len(widths) > _MOST_PADDING * sum(widths):
        raise refused(line, "the rows differ too widely in length to be read as columns or as a matrix")


def _transposed(rows: Sequence[Row]) -> list[Row]:
    require_rectangle(rows[0].line, [len(row.cells) for row in rows])
    columns = (points_in(list(column)) for column in zip_longest(*(row.cells for row in rows), fillvalue=""))
    return [rows[0].with_cells(points) for points in columns if points]


def _by_key(rows: Sequence[Row], table: Sequence[Row], columns: frozenset[int]) -> list[Row]:
    """An empty cell repeats the name above it, as merged cells do."""
    blocks: dict[tuple[str, ...], Row] = {}
    key = ("",) * len(columns)
    for row, rest in zip(rows, table, strict=True):
        key = tuple(row.cell(column) or above for column, above in zip(columns, key, strict=True))
        blocks.setdefault(key, row.with_cells([])).cells += points_in(rest.cells)
    return [block for block in blocks.values() if block.cells]
