"""A reading: all that a user can tell the reader. Free of NumPy, so that help comes at once."""

import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from catalog.designs.limits import MAX_FILE_BYTES
from catalog.errors import BadInput, Choice, Question

LARGEST_T = 100
LAST = -1  # As a column: the last cell of each row, however long the row is.

LAYOUTS = {
    "rows": "one block a row",
    "groups": "several blocks a row",
    "pairs": "one point a row, beside the name of its block",
    "wrapped": "blocks that run over several lines",
    "columns": "one block a column",
    "packed": "one block a word, one character a point",
    "packed-columns": "one block a column, one character a point",
    "tuples": "tuples as points",
    "memberships": "one point a row, with the names of its blocks",
    "rounds": "one point a row, with its group in each round",
    "points-in-rows": "a matrix with points in rows",
    "points-in-columns": "a matrix with points in columns",
}
PACKED = ("packed", "packed-columns")
BY_POINT = ("memberships", "rounds")
MATRICES = ("points-in-rows", "points-in-columns")
SEPARATORS = {"bar": "|", "ampersand": "&", "tab": "\t", "semicolon": ";", "comma": ",", "gap": "  ", "space": " "}
BRACKETS = {"braces": "{", "square": "[", "round": "(", "angle": "⟨", "brackets": "{[(⟨"}

_SPAN = re.compile(r"([1-9]\d{0,6})(?:-(\d{1,7})(?:/([1-9]\d{0,5}))?)?")
_LISTS: dict[str, Any] = dict.fromkeys(("block_columns", "skip_lines", "skip_columns"), frozenset)
_LISTS |= {"modulus": tuple, "split": tuple}
_FEWEST_IN_STEPS = 5
_SPANS_NAMED = 6


@dataclass(frozen=True)
class Options:
    """The options of `verify`. Lines and columns count from 1."""

    t: int | None = None
    v: int | None = None
    sheet: str | None = None
    layout: str | None = None
    separator: str | None = None
    block_size: int | None = None
    block_columns: frozenset[int] = frozenset()
    skip_lines: frozenset[int] = frozenset()
    skip_columns: frozenset[int] = frozenset()
    ignore: tuple[str, ...] = ()
    points_label: str | None = None
    modulus: tuple[int, ...] = ()
    split: tuple[int, ...] = ()
    one_design: bool = False
    literal: bool = False
    max_bytes: int = MAX_FILE_BYTES

    def __post_init__(self) -> None:
        numbers = {name: [value] for name in ("t", "v", "block_size") if (value := getattr(self, name)) is not None}
        for name, values in (numbers | {name: getattr(self, name) for name in _LISTS}).items():
            for value in values:
                if not (hasattr(value, "__index__") and (value >= 1 or (name, value) == ("skip_columns", LAST))):
                    raise BadInput(f"{name} must be a positive whole number, not {value!r}")
        if self.t and self.t > LARGEST_T:
            raise BadInput(f"t must be at most {LARGEST_T}")
        if self.layout not in (None, *LAYOUTS):
            raise BadInput(f"the layout must be one of {', '.join(LAYOUTS)}, not {self.layout!r}")
        if self.separator == "" or not all(isinstance(word, str) and word.strip() for word in self.ignore):
            raise BadInput("a separator, or a word to ignore, must be some text")
        if self.block_columns and self.layout != "pairs":
            raise BadInput("give --block-columns with --layout pairs")
        if self.split and self.one_design:
            raise BadInput("give --split or --one-design, not both")

    @classmethod
    def of(cls, ignore: Iterable[str] = (), **options: Any) -> "Options":
        """From keywords, in which a list may be a number, several, or text."""
        lists = {name: kind(numbers_in(options.pop(name, ()))) for name, kind in _LISTS.items()}
        return cls(ignore=(ignore,) if isinstance(ignore, str) else tuple(dict.fromkeys(ignore)), **lists, **options)

    @property
    def strength(self) -> int:
        """The t to count by while reading."""
        return self.t or 2

    @property
    def settled(self) -> bool:
        """Whether the user has said how the blocks lie. What could be data is then data, and no question is asked."""
        return bool(self.layout or self.block_size)

    def arguments(self) -> tuple[str, ...]:
        """The reading as words of a command line.

        >>> Options(t=2, layout="rows", skip_lines=frozenset([1, 2, 3]), literal=True).arguments()
        ('--layout', 'rows', '--skip-lines', '1-3', '--literal')
        """
        words = []
        for name, value in vars(self).items():
            if value and name not in ("t", "v", "max_bytes"):
                flag = "--" + name.replace("_", "-")
                for each in value if name == "ignore" else [value]:
                    words += [flag] if each is True else [flag, _spelt(each)]
        return tuple(words)


def _spelt(value: Any) -> str:
    if isinstance(value, frozenset):
        return ",".join([*spans(value - {LAST}), *["last"] * (LAST in value)])
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)


def spans(numbers: Iterable[int]) -> list[str]:
    """
    >>> spans([1, 2, 3, 7, 10, 14, 18, 22, 26])
    ['1-3', '7', '10-26/4']
    """
    ordered, found, start = sorted(numbers), [], 0
    while start < len(ordered):
        step = ordered[min(start + 1, len(ordered) - 1)] - ordered[start]
        end = start + 1
        while end < len(ordered) and ordered[end] - ordered[end - 1] == step:
            end += 1
        if step == 1 or end - start >= _FEWEST_IN_STEPS:
            found.append(f"{ordered[start]}-{ordered[end - 1]}" + f"/{step}" * (step > 1))
            start = end
        else:
            found.append(str(ordered[start]))
            start += 1
    return found


def some_of(numbers: Iterable[int]) -> str:
    """Numbers for a note, which need not name them all."""
    named = spans(numbers)
    return ", ".join(named[:_SPANS_NAMED]) + " and more" * (len(named) > _SPANS_NAMED)


def numbers_in(text: str | int | Iterable[int]) -> tuple[int, ...]:
    """What `spans` writes, and `last`. Numbers stand for themselves."""
    if not isinstance(text, str):
        return tuple(text) if isinstance(text, Iterable) else (text,)
    numbers: list[int] = []
    for piece in map(str.strip, text.split(",") if text else ()):
        if piece == "last":
            numbers.append(LAST)
        elif (span := _SPAN.fullmatch(piece)) and int(span[1]) <= int(span[2] or span[1]):
            numbers += range(int(span[1]), int(span[2] or span[1]) + 1, int(span[3] or 1))
        else:
            raise BadInput(f"{piece!r} is not a list; write numbers from 1, as in 1-3,7")
    return tuple(numbers)


def question(problem: str, answers: Mapping[str, tuple[str, ...]]) -> Question:
    """Each answer is what would be so, as in "it is a block", with the arguments that say it."""
    advice = ", or ".join(f"{shlex.join(arguments)} if {meaning}" for meaning, arguments in answers.items())
    then = ", or" if "; " in problem else ";"  # What follows a semicolon says how to mend the file instead.
    return Question(f"{problem}{then} give {advice}", [Choice(*answer) for answer in answers.items()])
