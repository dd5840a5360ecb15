"""Holding a proposed layout against a manifest: what could be a tube or a rack is never set aside on a guess."""

from catalog.screening.files import headings
from catalog.screening.files.detection import has_well, likeness
from catalog.screening.files.layout import Layout
from catalog.screening.files.manifest_detection import NAME_ROLES, could_be_racks, shares_wells
from catalog.screening.files.special_names import is_no_sample
from catalog.screening.files.table import Row, plate_named_in
from catalog.screening.plates import parse_well, well_in
from catalog.screening.wording import quoted

_FEWEST_ALIKE = 5  # codes of one form, before a shorter one counts as cut
_SPARSE = 4  # rows for each filled cell


def audit(layout: Layout) -> None:
    """Ask about a line or a column that was left out, and about a stray cell among the wells."""
    table, options = layout.table, layout.table.options
    _check_ending(layout)
    if layout.skipped_rows and layout.rows:
        _check_lines(layout)
    wells = layout.of("well") if len(layout.of("well")) == 1 and not options.values("well-column") else []
    odd = [row for c in wells for row in layout.rows if row.cell(c) and not parse_well(well_in([row.cell(c)]))]
    if odd and 3 * len(odd) <= len(layout.rows):
        stands = table.choice("its position is right as it stands", well_column=layout.label(wells[0]))
        doubt = f"the row of {quoted(layout.cell(odd[0], 'name'))} has no well such as A1"
        raise table.ask(doubt, [stands, *layout.without("it is no tube", odd)], odd[0])
    for column in layout.spare if layout.has_columns else ():
        if not options.values("name-column") and _holds_other_tubes(layout, column):
            beside = table.choice("tables stand side by side", table_width=str(abs(column - layout.of("name")[0])))
            raise layout.ask("names further tubes", "name", column, None, beside)
        if stray := _stray_tube(layout, column):
            doubt = f"{quoted(stray.cell(column))} looks like a tube in the wrong cell; mend the line"
            raise table.ask(doubt, [table.choice("it is no tube", ignore_column=layout.label(column))], stray)
        if layout.of("well") and not options.values("plate-column") and _holds_racks(layout, column):
            raise layout.ask("was not read, but may name racks", "plate", column)


def _names(layout: Layout) -> list[str]:
    return [name for name in layout.filled(layout.of("name")[0]) if not is_no_sample(name)]


def _check_ending(layout: Layout) -> None:
    """A copy that broke off ends in the start of a code. In a bare list, that could as well be a shorter name."""
    last, names = layout.table.rows[-1], _names(layout)
    shapes, start = [headings.shape(name) for name in names if name != last.cells[-1]], headings.shape(last.cells[-1])
    are_alike = len(shapes) >= _FEWEST_ALIKE and len(set(shapes)) == 1
    is_cut = are_alike and shapes[0].startswith(start) and start != shapes[0]
    above = [row.cells[0] for row in layout.rows[-1:] if row.line == last.line - 1 and len(last.cells) == 1]
    is_lost = any(headings.shape(cell).startswith(start) or "9" not in headings.shape(cell + start) for cell in above)
    layout.table.check_ending(last, layout.width > 1 and (is_lost or (is_cut and last.cells[-1] in names)))


def _stray_tube(layout: Layout, column: int) -> Row | None:
    """A row with something like a name in a column that is mostly blank, and has no heading or no name beside it."""
    rows = [row for row in layout.rows if not is_no_sample(row.cell(column), in_well=True)]
    if not rows or _SPARSE * len(rows) > len(layout.rows):
        return None
    is_like_a_name = likeness(_names(layout))
    unexplained = (row for row in rows if not layout.spare[column] or not layout.cell(row, "name"))
    return next((row for row in unexplained if is_like_a_name(row.cell(column))), None)


def _check_lines(layout: Layout) -> None:
    """Above the tubes a name must have the same form as theirs; below them, it need only be of their kind."""
    names = _names(layout)
    shapes, is_like_a_name = set(map(headings.shape, names)), likeness(names)

    def could_be_tube(row: Row) -> bool:
        name = row.filled[0] if len(row.filled) == 1 else layout.cell(row, "name")
        has_code = any("999" in shape and shape in shapes for shape in map(headings.shape, row.cells))
        has_form = "9" in headings.shape(name) and headings.shape(name) in shapes and len(row.filled) == 1
        is_alike = row.line > layout.rows[0].line and is_like_a_name(name)
        is_text = row.is_comment or headings.is_heading(name) or plate_named_in([row])
        is_placed = parse_well(well_in(layout.cells(row, "well"))) or (has_well(row) and len(row.cells) == layout.width)
        return bool(has_code or has_form or is_alike or is_placed) and not is_text

    layout.check_skipped_rows(could_be_tube, "a tube")


def _holds_other_tubes(layout: Layout, column: int) -> bool:
    """Whether a column of names repeats the heading of those that were read, or has a name where they have none."""
    heading, own = layout.spare[column], layout.cell(layout.header, "name")
    stem = heading.rstrip("0123456789")
    if headings.role(stem) not in NAME_ROLES or headings.is_counter(heading):
        return False
    is_twin = headings.is_same(stem, own.rstrip("0123456789"))
    cells = [row.cell(column) for row in layout.rows if is_twin or not layout.cell(row, "name")]
    return not all(is_no_sample(cell, in_well=True) for cell in cells)


def _holds_racks(layout: Layout, column: int) -> bool:
    """Whether a column sets apart tubes that share a well or, in a scan without a header, changes as racks do."""
    tubes = [row for row in layout.rows if not is_no_sample(layout.cell(row, "name"), in_well=True)]
    racks = {row.cell(column) for row in tubes}
    if not 1 < len(racks) < len(tubes) or not all(racks):
        return False
    if shares_wells(layout, layout.of("plate")):
        return not shares_wells(layout, [column])
    plates = {layout.cell(row, "plate") for row in tubes}
    return not layout.header.cells and could_be_racks(layout, column) and len(racks) > len(plates)
