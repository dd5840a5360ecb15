"""The literal reading of a table with a row for each pool, sample or well. It obeys a layout, and guesses nothing."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from catalog.errors import Choice
from catalog.screening.files import headings
from catalog.screening.files.layout import Layout
from catalog.screening.files.result_reading import meanings
from catalog.screening.files.result_reading.entries import Entry
from catalog.screening.files.table import Row
from catalog.screening.plates import well_in
from catalog.screening.wording import quoted

_HARMLESS_STATUS = re.compile(r"|none|n ?a|nan|no ?amp\w*|.*(?:late cp call|extrapolated conc).*")
_BAD_REMARK = re.compile(
    r"\b(?:invalid|inconclusive|failed|contaminated|inhibited|do not use|multi ct)\b", re.IGNORECASE
)


def entries_in(layout: Layout, ct_cutoff: float | None) -> Iterator[Entry]:
    """An entry for each cell of results."""
    _check_widths(layout)
    senses = dict.fromkeys([*layout.spare, *layout.of("plate"), *layout.of("target")], "other")
    senses |= {column: _sense(layout.header.cell(column)) for column in layout.of("status")}
    ours = {meanings.spelling(cell): "positive" for cell in layout.table.options.values("amplification")}
    ours |= {meanings.spelling(cell): meanings.NO_CT for cell in layout.no_amplification}
    # One well has no replicates, so columns with one heading are targets, known by their numbers.
    twice = {heading for heading in layout.header.cells if layout.header.cells.count(heading) > 1}
    for row in layout.rows:
        entry = _described(layout, row, senses)
        for column in layout.of("result"):
            typed, heading = row.cell(column), layout.header.cell(column)
            cell = ours.get(meanings.spelling(typed), typed) if ours and layout.table.has_cell(row, column) else typed
            is_only_ct = len(layout.of("result")) == 1 and headings.role(heading) in headings.CTS
            is_called = meanings.verdict_of(entry.call) is False and typed.casefold() in {"", *meanings.NOT_A_NUMBER}
            cell = meanings.NO_CT if (is_only_ct and is_called) or meanings.is_past(typed, ct_cutoff) else cell
            # A heading such as "N1 Ct" outranks the row's target, which outranks any other heading.
            names_target = layout.has_columns and (headings.role(heading) == "ct" or not (entry.target or entry.dye))
            number = layout.label(column) if entry.well and layout.of("result")[1:] and heading in twice else ""
            yield entry._replace(
                cell=cell,
                typed=typed,
                heading=heading if layout.header.cells else None,
                amplified=meanings.is_amplified(cell, ct_cutoff),
                target=(headings.target_in(heading) if names_target else "") or entry.target or number,
            )


def other_readings(layout: Layout, entries: list[Entry]) -> list[Choice]:
    """What the cells that we do not know may mean. A file that has a word of its own for a negative has no other."""
    tests, choice = [entry for entry in entries if entry.subject is not None], layout.table.choice
    flags = dict.fromkeys(entry.flag for entry in tests if entry.flag and not meanings.kind(entry.flag))
    choices = [choice(f"{quoted(flag)} spoils no result", ignore_word=flag) for flag in flags]
    has_cts = any(meanings.is_ct(e.cell) or headings.role(e.heading or "") in headings.CTS for e in tests)
    unread = [entry for entry in tests if meanings.could_be_own_word(entry.cell) and (has_cts or entry.cell)]
    words = [*{meanings.spelling(entry.cell): entry.cell or "blank" for entry in unread}.values()]
    has_negative = any(meanings.says_no_ct(e.cell) or (meanings.says_negative(e.cell) and not has_cts) for e in tests)
    cells = sorted({entry.cell for entry in tests})
    if len(cells) == 2 and words and not has_cts and not any(map(meanings.is_reading, cells)):
        pairs = [(yes, no) for yes, no in permutations(cells) if yes and no in words]
        choices += [choice(f"{quoted(yes)} is positive", amplification=yes, no_amplification=no) for yes, no in pairs]
    elif len(words) == 1 and not has_negative:
        marks = [flag for flag in {entry.flag for entry in unread} if flag and all(e.flag == flag for e in unread)]
        meaning = f"{' beside '.join(map(quoted, words + marks))} means no amplification"
        return [choice(meaning, no_amplification=words, ignore_word=marks), *([] if marks else choices)]
    return choices


def _check_widths(layout: Layout) -> None:
    table, width = layout.table, max(layout.width, 2)
    if not layout.header.cells and layout.rows:
        width = max(
            min(len(row.cells) for row in layout.rows), *(c + 1 for own in layout.columns.values() for c in own)
        )
    result = layout.of("result")[0]
    tests = [row for row in layout.rows[:-1] if row.width > result]
    if (layout.of("well") or layout.no_amplification) and tests and layout.form == "rows":
        # An editor may strip the last line's trailing blanks, but then it does not end in a blank result.
        ends_blank = (last := layout.rows[-1]).width == result + 1 and not last.cell(result)
        table.check_ending(last, last.width < min(row.width if ends_blank else len(row.cells) for row in tests))
    for row in layout.rows:
        # Between spaces, a missing cell would shift its neighbours into the wrong columns.
        if len(row.cells) > width or (table.delimiter == " " and 2 < width != len(row.cells)):
            subject = quoted(layout.cell(row, "name") or layout.cell(row, "well"))
            choices = layout.without("it is no result", [row])
            raise table.ask(f"the row of {subject} has {len(row.cells)} cells, where {width} belong", choices, row)


def _sense(heading: str) -> str:
    """A column of status is read as its heading says. Under "result", yes and no are verdicts."""
    role = headings.role(heading) if headings.words(heading) != "value" else None
    return role if role in {"result", "omit", "include", "curve", "remark"} else "status"


def _described(layout: Layout, row: Row, senses: dict[int, str]) -> Entry:
    said, ignored = defaultdict(list), layout.table.options.values("ignore-word")
    for column, cell in enumerate(row.cells):
        if cell and column in senses and cell not in ignored:
            said[senses[column]].append(cell)
    answers = [answer for cell in said["result"] if (answer := meanings.truth_of(cell)) is not None]
    calls = [*said["result"], *said["status"], *("positive" if answer else "negative" for answer in answers)]
    target, dye, *_ = *layout.cells(row, "target"), "", ""
    return Entry(
        row,
        name=layout.cell(row, "name"),
        cell="",
        plate=layout.cell(row, "plate"),
        well=well_in(layout.cells(row, "well")),
        replicate=layout.cell(row, "replicate"),
        target=target,
        dye=dye,
        task=layout.cell(row, "type"),
        omitted=any(map(meanings.truth_of, said["omit"])) or False in map(meanings.truth_of, said["include"]),
        flag=next((cell for sense, cells in said.items() for cell in cells if _casts_doubt(cell, sense)), ""),
        call=next((cell for cell in calls if cell != "-" and meanings.verdict_of(cell) is not None), ""),
        curve=next(iter(said["curve"]), ""),
    )


def _casts_doubt(cell: str, sense: str) -> bool:
    """In a column that judges rows, so does any cell that we do not know. "Undetermined" is a verdict there."""
    kind = meanings.kind(cell)
    if kind == "inconclusive" or sense in {"other", "remark"}:
        return kind == "inconclusive" or (sense == "remark" and bool(_BAD_REMARK.search(cell)))
    return kind == "undetermined" or not (kind or _HARMLESS_STATUS.fullmatch(headings.words(cell)))
