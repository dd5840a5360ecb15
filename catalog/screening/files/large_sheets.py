"""Streaming a plain CSV pool sheet, which for 100,000 samples runs to gigabytes."""

import csv
from pathlib import Path

import numpy as np

from catalog.errors import BadInput
from catalog.screening.calling import PoolSheet
from catalog.screening.files import headings
from catalog.screening.files.layout import Layout
from catalog.screening.files.spreadsheet_text import unguard
from catalog.screening.files.table import Row, Table, trimmed
from catalog.screening.files.table_reader import MAX_TABLE_BYTES
from catalog.screening.files.text_splitting import parse_table
from catalog.screening.matrix import PoolMatrix

STREAMED_FROM_BYTES = 1_000_000
_LONGEST_HEADER = 10_000_000


def read_large_sheet(path: Path) -> PoolSheet | None:
    """The sheet, if it is large and as plain as we write it; None leaves the file to the general reader."""
    if not path.is_file() or path.stat().st_size < STREAMED_FROM_BYTES:
        return None
    with path.open("rb", buffering=1 << 20) as file:
        table = _header(file.readline(_LONGEST_HEADER), str(path))
        if table is None or table.delimiter is None:
            return None
        header, delimiter = table.rows[0], table.delimiter
        # A cell with the delimiter before it is two bytes, so a row is one array of 16-bit numbers.
        zero, one = np.frombuffer(f"{delimiter}0{delimiter}1".encode(), np.uint16)
        tail = 2 * (len(header.cells) - 1)
        names, pools_of = [], []
        for number, raw in enumerate(file, 2):
            line = raw.rstrip(b"\r\n")
            if not line.strip(b" ,;\t"):
                continue
            name = _name(line[:-tail], delimiter)
            cells = np.frombuffer(line[-tail:] if name else b"", np.uint16)
            pools = np.flatnonzero(cells != zero)
            if not name or (cells[pools] != one).any():
                if path.stat().st_size <= MAX_TABLE_BYTES:
                    return None
                raise BadInput(f"{path}, line {number}: expected a sample's name in UTF-8, then 0 or 1 for each pool")
            names.append((Row(number, []), name))
            pools_of.append(pools)
    if not names:
        return None
    layout = Layout(table, header, [])
    samples = layout.checked_names("sample", names)
    pool_names = layout.checked_names("pool", ((header, cell) for cell in header.cells[1:]))
    sample_of = np.repeat(np.arange(len(samples)), list(map(len, pools_of)))
    matrix = PoolMatrix.from_pairs(len(samples), len(pool_names), sample_of, np.concatenate(pools_of))
    return PoolSheet(samples, pool_names, matrix)


def _header(line: bytes, name: str) -> Table | None:
    try:
        table = parse_table(line.decode("utf-8-sig").rstrip("\r\n"), name)
    except (UnicodeError, BadInput):
        return None
    if len(table.rows) != 1 or table.delimiter not in {",", ";", "\t"}:
        return None
    corner, *pools = table.rows[0].cells
    is_ours = headings.role(corner) in headings.NAMES and headings.noun_of(pools) == "pool"
    return table if is_ours and all(pool[-1].isdigit() for pool in pools) else None


def _name(cell: bytes, delimiter: str) -> str | None:
    try:
        cells = next(csv.reader([cell.decode()], delimiter=delimiter, strict=True))
    except (UnicodeError, csv.Error):
        return None
    return unguard(trimmed(cells[0])) if len(cells) == 1 else None
