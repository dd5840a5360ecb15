"""What the columns of a manifest look like: its names, and its plates or racks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from catalog.screening.files import detection, headings
from catalog.screening.files.detection import Fit, best_columns
from catalog.screening.files.layout import TITLE, Layout
from catalog.screening.files.special_names import is_no_sample
from catalog.screening.files.table import NO_HEADER, Row, Table, plate_named_in
from catalog.screening.plates import smallest_plate, well_in
from catalog.screening.wording import quoted

NAME_ROLES = ("sample", "id", "tube")
_ANY_PLATE = re.compile(r"(?!.*(?:dest|target|\bto\b|pool|type|size)).*(?:\bplate|rack|\bbox|container|labware)")


def proposed_lines(table: Table) -> Layout:
    """A scan, without the text round its racks; or else a list, in which every line but a comment is a sample."""
    header = detection.find_header(table, NAME_ROLES, lambda row: False) or NO_HEADER
    rows = [row for row in table.below(header) if not _heads_another_list(row, header)]
    layout = detection.framed(table, header, detection.without_text(rows, header, detection.has_well))
    layout = layout.having("well", _wells)
    if not (header.line or detection.given_header(table) or table.given_rows) and _starts_with_headings(layout):
        header, *rows = [row for row in rows if row.line >= layout.rows[0].line]
        layout = replace(layout, header=header, rows=[row for row in layout.rows if row.cells != header.cells])
    are_names_too = header.cells or layout.of("name") or best_columns(layout, _name_fit)  # not "A 1" or "Patient A1"
    if not (layout.of("well") and are_names_too):
        is_bare_list = header.line and not header.cells[1:]
        layout = detection.framed(
            table, header, [row for row in rows if is_bare_list or not row.is_comment or row.filled[2:]]
        )
    is_split = table.delimiter and not table.options.last("separator") and any(row.width > 1 for row in table.rows)
    return proposed_lines(table.unsplit()) if is_split and _has_one_name_a_line(layout) else layout


def with_proposed_columns(layout: Layout) -> Layout:
    layout = layout.having("name", _names).having("plate", _plates)
    return layout.having("type", lambda own: own.headed("blank", "task", "state"))


def _starts_with_headings(layout: Layout) -> bool:
    """Headings in any language: a full row of words, above the wells."""
    if not layout.of("well") or len(layout.rows[0].cells) < layout.width:
        return False
    return len(layout.cell(layout.rows[0], "well")) > len("A1") and not re.search(r"\d", "".join(layout.rows[0].cells))


def _heads_another_list(row: Row, header: Row) -> bool:
    """Even among names, "Sample ID" is the top of another list. "ID" could be a name."""
    names = headings.columns(header.cells, *NAME_ROLES)[:1]
    cell = row.cell(*names) if names else " ".join(row.cells)
    if cell[-1:].isdigit():
        return False
    return headings.role(cell) == "sample" or bool(names and headings.is_same(cell, header.cell(*names)))


def _has_one_name_a_line(layout: Layout) -> bool:
    """Under a header with no separator, "Smith, John" is one name. Spaces part cells only beside wells."""
    table, line = layout.table, layout.header.line
    if table.delimiter != " ":
        return bool(line) and str(table.delimiter) not in table.text.split("\n", line)[line - 1]
    heads_a_list = headings.role(" ".join(layout.header.cells)) in NAME_ROLES
    return not layout.of("well") or (heads_a_list and not table.options.values("well-column"))


def _wells(layout: Layout) -> list[int]:
    names = headings.columns(layout.header.cells, *NAME_ROLES)
    return detection.proposed_wells(
        layout, [column for column in layout.spare if column not in names and layout.width > 1]
    )


def _names(layout: Layout) -> list[int]:
    """A list without a header and without wells has nothing but names."""
    if layout.width < 2:
        return [0]
    table, columns = layout.table, best_columns(layout, _name_fit)
    if layout.header.cells or layout.of("well"):
        if len(columns) == 1:
            return columns
        raise table.ask("it is not clear which column holds the names", [layout.choice("name", c) for c in columns])
    first = next(row for row in layout.rows if len(row.cells) == layout.width)
    body = [row for row in layout.rows if row.line >= first.line]
    choices = [table.choice("each line is one name", separator="none")] if table.delimiter not in {None, "\t"} else []
    choices += [table.choice("each cell is a name", table_width="1")]
    for column in (column for column in layout.spare if len({row.cell(column) for row in body}) == len(body) > 1):
        cell, number = first.cell(column), str(column + 1)
        if not any(map(str.isdigit, cell)):
            choices.append(table.choice(f"{quoted(cell)} heads the names", header=str(first.line), name_column=number))
        choices.append(table.choice(f"{quoted(cell)} is a name", header="none", name_column=number))
    choices += [table.choice("the cells are a plate's wells, from A1", form="grid")]
    raise table.ask("there are several cells, and no heading such as 'sample'", choices, first)


def _name_fit(layout: Layout, column: int) -> Fit:
    """Names are filled in, mostly differ, and do more than count the rows."""
    heading, cells = layout.spare[column], layout.filled(column)
    could_count = headings.is_counter(heading) or not headings.role(heading)
    counts_rows = could_count and all(row.cell(column) == str(number) for number, row in enumerate(layout.rows, 1))
    if (role := headings.role(heading)) in NAME_ROLES:
        return Fit(1 + bool(cells and not counts_rows), -NAME_ROLES.index(role))
    names = [cell for cell in cells if not is_no_sample(cell, in_well=True)]
    if 2 * len(set(names)) <= len(names):
        return Fit()
    is_no_name = (
        counts_rows or detection.DATE.fullmatch(cells[0]) or could_be_racks(layout.adding("name", [column]), column)
    )
    return Fit(looks=1 if is_no_name else 2)


def _plates(layout: Layout) -> list[int]:
    fits = {column: _plate_fit(layout, column) for column in (*layout.spare, TITLE) if _could_be_plates(layout, column)}
    return [max(fits, key=fits.__getitem__)] if fits else []


def _could_be_plates(layout: Layout, column: int) -> bool:
    if column == TITLE:
        return bool(plate_named_in(layout.skipped_rows))
    heading, first = layout.spare[column], "".join(layout.filled(column)[:1])
    if not layout.of("well"):
        return headings.role(heading) == "plate" and bool(first) and bool(layout.rows[0].cell(column))
    if layout.header.cells:
        # Beside the wells of a larger plate, "Rack" may be where each tube was before.
        is_open = (
            not layout.headed("plate") or smallest_plate(well_in(layout.cells(r, "well")) for r in layout.rows) != 96
        )
        return bool(first) and (
            column in layout.headed("plate") or bool(_ANY_PLATE.match(headings.words(heading)) and is_open)
        )
    # A column in words may be a scanner's "OK" or a ward, unless it sets apart tubes in the same well.
    is_code = bool(re.search(r"\d", first)) and could_be_racks(layout, column)
    return bool(first) and not detection.DATE.fullmatch(first) and (is_code or shares_wells(layout, [TITLE]))


def _plate_fit(layout: Layout, column: int) -> Fit:
    """No well is taken twice; and the plates are fewest, with names that are no time of day and no status code."""
    plates = [*layout.titles.values()] if column == TITLE else [row.cell(column) for row in layout.rows]
    is_number = not layout.header.cells and column != TITLE and plates[0].isdecimal()
    looks = min(len(plates[0]), 2) if is_number else 3
    return Fit(
        not shares_wells(layout, [column]), bool(layout.header.cells) and column != TITLE, looks - 4 * len(set(plates))
    )


def shares_wells(layout: Layout, plates: Sequence[int]) -> bool:
    """Whether two tubes would stand in one well of one plate, were these the columns of plates."""
    tried = Layout(layout.table, layout.header, layout.rows, {"plate": [*plates]})
    places = {(tried.cell(row, "plate"), well_in(layout.cells(row, "well"))) for row in layout.rows}
    return len(places) < len(layout.rows)


def could_be_racks(layout: Layout, column: int) -> bool:
    """Whether a column keeps its value over runs of tubes, and never returns to an earlier one."""
    cells = [row.cell(column) for row in layout.rows if not is_no_sample(layout.cell(row, "name"), in_well=True)]
    runs = [cell for cell, _ in groupby(cells)]
    are_dates = any(map(detection.DATE.fullmatch, runs))
    return len(set(runs)) == len(runs) < max(len(cells), 2) and all(runs) and not are_dates
