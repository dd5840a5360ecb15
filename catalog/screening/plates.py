"""Where a tube or a pool stands: its plate and well."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, TypeVar

from catalog.errors import BadInput

PLATE_COLUMNS = {96: 12, 384: 24}
ROW_LETTERS = "ABCDEFGHIJKLMNOP"
# Each kind of control, with the name that its well gets. `decode` knows a control by that name.
CONTROL_NAMES = {"negative": "NTC", "positive": "Positive control", "other": "Control"}

Content = TypeVar("Content")

_CONTROL_WORDS = {"": "other", "ntc": "negative", "neg": "negative", "pc": "positive", "pos": "positive"}
_WELL = re.compile(r"([A-Pa-p])[ :_-]?0{0,2}([1-9]|1[0-9]|2[0-4])")


class Place(NamedTuple):
    plate: str
    well: str


@lru_cache(maxsize=1 << 12)
def parse_well(text: str) -> str | None:
    """A well of a plate of up to 384, in our spelling.

    >>> parse_well("b03"), parse_well("A:12"), parse_well("T01")
    ('B3', 'A12', None)
    """
    match = _WELL.fullmatch(text)
    return match and match[1].upper() + match[2]


def well_in(cells: Sequence[str]) -> str:
    """The well in one cell, or in those of its row and its column. Any other position in one cell stays as it is.

    >>> well_in(["3b"]), well_in(["2", "3"]), well_in(["17"])
    ('B3', 'B3', '17')
    """
    if len(cells) != 2:
        return (parse_well(cells[0]) or parse_well(cells[0][-1:] + cells[0][:-1]) or cells[0]) if cells else ""
    first, second = cells
    if first.isdecimal() and second.isdecimal() and len(first) < 3 and 1 <= int(first) <= len(ROW_LETTERS):
        first = ROW_LETTERS[int(first) - 1]
    return parse_well(first + second) or parse_well(second + first) or ""


def nth_place(index: int, wells: int) -> Place:
    """The place with this index from 0, filling plates row by row.

    >>> nth_place(13, 96), nth_place(96, 96).plate, nth_place(383, 384).well
    (Place(plate='1', well='B2'), '2', 'P24')
    """
    width = _width(wells)
    plate, place = divmod(index, wells)
    row, column = divmod(place, width)
    return Place(str(plate + 1), f"{ROW_LETTERS[row]}{column + 1}")


@dataclass(frozen=True)
class PlateLayout:
    """The plates that pools and retests go into. On each, the wells of `controls` are kept free.

    >>> layout = PlateLayout(96, {"A2": "negative"})
    >>> [place.well for place in layout.places(3)], layout.places(96)[-1]
    (['A1', 'A3', 'A4'], Place(plate='2', well='A1'))
    """

    wells: int = 96
    controls: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        on_plate = set(chain(*plate_rows(self.wells)))
        for well, kind in self.controls.items():
            if well not in on_plate:
                raise BadInput(f"a plate of {self.wells} has no well {well}")
            if kind not in CONTROL_NAMES:
                raise BadInput(f"the control in {well} is 'negative', 'positive' or 'other', not {kind!r}")
        if len(self.controls) == self.wells:
            raise BadInput("the control wells leave no well for a pool")

    def places(self, count: int) -> tuple[Place, ...]:
        """The first places that are free, row by row."""
        free = [well for well in chain(*plate_rows(self.wells)) if well not in self.controls]
        return tuple(Place(str(index // len(free) + 1), free[index % len(free)]) for index in range(count))

    def named_controls(self, places: Iterable[Place]) -> dict[Place, str]:
        """The controls of each plate that has one of these places."""
        plates = dict.fromkeys(place.plate for place in places)
        return {Place(plate, well): CONTROL_NAMES[kind] for plate in plates for well, kind in self.controls.items()}


def plate_rows(wells: int) -> list[list[str]]:
    """The wells of a plate, as they lie."""
    width = _width(wells)
    return [[f"{letter}{column}" for column in range(1, width + 1)] for letter in ROW_LETTERS[: wells // width]]


def smallest_plate(wells: Iterable[str]) -> int | None:
    """The size of the smallest plate that has all these wells; None if some are other positions, such as "17"."""
    wanted = set(wells)
    return next((size for size in PLATE_COLUMNS if wanted <= set(chain(*plate_rows(size)))), None)


def by_plate(contents: Mapping[Place, Content]) -> dict[str, dict[str, Content]]:
    """What each well of each plate holds."""
    plates: dict[str, dict[str, Content]] = {}
    for (plate, well), content in contents.items():
        plates.setdefault(plate, {})[well] = content
    return plates


def parse_control_wells(text: str) -> dict[str, str]:
    """The kind of control in each well of a list. A range is the rectangle between its two corners.

    >>> parse_control_wells("g12-H12, A01=positive")
    {'G12': 'other', 'H12': 'other', 'A1': 'positive'}
    """
    controls: dict[str, str] = {}
    for item in re.sub(r"\s*([-:=])\s*", r"\1", text).replace(",", " ").replace(";", " ").split():
        wells, _, word = item.partition("=")
        kind = _CONTROL_WORDS.get(word.casefold(), word.casefold())
        for well in _rectangle(wells):
            if controls.setdefault(well, kind) != kind:
                raise BadInput(f"the well {well} is given for two kinds of control")
    return controls


def _rectangle(text: str) -> list[str]:
    ends = [text] if parse_well(text) else re.split("[-:]", text, maxsplit=1)
    corners = [well for well in map(parse_well, ends) if well]
    if len(corners) < len(ends):
        raise BadInput(f"{text!r} is no well; list control wells as in H11=negative,H12=positive or A12-H12")
    rows = sorted(ROW_LETTERS.index(well[0]) for well in corners)
    columns = sorted(int(well[1:]) for well in corners)
    letters = ROW_LETTERS[rows[0] : rows[-1] + 1]
    return [f"{letter}{column}" for letter in letters for column in range(columns[0], columns[-1] + 1)]


def _width(wells: int) -> int:
    if wells not in PLATE_COLUMNS:
        raise BadInput(f"a plate has 96 or 384 wells, not {wells}")
    return PLATE_COLUMNS[wells]
