"""Finding the sample or the pool that a result is for."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property, lru_cache

from catalog.errors import BadInput, Choice
from catalog.screening.calling import PoolSheet
from catalog.screening.files import headings
from catalog.screening.files.result_reading.meanings import is_reading, number_in
from catalog.screening.files.special_names import Control, control_of
from catalog.screening.files.spreadsheet_text import unguard
from catalog.screening.files.table import Row
from catalog.screening.plates import CONTROL_NAMES, Place, parse_well
from catalog.screening.wording import listed, quoted

_NUMBERED = re.compile(r"(?P<stem>[^\W\d_]*)[\s_#-]*?(?P<number>[0-9]{1,9})(?:[.,]0+)?")
_EXPONENT = re.compile(r"[0-9](?:\.[0-9]+)?e\+0[0-8]")
_PLAIN_STEMS = {"", "p", "pool"}


@lru_cache(maxsize=1 << 16)
def _split(name: str) -> tuple[str, int | None]:
    text = unicodedata.normalize("NFKC", name).casefold()
    if _EXPONENT.fullmatch(text) and float(text).is_integer():
        return "", int(float(text))
    if (match := _NUMBERED.fullmatch(text)) and not text.startswith("-"):
        return "" if match["stem"] in _PLAIN_STEMS else match["stem"], int(match["number"])
    return " ".join(headings.identity(name).casefold().split()), None


def pool_number(name: str) -> int | None:
    """The 3 of "3", "P03" or "Pool 3"."""
    return _split(name)[1]


@lru_cache(maxsize=1 << 16)
def pool_key(name: str) -> str:
    """The same for all spellings of one pool's name.

    >>> pool_key("Pool_03"), pool_key("3"), pool_key("A3")
    ('3', '3', 'a3')
    """
    stem, number = _split(name)
    return stem if number is None else f"{stem}{number}"


class Subjects:
    """The samples that retests are for. `at` has any places that the plan gave them."""

    noun = "sample"
    prefix = "retest_"  # of the options that each stage has for itself

    def __init__(self, sheet: PoolSheet) -> None:
        self.names = sheet.samples
        self.at: dict[Place, int] = {}
        kinds = sheet.layout.controls.items()
        self.control_wells = {well: control_of(CONTROL_NAMES[kind]) or Control.UNCHECKED for well, kind in kinds}

    @property
    def all(self) -> set[int]:
        return set(range(len(self.names)))

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {headings.identity(name): index for index, name in enumerate(self.names)}

    def find(self, cell: str) -> int | None:
        return self._by_name.get(headings.identity(unguard(cell)), self._by_name.get(headings.identity(cell)))

    def knows(self, cell: str) -> bool:
        return self.find(cell) is not None

    def unknown(self, cell: str) -> tuple[str, list[Choice]]:
        """Why a name is not found, and what may help."""
        return f"unknown sample {quoted(unguard(cell))}: it is not in the design", []

    def rank(self, heading: str) -> int:
        """How surely a heading stands above the names. To an instrument, each pool is a sample."""
        return {"pool": 3 * (self.noun == "pool"), "sample": 2, "id": 1, "tube": 1}.get(headings.role(heading) or "", 0)

    def is_spelt(self, cell: str, heading: str = "") -> bool:
        """Whether a cell is a name, and could not as well be a count or the well that its heading promises."""
        is_well = headings.role(heading) == "well" and "name" not in headings.words(heading) and parse_well(cell)
        return self.knows(cell) and number_in(cell) is None and not is_well

    def has_result(self, row: Row) -> bool:
        return any(map(self.is_spelt, row.cells)) and any(map(is_reading, row.cells))

    def is_result(self, row: Row) -> bool:
        """Whether a row starts with a known name, or has a name with a result."""
        is_named = self.has_result(row) and headings.header_score(row.cells) <= 2
        is_pair = len(row.cells) == 2 and is_reading(row.cells[1]) and not headings.is_heading(row.cells[0])
        return is_named or is_pair or (self.knows(row.cells[0]) and not all(map(headings.is_heading, row.cells)))

    def is_comment(self, row: Row) -> bool:
        return row.is_comment and not self.knows(row.cells[0])

    def listed(self, subjects: Iterable[int]) -> str:
        return listed(self.noun, [self.names[subject] for subject in sorted(subjects)])


class Pools(Subjects):
    """A number means the pool with that number in its name. With `first`, it counts the pools in order from there."""

    noun = "pool"
    prefix = ""

    def __init__(self, sheet: PoolSheet, first: int | None = None) -> None:
        super().__init__(sheet)
        self.names, self.first = sheet.pools, first
        wells = [Place("1", parse_well(name) or "") for name in self.names]
        self.at = {place: n for n, place in enumerate(sheet.pool_places or wells * all(well for _, well in wells))}
        self._by_key: dict[str, int] = {}
        for index, name in enumerate(self.names):
            if (other := self._by_key.setdefault(pool_key(name), index)) != index:
                raise BadInput(f"duplicate pool in the design: {quoted(self.names[other])} and {quoted(name)}")
        numbers = [number for name in self.names if (number := pool_number(name)) is not None]
        are_alike = len(numbers) == len(self.names) and len({_split(name)[0] for name in self.names}) == 1
        self._numbers = numbers if are_alike else []
        counting = map(str, self._numbers) if first is None else self.in_order()
        self._by_number = {number: index for index, number in enumerate(counting)}

    def find(self, cell: str) -> int | None:
        key = pool_key(cell)
        return self._by_number.get(key) if key.isdecimal() and self._by_number else self._by_key.get(key)

    def unknown(self, cell: str) -> tuple[str, list[Choice]]:
        """Why there is no such pool, and under which numbering there would be."""
        known = listed("pool", self.names) if len(self.names) < 3 else f"pools {self.names[0]!r} to {self.names[-1]!r}"
        message = f"unknown pool {quoted(cell)}: the design has {known}"
        if self.first is not None:
            return f"{message}, counted from {self.first}", []
        stem, number = _split(cell)
        firsts = [first for first in (0, 1) if not stem and number in range(first, first + len(self.names))]
        return message, [Choice(f"the numbers count the pools from {n}", ("--first-pool", str(n))) for n in firsts]

    def in_order(self) -> list[str]:
        """A name for each pool, for results that follow their order. The sheet's and the names' must be the same."""
        if self._numbers and self._numbers != list(range(self._numbers[0], self._numbers[0] + len(self.names))):
            raise BadInput(
                "the design's pools are not numbered in order without gaps, so each result must name its pool"
            )
        return [name if self.first is None else str(self.first + index) for index, name in enumerate(self.names)]
