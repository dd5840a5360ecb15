"""Choosing, among the sheets of a workbook or the [sections] of an export, the one with the results."""

import re
from dataclasses import replace
from pathlib import Path

from catalog.screening.files import headings
from catalog.screening.files.detection import find_header, highest
from catalog.screening.files.options import FileOptions, question
from catalog.screening.files.result_reading import meanings
from catalog.screening.files.result_reading.detection import proposed_lines, with_proposed_columns
from catalog.screening.files.result_reading.entries import Entry, ResultOptions
from catalog.screening.files.result_reading.row_tables import entries_in
from catalog.screening.files.result_reading.subjects import Subjects
from catalog.screening.files.table import Row, Table
from catalog.screening.files.table_reader import only_table, read_tables
from catalog.screening.wording import listed, quoted

_SECTION = re.compile(r"\[([A-Za-z][A-Za-z /&-]*)\]|Start Worksheet - (.+)")

Sections = list[Table]


def read_section(
    path: Path, subjects: Subjects, hints: ResultOptions, options: FileOptions
) -> tuple[Sections, Sections]:
    """The table of results, or one for each target; and the tables of the instrument's verdicts on the same wells."""
    sheets = read_tables(path, options, also="verdicts")
    tables = [section for sheet in sheets for section in _sections(sheet)]
    if len(tables) == 1:
        return tables, []
    # A line that an option gives tells which section is meant.
    line = re.match(r"[1-9][0-9]*", options.last("header") or "") or re.match(r"[0-9]+", options.last("lines") or "")
    meant = [table for table in tables if line and table.rows and table.rows[-1].line >= int(line[0])]
    scores = {table: _section_score(table, subjects, hints) for table in tables}
    best = meant[:1] if meant and len(sheets) == 1 else highest(scores)
    verdicts = [table for table in tables if headings.title_role(table.title) == "verdicts" and table not in best]
    tables = [table for table in tables if table not in verdicts]
    if best[1:] and options.values("target-column") == ["title"]:
        if left := [table.title for table in tables if table not in best]:
            options.note(f"{path}: skipped the {listed('part', left)}")
        return best, verdicts
    each = [options.choice("each holds one target", target_column="title")] * scores[best[0]][0]
    if best[1:] and len(sheets) == 1:
        lines = {row.line: table.title for table in best if (row := _header(table, subjects, hints))}
        choices = [options.choice(f"{quoted(title)} on line {n} is meant", header=str(n)) for n, title in lines.items()]
        raise question(f"{path} has {len(best) if each else 'no'} sections with a table of results", choices + each)
    return [only_table(path, tables, best, each)], verdicts


def _section_score(table: Table, subjects: Subjects, hints: ResultOptions) -> tuple[bool, ...]:
    """Results for these subjects come first, and then a title that says so.

    Where both stages could be meant, as when samples and pools are both numbered, a title may tell.
    """
    role, title = headings.title_role(table.title), table.title.casefold()
    is_aside = role in {"raw data", "summary", "verdicts"} and title not in map(str.casefold, table.options.sheets)
    if table.rows and not is_aside and _fits(table, subjects, hints):
        return True, (role == "retests") == (subjects.noun == "sample")
    return False, title == "results", title == "target call", role != "verdicts"


def _fits(table: Table, subjects: Subjects, hints: ResultOptions) -> bool:
    """Whether a table could hold results for these subjects, in any layout."""
    header = _header(replace(table, options=FileOptions()), subjects, hints)
    if header is None:
        pairs = (row.cells for row in table.rows if len(row.cells) == 2)
        has_pair = any(subjects.knows(name) and meanings.is_reading(cell) for name, cell in pairs)
        is_line = sum(len(row.cells) > 1 for row in table.rows) <= 2
        return has_pair or (is_line and all(map(meanings.is_reading, table.rows[-1].cells)))
    keys = [column for column, cell in enumerate(header.cells[:50]) if headings.role(cell) not in headings.RESULTS]
    by_well = bool(subjects.at and headings.columns(header.cells, "well"))
    return by_well or any(subjects.knows(row.cell(column)) for row in table.below(header) for column in keys)


def _header(table: Table, subjects: Subjects, hints: ResultOptions) -> Row | None:
    return find_header(table, headings.RESULTS, subjects.is_result, hints.column) if table.rows else None


def _sections(table: Table) -> Sections:
    sections: list[tuple[str, list[Row]]] = [("(top)", [])]
    for row in table.rows:
        if len(row.cells) < 20 and (match := _SECTION.fullmatch(" ".join(row.cells))):
            sections.append((match[1] or match[2], []))
        else:
            sections[-1][1].append(row)
    if len(sections) == 1:
        return [table]
    if all(len(row.cells) <= 2 and row.cells[0].startswith(("*", "#")) for row in sections[0][1]):
        table.set_aside(sections.pop(0)[1], "the settings")
    return [replace(table, rows=rows, title=title) for title, rows in sections]


def with_verdicts(entries: list[Entry], table: Table, subjects: Subjects) -> list[Entry]:
    """Flag the entries that a sheet of verdicts calls invalid, by their well or name and their target."""
    calls = (
        cell for row in table.rows for cell in row.cells if row.cells[1:] and headings.words(cell).endswith("call")
    )
    if (call := next(calls, None)) is None:
        table.note("skipped, as it has no column of calls")
        return entries
    table.note("read only for invalid wells")
    quiet = replace(table, options=FileOptions(ignored_columns=table.options.ignored_columns))
    hints = ResultOptions(column=call)
    verdicts = entries_in(with_proposed_columns(proposed_lines(quiet, subjects, hints), subjects, hints), None)
    doubts = [entry for entry in verdicts if entry.flag or meanings.kind(entry.cell) == "inconclusive"]
    flags = {(entry.well or entry.name, entry.target): entry.flag or entry.cell for entry in doubts}

    def flag_of(entry: Entry) -> str:
        keys = ((key, target) for key in (entry.well, entry.name) if key for target in (entry.target, ""))
        return entry.flag or next((flags[key] for key in keys if key in flags), "")

    return [entry._replace(flag=flag_of(entry)) for entry in entries]
