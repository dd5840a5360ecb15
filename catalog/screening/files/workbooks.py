"""The cells of an xlsx workbook, as the text that its user sees."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from typing import Any

from catalog.errors import BadInput
from catalog.screening.wording import listed

MAX_WORKBOOK_BYTES = 200_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Judged by content, since instruments give text files the ending .xls."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_rows(data: bytes, name: str, sheets: Sequence[str]) -> list[list[str]]:
    """The only sheet with content, or the one that `sheets` names."""
    if data.startswith(_OLD_EXCEL):
        raise BadInput(f"{name} is an old or password-protected Excel file; save it as xlsx or CSV")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
                raise BadInput(f"{name} unpacks to over {MAX_WORKBOOK_BYTES // 10**6} MB; save it as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            return _rows(data, name, sheets)
    except (BadInput, MemoryError):
        raise
    except Exception as error:  # a damaged workbook raises anything, from zipfile, the XML parser or openpyxl
        raise BadInput(f"{name} is not a readable xlsx workbook; save it again as xlsx or CSV") from error


def _rows(data: bytes, name: str, wanted: Sequence[str]) -> list[list[str]]:
    sheets = _sheets(data, computed=False)
    named = [title for title in sheets if title.casefold() in map(str.casefold, wanted)]
    filled = named or [title for title, sheet in sheets.items() if sheet.sheet_state == "visible" and _has_cells(sheet)]
    if len(filled) > 1:
        raise BadInput(f"{name} has the {listed('sheet', filled)}; choose one with --sheet")
    if not filled:
        return []
    rows = [[_text(cell) for cell in row] for row in sheets[filled[0]].iter_rows()]
    if not any(cell.startswith("=") for row in rows for cell in row):
        return rows
    # A formula that was never computed stays as its text, so that it is not mistaken for a blank.
    computed = _sheets(data, computed=True)[filled[0]].iter_rows()
    return [
        [
            typed if cell.value is None and cell.data_type != "str" else _text(cell)
            for typed, cell in zip(*pair, strict=True)
        ]
        for pair in zip(rows, computed, strict=True)
    ]


def _sheets(data: bytes, computed: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    sheets: list[Any] = list(load_workbook(io.BytesIO(data), read_only=True, data_only=computed).worksheets)
    for sheet in sheets:
        sheet.reset_dimensions()  # some writers declare too small a range, which would hide rows
    return {sheet.title: sheet for sheet in sheets}


def _has_cells(sheet: Any) -> bool:
    return any(value is not None for row in sheet.iter_rows(values_only=True) for value in row)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and value == int(value):
        # The format 000 is how a spreadsheet shows 7 as 007.
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 1)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
