"""The literal reading of a design file in each of its layouts: a matrix of 0s and 1s, pairs, or lists."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from catalog.screening.calling import PoolSheet
from catalog.screening.files import headings
from catalog.screening.files.layout import Layout
from catalog.screening.files.result_reading.subjects import pool_key, pool_number
from catalog.screening.files.spreadsheet_text import unguard
from catalog.screening.files.table import Row
from catalog.screening.matrix import PoolMatrix
from catalog.screening.plates import Place, parse_well
from catalog.screening.wording import quoted

_POOL_LIST = re.compile(r"\d+(?:(?:\s*+[,;|]\s*+|\s++)\d+)+")
_CODE_LIST = re.compile(r"\S*\d(?:\s++\S*\d)+")

bit = headings.vocabulary(
    {digit: rf"{digit}(?:[.,]0*)?(?:e[-+]?0+)?|{word}" for digit, word in (("0", "false"), ("1", "true"))},
    lambda cell: unicodedata.normalize("NFKC", cell).casefold(),
)


def read_matrix(layout: Layout, noun: str) -> PoolSheet:
    """Each row is a `noun`. What has no names is numbered from 1. A matrix without any 0 may leave those blank."""
    other, rows = "sample" if noun == "pool" else "pool", [layout.others(row) for row in layout.rows]
    headed = layout.others(layout.header) or [str(number + 1) for number in range(max(map(len, rows), default=0))]
    names = layout.checked_names(noun, _named_rows(layout))
    columns = layout.checked_names(other, ((layout.header, unguard(cell)) for cell in headed))
    zero = "" if layout.header.cells and not any(bit(cell) == "0" for cells in rows for cell in cells) else "0"
    row_of, column_of = [], []
    for index, (row, cells) in enumerate(zip(layout.rows, rows, strict=True)):
        who = f"{noun} {quoted(names[index])}"
        if len(cells) > len(columns):
            raise layout.fault(f"{who} has {len(cells)} values for {len(columns)} {other}s", row)
        cells.extend([""] * (len(columns) - len(cells)))
        for column in [column for column, cell in enumerate(cells) if cell != zero and bit(cell) != "0"]:
            if not bit(cells[column]):
                found = f"{quoted(cells[column]) if cells[column] else 'a blank'} for {other} {quoted(columns[column])}"
                raise layout.fault(f"{who} has {found}, where 0 or 1 belongs", row)
            row_of.append(index)
            column_of.append(column)
    if noun == "pool":
        return PoolSheet(columns, names, PoolMatrix.from_pairs(len(columns), len(names), column_of, row_of))
    return PoolSheet(names, columns, PoolMatrix.from_pairs(len(names), len(columns), row_of, column_of))


def read_lists(layout: Layout, noun: str) -> PoolSheet:
    """Each row is a sample with its pools, or a pool with its samples."""
    names = layout.checked_names(noun, _named_rows(layout))
    cells = [
        (row, name, cell) for row, name in zip(layout.rows, names, strict=True) for cell in layout.others(row) or [""]
    ]
    if noun == "sample":
        return _sheet(layout, ((row, name, pool) for row, name, cell in cells for pool in pools_in(cell)))
    if empty := next((row for row in layout.rows if not row.filled[1:]), None):
        raise layout.fault(f"pool {quoted(empty.cells[0])} has no samples", empty)
    if has_lists_in_cells(layout):
        cells = [(row, pool, name) for row, pool, cell in cells for name in _samples_in(cell)]
    return _sheet(layout, ((row, unguard(cell), pool) for row, pool, cell in cells if cell))


def read_blocks(layout: Layout) -> PoolSheet:
    """Each row holds only the pools of a sample."""
    if odd := next((row for row in layout.rows if not all(map(str.isdecimal, layout.others(row)))), None):
        raise layout.fault("a block holds only the numbers of its points", odd)
    return read_lists(layout, "sample")


def read_pairs(layout: Layout) -> PoolSheet:
    """Each row has a sample and one of its pools; a pipetting list has their plates and wells too."""
    entries = [(row, unguard(layout.cell(row, "name")), layout.cell(row, "pool")) for row in layout.rows]
    # A column headed "pools" lists all of a sample's pools. Elsewhere "1,2" may be a name, or a typing error.
    if has_pool_lists := is_plural(layout.cell(layout.header, "pool")):
        layout.checked_names("sample", _named_rows(layout))
    for row, sample, pool in entries:
        if len(row.cells) > max(len(layout.header.cells), 2) and not layout.table.options.ignored_columns:
            raise layout.fault("there are more cells than columns", row)
        if not has_pool_lists and not pool:
            raise layout.fault(f"the pool of sample {quoted(sample)} is blank", row)
        if not has_pool_lists and _POOL_LIST.fullmatch(pool):
            raise layout.fault(f"{quoted(pool)} is not one pool; for lists, head the column 'pools'", row)
    sheet = _sheet(layout, ((row, sample, own) for row, sample, pool in entries for own in pools_in(pool)))
    tubes = dict(zip((headings.identity(sample) for _, sample, _ in entries), _places(layout, "from"), strict=False))
    if not (targets := _places(layout, "to")) or not all(place.well for place in targets):
        return replace(sheet, sample_places=tuple(tubes.values()) if targets else ())
    place_of: dict[str, Place] = {}
    pool_at: dict[Place, str] = {}
    for (row, _, pool), place in zip(entries, targets, strict=True):
        key = pool_key(pool)
        if place_of.setdefault(key, place) != place or pool_at.setdefault(place, key) != key:
            raise layout.table.error(f"other rows do not pair pool {quoted(pool)} with well {place.well}", row)
    places = tuple(place_of[pool_key(name)] for name in sheet.pools)
    return replace(sheet, sample_places=tuple(tubes.values()), pool_places=places)


def _places(layout: Layout, end: str) -> list[Place]:
    """Each row's plate and well "from" or "to", if the list has them."""
    columns = layout.of(end)
    cells = ([unguard(row.cell(column)) for column in columns] for row in layout.rows if len(columns) == 2)
    return [Place(plate, parse_well(well) or well) for plate, well in cells]


def _named_rows(layout: Layout) -> Iterable[tuple[Row, str]]:
    numbered = enumerate(layout.rows, 1)
    return ((row, unguard(layout.cell(row, "name")) if layout.of("name") else str(number)) for number, row in numbered)


def _sheet(layout: Layout, entries: Iterable[tuple[Row, str, str]]) -> PoolSheet:
    """From (row, sample, pool) entries; a blank pool only records the sample."""
    samples: dict[str, tuple[int, Row, str]] = {}
    pools: dict[str, tuple[Row, str]] = {}
    pairs: dict[tuple[int, str], Row] = {}
    for row, name, pool in entries:
        sample, key = samples.setdefault(headings.identity(name), (len(samples), row, name))[0], pool_key(pool)
        if name and (first := pairs.get((sample, key))):
            raise layout.fault(
                f"duplicate sample {quoted(name)} in pool {quoted(pool)}, first on line {first.line}", row
            )
        if pool:
            pools.setdefault(key, (row, pool))
            pairs[sample, key] = row
    numbers = {key: pool_number(name) for key, (_, name) in pools.items()}
    order = list(pools) if None in numbers.values() else sorted(pools, key=lambda key: numbers[key] or 0)
    index = {key: place for place, key in enumerate(order)}
    matrix = PoolMatrix.from_pairs(len(samples), len(pools), [n for n, _ in pairs], [index[key] for _, key in pairs])
    names = layout.checked_names("sample", (sample[1:] for sample in samples.values()))
    return PoolSheet(names, layout.checked_names("pool", (pools[key] for key in order)), matrix)


def has_lists_in_cells(layout: Layout) -> bool:
    """Whether each row has one cell beside its name, and some of those look like several samples."""
    cells = [cell for row in layout.rows for cell in row.cells[1:]]
    return len(cells) == len(layout.rows) and any(_samples_in(cell)[1:] for cell in cells)


def _samples_in(cell: str) -> list[str]:
    return cell.split() if _CODE_LIST.fullmatch(cell) else [name.strip() for name in re.split("[,;|]", cell)]


def is_plural(heading: str) -> bool:
    return heading.casefold().endswith("s")


@lru_cache(maxsize=1 << 16)
def pools_in(cell: str) -> tuple[str, ...]:
    if _POOL_LIST.fullmatch(cell):
        return tuple(re.findall(r"\d+", cell))
    names = [name.strip() for name in re.split("[,;|]", cell)]
    are_pools = headings.noun_of(names) == "pool" or all(pool_key(name).isdecimal() for name in names)
    return tuple(names) if are_pools else (cell,)
