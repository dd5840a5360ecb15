"""Blocks as people write them, reduced to one block a line.

Comments, titles and the blocks' own names are dropped. Anything else that is not a point is refused with its line.
"""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from itertools import dropwhile
from typing import NamedTuple

from catalog.designs.formats.block_file import UnreadableFile

INFINITY = "∞"

_LONG_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
# A spreadsheet's error values start with # too, and must not pass for comments.
_COMMENT = re.compile(r"(?:#(?!N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0)!)|//|%|```).*")
_SYNONYMS = (
    (re.compile(r"""["'“”‘’$\u200b]|\\(?=[{}])"""), ""),
    (re.compile(r"\\infty\b|\b(?:inf|infinity|oo)\b", re.IGNORECASE), INFINITY),
    (re.compile("−"), "-"),
)
COMMENT_LINE = re.compile(rf"^[ \t]*{_COMMENT.pattern}", re.MULTILINE)
_DECIMAL = re.compile(r"(?<![\w.])[0-9]{1,9}(?:\.[0-9]+(?:[eE]\+?0?[0-9])?|[eE]\+0?[0-9])(?![\w.])")
_PREFIX = re.compile(r"^.*[:=]|^\s*(?:\d+\.|[-*•])(?=\s)")
_NUMBERING = re.compile(r"^\s*\d+\)")
_NAME_CELL = re.compile(r"^\s*[^\W\d][\w .-]*(?=[,;\t|])")
_POINT = re.compile(rf"-?[0-9]+|{INFINITY}")
_WORD = re.compile(r"[^\s,;|{}\[\]()]+")
_BLOCK_SEPARATORS = ";|,"
_BRACKET = re.compile(r"([{}\[\]()])")
_PARTNER = {"{": "}", "[": "]", "(": ")"}
_INDEX_HEADER = re.compile(r"\s*(?:block|index|id|no\.?|number|)\s*[,;\t]", re.IGNORECASE)


class Line(NamedTuple):
    number: int
    text: str
    original: str

    @property
    def words(self) -> list[str]:
        return _WORD.findall(self.text)

    def refused(self, reason: str) -> UnreadableFile:
        return UnreadableFile(f"line {self.number}: {reason}")


def read_rows(text: str, notes: list[str]) -> list[list[str]]:
    """The points of each block, as they are spelt.

    >>> read_rows("Two blocks\\nB1: {1, 2}, {3,\\n4}  # the second", [])
    [['1', '2'], ['3', '4']]
    """
    lines = list(_lines(text))
    body = _body(lines)
    named = _body([line._replace(text=_NAME_CELL.sub("", line.text)) for line in lines])
    if len(named) > 1 and all(_NAME_CELL.match(line.original) for line in named):
        body = named
    titles = [line for line in lines if not body or line.number < body[0].number]
    notes.extend(f"line {line.number} was taken for a title" for line in titles)
    for line in body:
        _check_points(line)
    if any(_BRACKET.search(line.text) for line in body):
        return [row for group in _bracketed_groups(body) for row in _split(group)]
    rows = [row for line in body for row in _split(line.text)]
    if titles and _INDEX_HEADER.match(titles[-1].text) and _counts_rows(rows):
        notes.append("the first column was taken for the blocks' numbers")
        return [row[1:] for row in rows]
    return rows


def _without_comments(text: str) -> str:
    """The text with its lines kept and its comments and Markdown fences blanked."""
    return _COMMENT.sub("", _LONG_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text))


def _whole(decimal: re.Match[str]) -> str:
    """Spreadsheets and numpy.savetxt write 3 as 3.0 or 3.000e+00."""
    number = Decimal(decimal[0])
    return str(int(number)) if number == int(number) else decimal[0]


def _lines(text: str) -> Iterator[Line]:
    """The lines that hold more than a comment, a heading or separators."""
    text = _DECIMAL.sub(_whole, _without_comments(unicodedata.normalize("NFKC", text)))
    for pattern, plain in _SYNONYMS:
        text = pattern.sub(plain, text)
    parentheses = "(" in text
    for number, original in enumerate(text.split("\n"), 1):
        line = _PREFIX.sub("", original).rstrip().removesuffix(".")
        line = line if parentheses else _NUMBERING.sub("", line)
        if line.strip(" \t,;|-"):
            yield Line(number, line, original)


def _body(lines: list[Line]) -> list[Line]:
    return list(dropwhile(_is_title, lines))


def _is_title(line: Line) -> bool:
    """A line that is mostly points is a block, so that a slip in the first block is reported and not skipped."""
    if _is_setting(line):
        return True
    if line.text.lstrip().startswith(tuple(_PARTNER)):
        return False
    points = [bool(_POINT.fullmatch(word)) for word in line.words]
    return not all(points) and (2 * sum(points) <= len(points) or (not points[0] and "(" in line.text))


def _is_setting(line: Line) -> bool:
    """Such as "v = 7"."""
    return len(line.words) == 1 and bool(re.search("[:=]", line.original)) and not _BRACKET.search(line.text)


def _check_points(line: Line) -> None:
    if _is_setting(line):
        raise line.refused(f"{_shortened(line.original.strip())} is not a block; start a comment with #")
    for word in line.words:
        if not _POINT.fullmatch(word):
            raise line.refused(f"{_shortened(word)} is not a point; points are whole numbers, and # starts a comment")


def _shortened(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def _bracketed_groups(lines: list[Line]) -> Iterator[str]:
    """What stands in each innermost pair of brackets. A pair may span lines, and a line may hold several."""
    opened: list[tuple[str, Line]] = []
    content: list[tuple[str, Line]] = []
    innermost = False
    for line in lines:
        for piece in _BRACKET.split(line.text):
            if not _BRACKET.fullmatch(piece):
                content.append((piece, line))
                continue
            if piece not in _PARTNER and (not opened or _PARTNER[opened.pop()[0]] != piece):
                raise line.refused(f"{piece!r} closes no bracket of its kind")
            if piece in _PARTNER or not innermost:
                _require_no_points(content)
            else:
                yield " ".join(text for text, _ in content)
            content, innermost = [], piece in _PARTNER
            opened += [(piece, line)] if innermost else []
    if opened:
        raise opened[-1][1].refused(f"{opened[-1][0]!r} is never closed")
    _require_no_points(content)


def _require_no_points(content: list[tuple[str, Line]]) -> None:
    for text, line in content:
        if point := _POINT.search(text):
            raise line.refused(f"{_shortened(point[0])} stands outside the brackets that enclose the other blocks")


def _split(text: str) -> list[list[str]]:
    """One block, or several if a separator parts groups of points, as in "1 2 3; 1 4 5"."""
    for separator in _BLOCK_SEPARATORS:
        groups = [words for group in text.split(separator) if (words := _WORD.findall(group))]
        if len(groups) > 1 and all(len(words) > 1 for words in groups):
            return groups
    words = _WORD.findall(text)
    return [words] if words else []


def _counts_rows(rows: list[list[str]]) -> bool:
    column = [row[0] for row in rows]
    return len(rows) > 1 and any(column == [str(n) for n in range(first, first + len(rows))] for first in (0, 1))
