"""A text's content as rows of cells: lines cut at a separator, or what the innermost brackets hold."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from sys import intern
from typing import NamedTuple

from catalog.formats.reading.options import BRACKETS, LAST, SEPARATORS, Options
from catalog.formats.reading.scanning import ROW_END
from catalog.formats.reading.words import (
    CLOSERS,
    HEADING,
    LABEL_START,
    OPENERS,
    PUNCTUATION,
    QUOTED,
    is_number,
    members,
    one_word,
    unquoted,
    words_in,
)

_OPEN, _CLOSE, _NO_BRACKET = f"[{re.escape(OPENERS)}]", f"[{re.escape(CLOSERS)}]", f"[^{re.escape(OPENERS + CLOSERS)}]"
INNERMOST = re.compile(rf"{_OPEN}({_NO_BRACKET}*+){_CLOSE}")
_NESTED = rf"{_OPEN}(?:{_NO_BRACKET}|" * 3 + rf"{_OPEN}{_NO_BRACKET}*+{_CLOSE}" + rf")*+{_CLOSE}" * 3
_BRACKET = re.compile(f"{_OPEN}|{_CLOSE}")
_COLON = re.compile(rf"{QUOTED}|(:)")
_HAS_QUOTES = re.compile("[\"'“‘]")


@dataclass(slots=True)
class Row:
    """Cells or, once arranged, the points of one block.

    `lead` is the row's label or, for a row in brackets, all the text since the row before. `depth` is a line's
    indentation or, for a row in brackets, the number of brackets that enclose both it and the row before.
    """

    line: int
    cells: list[str]
    lead: str = ""
    depth: int = 0

    def with_cells(self, cells: list[str]) -> "Row":
        return Row(self.line, cells, self.lead, self.depth)

    def is_parted_from(self, above: "Row") -> bool:
        return self.line > above.line + 1 or "[" in self.lead

    def cell(self, column: int) -> str:
        return "".join(self.cells[LAST:] if column == LAST else self.cells[column - 1 : column])

    def without(self, columns: frozenset[int]) -> list[str]:
        cells = self.cells[:LAST] if LAST in columns else self.cells
        return [cell for column, cell in enumerate(cells, 1) if column not in columns]


class Cut(NamedTuple):
    """All of a content: its rows, the lists of the points, and the pieces that were ignored."""

    rows: list[Row]
    point_lists: list[Row]
    ignored: list[str]


def cut(content: str, options: Options) -> Cut:
    """Rows may have no cells, as a heading has none, and as the text after the last brackets has none."""
    point_lists, ignored = [], []

    def passed_over(match: re.Match[str]) -> str:
        ignored.append(match[0])
        return "\n" * match[0].count("\n")

    def listed(match: re.Match[str]) -> str:
        point_lists.append(Row(match.string.count("\n", 0, match.start()) + 1, members(match[1].strip())))
        return passed_over(match)

    if options.layout == "tuples":
        content = INNERMOST.sub(lambda inner: one_word(inner[1]) + "\n" * inner[1].count("\n"), content)
    if options.points_label:
        content = re.sub(labelled(re.escape(options.points_label)), listed, content)
    for word in options.ignore:
        content = re.sub(_pattern_of(word), passed_over, content)
    separator = options.separator or "space"
    rows = _in_brackets(content, BRACKETS[separator]) if separator in BRACKETS else _in_lines(content, separator)
    return Cut(list(rows), point_lists, ignored)


def kept_rows(rows: Iterable[Row], options: Options) -> list[Row]:
    """Those that have cells and are not to be skipped."""
    return [row for row in rows if row.cells and row.line not in options.skip_lines]


def labelled(label: str) -> str:
    """A pattern for a label with what it labels: a pair of brackets, or else the rest of the line."""
    return rf"""['"]?(?<!\w){label}['"]? *+:(\s*+\w*+{_NESTED}|.*+)"""


def _pattern_of(word: str) -> str:
    if len(word) > 1 and word.endswith(":"):
        return labelled(re.escape(word[:-1]))
    pattern = re.escape(word).replace(r"\ \#", r" ++\#")
    pattern = pattern if word.startswith("#") and word[1:2].isalpha() else pattern.replace(r"\#", r"\#?\d++")
    return rf"(?<![\w-]){pattern}(?!\w)" if re.search(r"[\w#]", word) else pattern


def _in_brackets(content: str, openers: str) -> Iterator[Row]:
    line, end, depth = 1, 0, 0
    for inner in INNERMOST.finditer(content):
        # Settings such as {0: 12, 1: 96} list nothing, but (1 : 0 : 1) does.
        are_settings = ":" in inner[1] and (inner[0][0] == "{" or "," in inner[1]) and not _HAS_QUOTES.search(inner[1])
        if inner[0][0] in openers + "⟦" and not are_settings and (cells := list(map(intern, members(inner[1])))):
            lead, lowest = content[end : inner.start()], depth
            for bracket in _BRACKET.findall(lead):
                depth += 1 if bracket in OPENERS else -1
                lowest = min(lowest, depth)
            line += lead.count("\n")
            pieces = [members(piece) for piece in inner[1].split(";") if piece.strip()] if ";" in inner[1] else []
            are_rows = len(pieces) > 1 and all(piece[1:] for piece in pieces)  # As MATLAB writes them.
            for place, piece in enumerate(pieces if are_rows else [cells]):
                yield Row(line, piece, "" if place else lead, lowest)
            line, end = line + inner[1].count("\n"), inner.end()
    yield Row(line + content.count("\n", end), [], content[end:])


def _in_lines(content: str, separator: str) -> Iterator[Row]:
    split = _splitter(SEPARATORS.get(separator, separator))
    for number, line in enumerate(content.split("\n"), 1):
        for piece in line.split(ROW_END):
            for label, text in _labelled_parts(piece) if ":" in piece and separator != ":" else [("", piece)]:
                cells = list(map(intern, split(text))) if text.strip(PUNCTUATION) else []
                if label or cells:
                    yield Row(number, cells, label, len(text) - len(text.lstrip(" \t,;")))


def _splitter(separator: str) -> Callable[[str], list[str]]:
    """Spaces count as one separator where there are at least as many as asked for. Quotes keep a cell whole."""
    spaces = not separator.strip(" ")
    between = rf"\s{{{len(separator)},}}+" if spaces else re.escape(separator)
    cell = re.compile(rf"(?:^|{between})((?:{QUOTED}|(?!{between}).)*+)")

    def split(text: str) -> list[str]:
        text = (
            text.strip() if spaces else text.strip().removeprefix("|").removesuffix("|") if separator == "|" else text
        )
        if _HAS_QUOTES.search(text) or (spaces and separator != " "):
            return list(map(unquoted, cell.findall(text if spaces else " " + text)))
        return text.split() if spaces else [piece.strip() for piece in text.split(separator)]

    return split


def _labelled_parts(line: str) -> Iterator[tuple[str, str]]:
    """Each label with the text that it heads. A colon after several cells or numbers ends no label."""
    colons = [match.start() for match in _COLON.finditer(line) if match[1]]
    label, *texts = (line[start + 1 : end] for start, end in zip([-1, *colons], [*colons, len(line)], strict=True))
    bare = INNERMOST.sub("", label).strip(" \t|")
    fields, words = re.split(r"[,;\t|]", bare), words_in(bare)
    is_data = len(fields) > 1 or 2 * sum(map(is_number, words)) > len(words) > 1
    if not texts or (is_data and not all(LABEL_START.match(field.strip()) for field in fields)):
        yield "", line
        return
    for text in texts[:-1]:
        # The next label is the last word, or the last two as in "Group 2".
        starts = [word.start() for word in re.finditer(r"[^\s,;|]+", text)][-2:] or [0]
        start = starts[0] if HEADING.fullmatch(text[starts[0] :].strip()) else starts[-1]
        yield label.strip(" \t|"), text[:start].strip(" \t,;|")
        label = text[start:]
    yield label.strip(" \t|"), texts[-1].strip(" \t")
