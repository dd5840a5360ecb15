"""Opening a text file or a workbook as tables."""

import codecs
import gzip
import re
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from catalog.errors import BadInput, Choice
from catalog.files.encodings import decode_text
from catalog.files.workbooks import is_workbook, read_workbook
from catalog.screening.files import headings
from catalog.screening.files.options import DEFAULT_OPTIONS, MOST_CHOICES, question
from catalog.screening.files.options import FileOptions as FileOptions
from catalog.screening.files.table import MAX_COLUMNS, Table, rows_of
from catalog.screening.files.text_splitting import parse_table
from catalog.screening.wording import listed, quoted

MAX_TABLE_BYTES = 64_000_000

_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp949")
_GZIP = b"\x1f\x8b"
# An instrument's own files hold curves and settings, and no option reads them.
_OWN_FORMATS = {
    (".rdml", ".rdm"): ("an RDML file", "the table of Cq values"),
    (".eds", ".edt", ".sds"): ("an Applied Biosystems experiment", "its Results"),
    (".pcrd", ".zpcr"): ("a Bio-Rad CFX run", "its Quantification Cq Results"),
    (".ixo", ".lc96p"): ("a LightCycler experiment", "its table of results"),
    (".rex", ".ret"): ("a Rotor-Gene run", "the results of its quantitation analysis"),
    (".micrun",): ("a Mic run", "the results of its cycling analysis"),
    (".pdf",): ("a PDF file", "the table itself"),
}
_SIGNATURES = {
    rb"PK(?s:.*?)rdml_data\.xml|\W*(?:<?\?xml[^>]*>\s*<)?rdml\s+\w+[:=]": ".rdml",
    rb"PK(?s:.*?)apldbio/": ".eds",
    rb"%PDF-": ".pdf",
}


def read_table(path: Path, options: FileOptions = DEFAULT_OPTIONS, fits: Callable[[Table], bool] = bool) -> Table:
    """Read text, or the one sheet of a workbook that the options name or that `fits`."""
    tables = read_tables(path, options.about(path))
    return only_table(path, tables, list(filter(fits, tables)) or tables)


def only_table(path: Path, tables: Sequence[Table], best: Sequence[Table], more: Sequence[Choice] = ()) -> Table:
    """The one best sheet, with a note of the others."""
    if len(titles := [table.title for table in best]) > 1:
        choices = [best[0].choice(f"{quoted(title)} is meant", sheet=title) for title in titles]
        raise question(f"{path} has the {listed('sheet', titles)}", [*choices[: MOST_CHOICES - len(more)], *more])
    if others := [table.title for table in tables if table is not best[0]]:
        best[0].options.note(f"{path}: read {quoted(best[0].title)}, and not the {listed('part', others)}")
    return best[0]


def read_tables(path: Path, options: FileOptions, also: str = "") -> list[Table]:
    """Text in any common encoding and with any common separator, or a workbook's sheets that have cells.

    Those are the sheets that the options name, with any whose title has the role `also`; or else all that are visible.
    """
    data = _content(path)
    _refuse_own_formats(path, data)
    if is_workbook(data):
        tables = _worksheets(data, path, options, also)
    else:
        tables = [parse_table(_text(data, str(path), options), str(path), options)]
    if not (tables := [table for table in tables if table.rows]):
        raise BadInput(f"{path}: the file is empty")
    return [_one_below_another(table) for table in tables] if options.last("table-width") else tables


def _one_below_another(table: Table) -> Table:
    """Each line cut into rows of --table-width cells."""
    if (text := str(table.options.last("table-width"))) not in map(str, range(1, MAX_COLUMNS)):
        raise table.error(f"--table-width takes a number of columns, not {quoted(text)}")
    width = int(text)
    starts = range(0, max(len(row.cells) for row in table.rows), width)
    pieces = ((row.line, row.cells[start : start + width]) for row in table.rows for start in starts)
    return replace(table, rows=rows_of((line, cells + [""] * (width - len(cells))) for line, cells in pieces))


def check_sheets(paths: Sequence[Path], options: FileOptions) -> None:
    """Each sheet that the options name must be in one of these files, or another would be read in its place."""
    if not options.sheets or any(path.exists() and not path.is_file() for path in paths):
        return  # a pipe can be read only once
    books = [read_workbook(_content(path), str(path)) for path in paths if is_workbook(_content(path, 8))]
    titles = [sheet.title for book in books for sheet in book]
    if missing := [name for name in options.sheets if name.casefold() not in map(str.casefold, titles)]:
        found = f"only the {listed('sheet', titles)}" if titles else "as no file is a workbook"
        raise BadInput(f"there is no {listed('sheet', missing)}, {found}")


def _content(path: Path, size: int = MAX_TABLE_BYTES + 1) -> bytes:
    try:
        with path.open("rb") as file:
            data = (gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file).read(size)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise BadInput(f"{path} is a damaged gzip file; copy or pack it again") from error
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror or error}") from error
    if len(data) > MAX_TABLE_BYTES:
        raise BadInput(f"{path} is over {MAX_TABLE_BYTES // 10**6} MB, the limit for all but a plain CSV pool sheet")
    return data


def _refuse_own_formats(path: Path, data: bytes) -> None:
    endings = [ending for signature, ending in _SIGNATURES.items() if re.match(signature, data)]
    if is_workbook(data) or data.lstrip(codecs.BOM_UTF8).startswith(b"<") or b"\0\0\0" in data[:4096]:
        endings += path.suffixes
    for known, (name, export) in _OWN_FORMATS.items():
        if {*known} & {ending.casefold() for ending in endings}:
            raise BadInput(f"{path} is {name}, which cannot be read; export {export} as CSV, text or xlsx")


def _worksheets(data: bytes, path: Path, options: FileOptions, also: str) -> list[Table]:
    sheets = read_workbook(data, str(path))
    named = [sheet for sheet in sheets if sheet.title.casefold() in map(str.casefold, options.sheets)]
    if named:
        taken = named + [sheet for sheet in sheets if sheet not in named and headings.title_role(sheet.title) == also]
    else:
        taken = [sheet for sheet in sheets if sheet.visible and headings.title_role(sheet.title) != "raw data"]
        taken = [sheet for sheet in taken if headings.title_role(sheet.title) != "notes"] or taken
    if left := [sheet.title for sheet in sheets if sheet not in taken]:
        options.note(f"{path}: skipped the {listed('sheet', left)}")
    tables = []
    for sheet in taken:
        name = f"{path}, sheet {quoted(sheet.title)}" if len(taken) > 1 else str(path)
        tables.append(Table(name, rows_of(enumerate(sheet.read(), 1)), None, title=sheet.title, options=options))
    return tables


def _text(data: bytes, name: str, options: FileOptions) -> str:
    """Windows-1252 is read with a remark. Any other guess would too often turn names into other people's."""
    # One --encoding serves all files, and must not spoil those of ours that say what they are.
    decoded = decode_text(data, name, None if data.startswith(codecs.BOM_UTF8) else options.encoding)
    if decoded.guessed and (decoded.encoding != "cp1252" or not data.decode(errors="ignore").isascii()):
        start = len(re.split("[\udc80-\udcff]", data.decode(errors="surrogateescape"), maxsplit=1)[0].encode())
        line = data.count(b"\n", 0, start) + 1
        odd = data[max(data.rfind(b"\n", 0, start) + 1, start - 5) : start + 15].splitlines()[0]
        pages = dict.fromkeys(p for p in (*_CODE_PAGES, decoded.encoding) if "\ufffd" not in data.decode(p, "replace"))
        choices = [options.choice(f"it has {odd.decode(page, 'replace')!r}", encoding=page) for page in pages]
        raise question(f"{name}, line {line}: this is not UTF-8; save it as UTF-8, or name its encoding", choices)
    if decoded.guessed:
        options.note(f"{name} is not UTF-8, and was read as Windows-1252; if names look wrong, give --encoding")
    return decoded.text
