"""The audit of a reading, whoever proposed it: each word is data or in a part that is named, and no part is like data.

It judges a part by the blocks as they were read, which detection never sees.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

from catalog.formats.listing import UnreadableFile, shown
from catalog.formats.reading.columns import comes_in_runs
from catalog.formats.reading.likeness import Likeness, Role
from catalog.formats.reading.lines import ABOUT_THE_DESIGN, NOTATION, is_notation, numbers_of, stem
from catalog.formats.reading.literal import Read
from catalog.formats.reading.misfit import counts_up
from catalog.formats.reading.options import BRACKETS, LAST, LAYOUTS, MATRICES, SEPARATORS, Options, some_of
from catalog.formats.reading.rows import Row
from catalog.formats.reading.words import HEADING, is_code, is_number, kind_of, point_of, points_in, words_in

_NO_LETTER = re.compile(r"[\W_]+")
_HEADINGS = re.compile(rf"\b(?:{HEADING.pattern})(?!\w)", re.IGNORECASE)
# A label of one or two words, with its value if that is one word.
_SETTING = re.compile(
    r"""(?:\b[^\W\d]\w*+ )?(?<![^\s,;:])[^\s,;:]++ *+:"""
    r"""(?: *+(?:"[^"]*+"|[^\s,;:\[{(]++)(?! *+[^\s,;:})\]]++(?! *+:)))?"""
)
_NOTES = {
    "asked": "skipped, as asked",
    "text": "taken for a title, a heading or a remark",
    "header": "taken for the names of the columns",
    "sizes": "taken for the design's sizes",
    "points": "taken to list the points",
    "statement": "taken to state v or a modulus",
    "comment": "read without comments",
    "empty": "taken to name a block that has no points",
    "beside": "read without the labels or text beside the blocks",
}

Asking = Literal["never", "if it matters", "always"]


class Doubt(NamedTuple):
    """A part that was left out and could be data, the reading that takes it for data, and when to ask about it."""

    problem: str
    as_data: Options
    ask: Asking = "if it matters"


class Audit:
    """What the user has set aside, in `given`, is named but never doubted."""

    def __init__(self, read: Read, given: Options, holds: Callable[[], bool]) -> None:
        self.read, self.options, self.given = read, read.options, given
        self.like = Likeness(read, holds)
        self.enclosed = read.options.separator in BRACKETS
        self.labels = set() if self.enclosed else {stem(row.lead) for row in read.rows if row.lead}
        self.skipped = [row for row in read.cut.rows if row.line in read.options.skip_lines]
        self.heading = [row.cells for row in self.skipped if row.line < read.rows[0].line]
        self.lines: defaultdict[str, set[int]] = defaultdict(set)
        self._require_every_word()
        self.doubts = [] if given.literal else [*self._lines(), *self._columns(), *self._beside(), *self._others()]

    def _require_every_word(self) -> None:
        """The letters and digits of the text are those of the blocks and of the parts that the notes name."""
        read, aside = self.read, self.options.skip_columns | self.options.block_columns
        found = _letters(cell for row in (*read.units, *self.skipped) for cell in row.cells)
        found += _letters(row.lead for row in read.cut.rows) + _letters(read.cut.ignored)
        for row in read.rows if aside else ():
            found += _letters(row.cells) - _letters(row.without(aside))
        sign = self.options.separator or "space"
        if found != _letters([read.text.content] if sign in SEPARATORS | BRACKETS else read.text.content.split(sign)):
            raise UnreadableFile("some of its words would be neither read nor named; write one block a line")

    def notes(self) -> list[str]:
        """All that was not read as points, by its place."""
        read, options = self.read, self.options
        labelled = {row.line for row in read.cut.rows if row.lead and not self.enclosed}
        lines = self.lines | {
            "asked": set(self.given.skip_lines),
            "points": {row.line for row in read.cut.point_lists},
            "statement": {*read.text.stated_v, *read.text.moduli},
            "comment": read.text.comments,
            "empty": {row.line for row in self.empty_blocks()},
            "beside": labelled.union(line for line, _, _ in self._pieces_beside()) - options.skip_lines,
        }
        notes = []
        for first, role in sorted((min(numbers), role) for role, numbers in lines.items() if numbers):
            subject = f"lines {some_of(lines[role])} were" if len(lines[role]) > 1 else f"line {first} was"
            notes.append(f"{subject} {_NOTES[role]}")
        for column in sorted(options.skip_columns):
            why = _NOTES["asked"] if column in self.given.skip_columns else "taken for labels or text, not for points"
            notes.append(f"{self._column_name(column)} was {why}")
        notes += [f"{shown(word)} was passed over" for word in options.ignore]
        if options.layout not in ("rows", self.given.layout):
            notes.append(f"the layout was taken to be {LAYOUTS[str(options.layout)]}")
        if options.modulus:
            notes.append(f"the base blocks were developed modulo {some_of(set(options.modulus))}")
        return notes

    def empty_blocks(self) -> Iterator[Row]:
        """Rows that are named like the blocks and have no point. One may head the rows below, as a merged cell does."""
        first, aside = self.read.rows[0], self.like.aside
        keys = self.options.block_columns or frozenset(sorted(aside - {LAST})[:1])
        for row, below in pairwise([*self.read.cut.rows, first]) if not (self.like.matrix or self.enclosed) else ():
            if row.line in self.given.skip_lines or any(row.without(aside)):
                continue
            like_a_name = all(kind_of(row.cell(key)) == kind_of(first.cell(key)) and below.cell(key) for key in keys)
            is_among_pairs = self.options.block_columns and row.line > first.line
            in_table = keys and like_a_name and (is_among_pairs or is_code(row.cell(min(keys))))
            if stem(row.lead) in self.labels and below.lead if row.lead else in_table:
                yield row

    def _lines(self) -> Iterator[Doubt]:
        rows: defaultdict[Role, list[Row]] = defaultdict(list)
        for row in self.skipped:
            if row.line not in self.given.skip_lines:
                rows[self._role(row)].append(row)
        self.lines.update({role: {row.line for row in rows[role]} for role in ("text", "header", "sizes")})
        for doubted in filter(None, (rows["data"], rows["doubtful"])):
            text = shown(" ".join(str(point_of(cell)) for cell in doubted[0].cells if cell))
            as_data = replace(self.options, skip_lines=self.options.skip_lines - {row.line for row in doubted})
            problem = f"line {doubted[0].line}: {text} could be a block, or else sizes, a header or a remark"
            yield Doubt(problem, as_data, "never" if rows["data"] or self.given.skip_lines else "if it matters")

    def _role(self, row: Row) -> Role:
        cells, words = self._bare("\n".join(row.cells)).split("\n"), words_in(self._bare(" ".join(row.cells)))
        if words and self._is_labelled_like_the_rows(row):
            return "data"
        if self.enclosed and words:
            gives_sizes = row.line < self.read.rows[0].line and str(len(self.like.points)) in row.cells[:2]
            return "text" if gives_sizes or is_notation(row) else self.like.of_words(row.line, row.cells)
        if not words or ABOUT_THE_DESIGN.search(row.lead):
            return "doubtful" if self.like.is_like_a_block(words) else "text"
        if self.like.is_header(row):
            return "header"
        if numbers := numbers_of(words_in(" ".join(row.cells))):
            role = "sizes" if row.lead and len(numbers) == 1 else self.like.of_numbers(numbers, row.line)
            if role == "sizes" or self.like.matrix or self.like.is_shaped(str(numbers[0])):
                return "doubtful" if row.lead and role == "data" else role
        if row.lead:
            return "doubtful" if self.like.hides_points(words) or self.like.is_like_a_block(words) else "text"
        if row.line > self.read.rows[0].line and row.cells in self.heading:
            return "text"
        by_words = self.options.separator == "space" and not self.like.aside
        role = self.like.of_words(row.line, words if by_words else row.with_cells(cells).without(self.like.aside))
        return "doubtful" if role == "text" and self.like.hides_points(words) else role

    def _is_labelled_like_the_rows(self, row: Row) -> bool:
        """By the label before its colon, or by what it has in the skipped columns."""
        if row.lead:
            return stem(row.lead) in self.labels
        usual = {column: kind_of(self.read.rows[0].cell(column)) for column in self.like.aside}
        alike = [kind_of(row.cell(column)) == kind for column, kind in usual.items() if "9" in kind]
        is_as_wide = len(row.cells) == len(self.read.rows[0].cells) or not all(map(is_number, row.cells))
        is_title = row.line < self.read.rows[0].line and not all(map(self.like.is_shaped, row.without(self.like.aside)))
        return bool(alike) and all(alike) and len(row.cells) > len(usual) and is_as_wide and not is_title

    def _columns(self) -> Iterator[Doubt]:
        options, table = self.options, self.like.table
        for column in sorted(options.skip_columns - self.given.skip_columns):
            if (role := self.like.of_column(column)) != "text":
                as_data = replace(options, skip_columns=options.skip_columns - {column})
                ask: Asking = "never" if role == "data" else "if it matters"
                yield Doubt(f"{self._column_name(column)} may hold points or not", as_data, ask)
        aside = options.skip_columns | options.block_columns
        for row in table.rows if aside - self.given.skip_columns and options.layout not in MATRICES else ():
            words = [] if any(row.without(aside)) else words_in(self._bare(" ".join(row.cells)))
            if self.like.hides_points(words) or (words[1:] and self.like.is_point(words[-1])):
                as_rows = replace(self.given, layout="rows", block_columns=frozenset(), skip_lines=options.skip_lines)
                yield Doubt(f"line {row.line}: {shown(' '.join(words))} lies outside the columns of points", as_rows)
        for column in options.block_columns - self.given.block_columns:
            as_told = self.given.layout and column in (self.given.skip_columns or {1})
            if not (as_told or table.is_named_label(column) or comes_in_runs(table.cells(column))):
                points = frozenset(range(1, table.width + 1)) - options.block_columns - options.skip_columns
                as_data = replace(options, block_columns=points)
                yield Doubt(f"{self._column_name(column)} may hold points, or name blocks", as_data)

    def _column_name(self, column: int) -> str:
        if name := self.like.table.name(column):
            return f"column {column}, headed {shown(name)},"
        return "the last cell of each row" if column == LAST else f"column {column}"

    def _pieces_beside(self) -> Iterator[tuple[int, str, bool]]:
        """The text outside the blocks' brackets, by line, and whether it has the line to itself."""
        for row in self.read.cut.rows if self.enclosed else ():
            pieces = row.lead.split("\n")
            for place, piece in enumerate(pieces, 1):
                if words_in(piece.replace('"', "")):
                    shared = (place == 1 and row is not self.read.cut.rows[0]) or (place == len(pieces) and row.cells)
                    yield row.line - len(pieces) + place, piece, not shared

    def _beside(self) -> Iterator[Doubt]:
        """Beside the brackets, numbers may count the blocks, give the sizes, or stand outside the list of blocks."""
        strays: defaultdict[int, list[Row]] = defaultdict(list)
        for line, piece, alone in self._pieces_beside():
            label, _, value = piece.rpartition(":")
            is_a_fact = ABOUT_THE_DESIGN.search(label) and not self.like.is_like_a_block(words_in(value))
            if line in self.options.skip_lines or is_a_fact:
                continue
            loose = self._bare(_SETTING.sub(";", NOTATION.sub("", piece))).replace('"', " ")
            words = points_in(re.split(r"[,;|&\t]", loose))
            numbers = numbers_of(words)
            if numbers and (numbers[1:] or alone) and self.like.of_numbers(numbers, line) == "sizes":
                continue
            like_data = numbers or self.like.hides_points(words)
            if 0 < len(numbers) < 3 and not alone and not re.search(r"[\[\]{}()]", loose):
                for place, word in enumerate(words):
                    strays[place].append(Row(line, [word]))
            elif self.like.of_words(line, words) != "text" or (alone and like_data):
                strays[-line].append(Row(line, [" ".join(words)], piece))
        for rows in strays.values():
            if not counts_up([row.cells[0] for row in rows]):
                in_other_brackets = self.options.separator != "brackets" and re.search(r"[\[{(]", rows[0].lead)
                as_data = replace(self.options, separator="brackets" if in_other_brackets else "space")
                problem = f"line {rows[0].line}: {shown(rows[0].cells[0])} stands outside the blocks' brackets"
                yield Doubt(problem, as_data, "always")

    def _others(self) -> Iterator[Doubt]:
        """An ignored word may be a point. Only a gap or a stated v shows that a matrix is several."""
        options, parts = self.options, self.read.parts
        for word in set(options.ignore) - set(self.given.ignore):
            values = (words_in(piece.partition(":")[2]) for piece in self.read.cut.ignored if word[:-1] in piece)
            if self.like.is_shaped(word) if word.isalnum() else any(map(self.like.is_like_a_block, values)):
                yield Doubt(f"{shown(word)} may stand for points or not", replace(options, ignore=self.given.ignore))
        is_cut = self.like.matrix and parts[1:] and not (self.given.split or parts[1][0].is_parted_from(parts[0][-1]))
        if is_cut and not (self.given.v == len(parts[0]) or self.lines["sizes"]):
            as_one = replace(options, split=(), layout=self.given.layout or "points-in-columns")
            yield Doubt(f"it may be several matrices of {len(parts[0])} rows, or all data of one", as_one)

    def _bare(self, text: str) -> str:
        """Without notations, dots and headings. A word such as "sun" is no heading where it is a point."""
        text = NOTATION.sub("", text).replace("...", "")
        return _HEADINGS.sub(lambda heading: heading[0] if self.like.is_point(heading[0]) else "", text)


def _letters(pieces: Iterable[str]) -> int:
    return len(_NO_LETTER.sub("", "".join(pieces)))
