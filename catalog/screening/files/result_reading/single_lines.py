"""Pools' results that lie along one line: a vector, a list of the positive pools, or a row below the pools' names."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from catalog.errors import BadInput
from catalog.screening.files import headings
from catalog.screening.files.detection import SETTING
from catalog.screening.files.layout import Layout
from catalog.screening.files.options import question
from catalog.screening.files.result_reading.entries import ResultOptions
from catalog.screening.files.result_reading.meanings import NOT_A_NUMBER, is_reading, number_in
from catalog.screening.files.result_reading.subjects import Pools
from catalog.screening.files.table import NO_HEADER, Row, Table
from catalog.screening.wording import counted, quoted

_NOTHING = {"none", *NOT_A_NUMBER}
_LIST_HEADING = re.compile(r"positives|positive pools?(?: (?:id|name|number)s?)?")


def line_layout(table: Table, pools: Pools, hints: ResultOptions) -> Layout | None:
    """A row for each pool; None if the table has none of these forms."""
    rows = table.given_rows or [row for row in table.rows if not pools.is_comment(row)]
    places = [place for place, row in enumerate(rows) if _holds_values(row, pools)] or [len(rows)]
    title, body = [NO_HEADER, *rows][places[0]], rows[places[0] : places[-1] + 1]
    pair, heading = rows[places[0] :][:2], "" if SETTING.match(text := " ".join(title.cells)) else text
    cells, lines = [cell for row in body for cell in row.cells], [row.line for row in body for _ in row.cells]
    # "positive" is a heading before numbers, and a result before more words.
    if cells[1:] and headings.role(cells[0]) in headings.RESULTS and not all(map(_is_word, cells[:2])):
        heading, lines = cells.pop(0), lines[1:]
    form = table.options.last("form") or ("across" if len(body) <= 2 and _is_across(pair, pools) else None)
    if form is None and _is_one_line(rows, body, pools):
        form = _line_form(table, heading, cells, pools, hints)
    if form == "across":
        if len(pair) < 2:
            raise table.error("--form across takes one row of names and one of results; choose them with --lines")
        start = _corner_width(pair[0])
        heading = "".join(pair[1].cells[:start])
        named = zip_longest(pair[0].cells[start:], pair[1].cells[start:], fillvalue="")
        data = [Row(pair[1].line, [*own], 2) for own in named]
    elif form == "positives":
        names, heading = pools.names if pools.first is None else pools.in_order(), ""
        results = zip(names, positive_pools(cells, pools, table.name), strict=True)
        data = [Row(table.rows[-1].line, [name, str(int(result))], 2) for name, result in results]
    elif form != "vector":
        return None
    elif len(cells) != len(pools.names):
        found = f"{counted(len(cells), 'result')} for {counted(len(pools.names), 'pool')}"
        raise table.error(f"there are {found}; name each pool, or head a list of them 'positive pools'")
    else:
        data = [Row(line, own, 2) for line, *own in zip(lines, pools.in_order(), cells, strict=True)]
    source = pair if form == "across" else [title] * bool(title.line) + body
    header = Row(0, ["pool", heading]) if heading else NO_HEADER
    layout = Layout(table, header, data, {"name": [0], "result": [1]}, form, source)
    # The count of a column of results shows if one is missing; nothing shows that of a list of pools.
    below = {row.line for row in rows[places[0] :] if form == "positives" or 1 < len(body[0].cells) <= len(row.cells)}
    layout.check_skipped_rows(lambda row: row.line in below, "more results")
    return layout


def _holds_values(row: Row, pools: Pools) -> bool:
    cells = list(filter(None, row.cells[bool(row.cells[1:]) and headings.is_heading(row.cells[0]) :]))
    values = [cell for cell in cells if is_reading(cell) or pools.knows(cell) or cell.casefold() in _NOTHING]
    return 2 * len(values) > len(cells)


def _corner_width(names: Row) -> int:
    return int(not names.cells[0] or headings.role(names.cells[0]) == "pool")


def _is_across(pair: list[Row], pools: Pools) -> bool:
    names = pair[0].cells[_corner_width(pair[0]) :] if pair[1:] else []
    is_name_and_result = len(names) == 2 == len(pair[0].cells) and any(map(is_reading, names))
    return len(names) > 1 and not is_name_and_result and 2 * sum(map(pools.knows, names)) > len(names)


def _is_one_line(rows: list[Row], body: list[Row], pools: Pools) -> bool:
    """Whether the values lie in one row or one column, and no row is a table's header or a pool with its result."""
    if any(headings.header_score(row.cells) > 1 or pools.has_result(row) for row in rows):
        return False
    if len(body) != 1:
        return all(len(row.cells) == 1 for row in body or rows[-1:])
    name, *rest = body[0].cells
    is_named = len(rest) == 1 and pools.knows(name) and (_is_word(rest[0]) or _are_bits(rest))
    return not is_named or _are_bits([name, *rest])


def _line_form(table: Table, heading: str, cells: list[str], pools: Pools, hints: ResultOptions) -> str:
    """Whether cells without names are the positive pools or a result for each."""
    if _LIST_HEADING.fullmatch(headings.words(heading)):
        return "positives"
    found, is_whole = set(map(pools.find, cells)), len(cells) == len(pools.names)
    could_be_list = cells and None not in found and len(found) == len(cells)
    says_bits = is_whole and _are_bits(cells) and headings.role(heading) in headings.RESULTS
    if not could_be_list or says_bits or hints.ct_cutoff is not None or headings.role(heading) in headings.CTS:
        return "vector"
    if not _are_bits(cells) and not is_whole and headings.words(heading) in {"", "positive", "detected"}:
        return "positives"
    choices = [table.choice("they are the positive pools", form="positives")]
    choices += [table.choice("they are a result for each pool", form="vector")] * is_whole
    raise table.ask("these cells could be a list of positive pools or not", choices)


def _is_word(cell: str) -> bool:
    return is_reading(cell) and number_in(cell) is None


def _are_bits(cells: Sequence[str]) -> bool:
    return all(number_in(cell) in {0, 1} for cell in cells)


def positive_pools(names: Sequence[str], pools: Pools, source: str) -> list[bool]:
    """One result a pool, from the names of the positive ones."""
    results = [False] * len(pools.names)
    if [name.casefold() for name in names] == ["none"] and not pools.knows(names[0]):
        return results
    if len(names) == len(results) > 2 and _are_bits(names):
        raise BadInput(f"{source}: these are no pools' names; a 0/1 vector goes in a file, for --results")
    for name in names:
        if (pool := pools.find(name)) is None:
            cause, choices = pools.unknown(name) if name else ("a pool is blank", [])
            raise question(f"{source}: {cause}", choices)
        if results[pool]:
            raise BadInput(f"{source}: duplicate pool {quoted(name)}")
        results[pool] = True
    return results
