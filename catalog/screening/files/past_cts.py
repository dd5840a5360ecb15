"""Reading the Ct values of past positives: one a line, or in a column of a table."""

from dataclasses import replace
from pathlib import Path

from catalog.screening.files import headings
from catalog.screening.files.layout import Layout
from catalog.screening.files.result_reading.meanings import CT_RANGE, NOT_A_NUMBER, is_ct, number_in, says_no_ct
from catalog.screening.files.table import DEFAULT_OPTIONS, NO_HEADER, FileOptions, Row, Table
from catalog.screening.files.table_reader import read_table
from catalog.screening.wording import counted, listed, quoted


def read_past_cts(path: Path, column: str | None = None, options: FileOptions = DEFAULT_OPTIONS) -> list[float]:
    """The values under the heading `column`, or else under the one heading that says Ct, or else one a line."""
    table = read_table(path, options, lambda sheet: _header(sheet, column) is not None)
    # A decimal comma splits a line that holds a single value, but not its heading.
    lines = table.unsplit() if table.text and not (_header(table, column) or NO_HEADER).cells[1:] else table
    if 2 * sum(len(row.cells) == 1 and number_in(row.cells[0]) is not None for row in lines.rows) > len(lines.rows):
        table = lines
    table.set_aside([row for row in table.rows if row.is_comment], "the comment")
    layout = _layout(replace(table, rows=[row for row in table.rows if not row.is_comment]), column)
    # An instrument's export also has controls, whose early Ct values would hide the weak samples.
    for place in layout.headed("target", "dye", "task"):
        if len(kinds := sorted(set(layout.filled(place)))) > 1:
            cause = f"the column {quoted(layout.label(place))} has the {listed('value', kinds)}"
            choice = table.choice("all are such rows", ignore_column=layout.label(place))
            raise table.ask(f"{cause}; keep only the samples' rows for the target that is screened for", [choice])
    layout = replace(layout, rows=[row for row in layout.rows if not table.given_rows or row in table.given_rows])
    layout.tell_skipped(())
    values = [_value(layout, row) for row in layout.rows]
    table.set_aside([row for row, ct in zip(layout.rows, values, strict=True) if not ct], "what has no Ct")
    if not (cts := [ct for ct in values if ct]):
        raise table.error("there are no Ct values")
    table.note(f"{counted(len(cts), 'past Ct value')}, from {min(cts):g} to {max(cts):g}")
    return cts


def _header(table: Table, column: str | None) -> Row | None:
    """The row that heads the values. A title may say Ct too, but is narrower."""
    words = (
        row for row in table.rows if not any(number_in(cell) is not None or says_no_ct(cell) for cell in row.cells)
    )
    headers = (row for row in words if _columns(Layout(table, row, []), column))
    return max(headers, key=lambda row: len(row.filled), default=None)


def _columns(layout: Layout, column: str | None) -> list[int]:
    return layout.headed("ct") if column is None else headings.named_columns(layout.header.cells, column)


def _layout(table: Table, column: str | None) -> Layout:
    numeric = [row for row in table.rows if any(number_in(cell) is not None for cell in row.cells)]
    if not numeric:
        raise table.error("there are no Ct values")
    above = next((row for row in table.rows[::-1] if row.line < numeric[0].line), NO_HEADER)
    if column is None and all(len(row.cells) == 1 for row in numeric):
        return Layout(table, NO_HEADER, table.below(above), {"result": [0]})
    header = _header(table, column) or above
    layout = Layout(table, header, table.below(header))
    if len(places := _columns(layout, column)) == 1:
        return layout.adding("result", places)
    if not header.line or (column and places):
        raise table.error("there are no headings that tell the columns apart; head the values 'Ct', or give one a line")
    problem = "it is not clear which column has the Ct values" if column is None else f"no column is {quoted(column)}"
    raise table.ask(problem, [layout.choice("value", c, "ct_column") for c in places or layout.spare if header.cell(c)])


def _value(layout: Layout, row: Row) -> float | None:
    cell = layout.cell(row, "result")
    if len(row.cells) > max(layout.width, layout.header.width):
        raise layout.table.error("there are more cells than headings", row)
    if not (is_ct(cell) or number_in(cell) == 0 or says_no_ct(cell) or cell.casefold() in {"", *NOT_A_NUMBER}):
        raise layout.table.error(f"{quoted(cell)} is no Ct value from {CT_RANGE[0]:g} to {CT_RANGE[1]:g}", row)
    return number_in(cell)
