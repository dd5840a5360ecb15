"""A table's columns, and proposing those to skip: labels, numbers of blocks or rounds, and remarks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, groupby

from catalog.formats.reading.matrices import entries_in, entry
from catalog.formats.reading.misfit import counts_up, mostly
from catalog.formats.reading.options import LAST, MATRICES, PACKED, Options
from catalog.formats.reading.rows import Row, kept_rows
from catalog.formats.reading.words import HEADING, LABEL_HEADER, is_code, is_number, words_in

_REMARK_HEADER = re.compile(r"(?:note|comment|remark|size|total|sum|date|time|plot|unnamed_)s?\d*", re.IGNORECASE)
_FEWEST_ROWS = 6
_ENDS = 6  # In wider tables only so many columns at each end are looked at.


class Table:
    """The rows that a reading keeps, with the skipped line above them as their header."""

    def __init__(self, all_rows: Sequence[Row], options: Options) -> None:
        self.rows = rows = kept_rows(all_rows, options)
        self.cells = cache(lambda column: [row.cell(column) for row in rows])
        self.width = max((len(row.cells) for row in rows), default=0)
        above = [row.cells for row in all_rows if rows and row.line < rows[0].line and not row.lead][-2:]
        # Under the names of the columns there may be a row of units or dashes.
        above = [cells for cells in above if len(cells) > 1 and abs(len(cells) - self.width) <= 1]
        named = [cells for cells in above if any(map(LABEL_HEADER.fullmatch, cells))]
        self.header = (named or above or [[]])[-1]
        says_so = any(map(LABEL_HEADER.fullmatch, self.header[:1])) or len(self.header) == self.width
        is_title = not all(map(is_code, self.header[1:])) and (any(map(is_number, self.header)) or not says_so)
        if options.separator == "space" and is_title:
            self.header = []
        if self.header and not named and all(len(row.cells) > len(self.header) for row in rows):
            self.header = ["", *self.header]  # R and pandas leave out the corner.

    def name(self, column: int) -> str:
        return "".join(self.header[column - 1 : column]) if column != LAST else ""

    def is_named_label(self, column: int) -> bool:
        """Whether the header, or each cell, says that the column holds labels or remarks."""
        name, cells = self.name(column), list(filter(None, self.cells(column)))
        in_corner = column == 1 and bool(self.header) and not name
        after_word = column == 2 and all(map(LABEL_HEADER.fullmatch, self.cells(1)))
        if _REMARK_HEADER.fullmatch(name) or all(map(HEADING.fullmatch, cells)):
            return True
        if (in_corner or after_word) and counts_up(cells):
            return True
        return bool(LABEL_HEADER.fullmatch(name)) and self.header.count(name) == 1

    def has_odd_name(self, column: int) -> bool:
        """As "score" has beside p1, p2 and p3, or beside a, b and c."""
        stems = [name.rstrip("0123456789 _") if len(name) > 1 else "" for name in self.header]
        own = "".join(stems[column - 1 : column]) if column != LAST else ""
        return bool(own) and stems.count(own) == 1 and mostly(stems.count(other) > 1 for other in stems)

    def is_outcounted(self, column: int) -> bool:
        """In a cyclic design the points count up too, but an index before them counts further."""
        reach = len(set(self.cells(column)))
        before = map(self.cells, range(1, min(column, _ENDS)))
        return any(counts_up(other) and len(set(other)) > reach for other in before)

    def recurs(self, column: int) -> bool:
        return 3 * len(set(self.cells(column))) <= 2 * len(self.rows)

    def gives_sizes(self, column: int) -> bool:
        return all(row.cell(column) == str(len(row.cells) - 1) for row in self.rows)


def columns_to_skip(table: Table, layout: str | None, counters: bool) -> Iterator[frozenset[int]]:
    """First the columns of labels or text, then, with `counters`, each beside them that may only count or score."""
    places = [column for column in range(1, table.width + 1) if column <= _ENDS or column > table.width - _ENDS]
    places = [column for column in places if any(table.cells(column))] if len(table.rows) > 2 else []
    if layout in MATRICES or not places:
        filled = {column: filter(None, table.cells(column)) for column in places}
        yield frozenset(c for c in places if not mostly(entry(entries_in([cell])[0]) is not None for cell in filled[c]))
        return
    ragged = not table.header and places and not all(table.cells(table.width))
    uses = Counter(chain.from_iterable(words_in(cell) for row in table.rows for cell in row.cells))
    texts = [column for column in [*places, *[LAST] * bool(ragged)] if _is_text(table, column, uses, layout in PACKED)]
    evident = frozenset(texts) - {table.width if LAST in texts else 0}
    evident |= {column for column in places if table.is_named_label(column)}
    rest = [column for column in places if column not in evident]
    if rest:
        yield evident
    if counters:
        ends = {*rest[:2], *([LAST] if ragged else rest[-1:]), *filter(table.has_odd_name, rest)} if rest[1:] else ()
        yield from (evident | {column} for column in sorted(ends, key=abs))
        yield evident.union(rest[:2])
    yield from (evident - {column} for column in sorted(evident)[-2:])
    yield frozenset()


def _is_text(table: Table, column: int, uses: Counter[str], packed: bool) -> bool:
    """Its words occur in no other column, and are of another sort than those that do, or each occur once."""
    cells = list(filter(None, table.cells(column)))
    own = Counter(word for cell in cells for word in words_in(cell) if not is_number(word))
    if any(map(str.isdecimal, cells)) or (2 * len(cells) <= len(table.rows) and not table.name(column)):
        return False
    if not own:
        return mostly(is_number(cell) and not float(cell).is_integer() for cell in cells)
    others = [word for word in uses if word not in own and uses[word] > 1]
    if packed or not others or any(uses[word] > count for word, count in own.items()):
        return False
    return (mostly(map(is_code, others)) and not mostly(map(is_code, own))) or len(set(cells)) > 0.7 * len(cells)


def comes_in_runs(cells: Sequence[str]) -> bool:
    return bool(cells[0]) and 3 * len(list(groupby(filter(None, cells)))) <= 2 * len(cells)


def key_columns(table: Table) -> frozenset[int]:
    """In a table with one point a row, the columns that name the blocks: by their header, or as they come in runs."""
    places = range(1, min(table.width, 2 * _ENDS) + 1)
    recurring = list(filter(table.recurs, places))
    named = [column for column in recurring if table.is_named_label(column)]
    named = [column for column in named if not _REMARK_HEADER.fullmatch(table.name(column))]
    return frozenset(named or [column for column in recurring if comes_in_runs(table.cells(column))][:2])
