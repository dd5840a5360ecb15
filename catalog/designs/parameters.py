"""The parameters of a design, and the labels and names that stand for them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from math import log
from typing import NamedTuple

from catalog.designs.spellings import canonical
from catalog.errors import BadInput


class Parameters(NamedTuple):
    """S(t,{k,k+1},v): every t-subset of v points lies in exactly one block, and blocks have k or k+1 points."""

    t: int
    k: int
    v: int

    @property
    def label(self) -> str:
        return f"S{self.t}-{self.k}-{self.v}"

    @property
    def notation(self) -> str:
        return f"S({self.t},{{{self.k},{self.k + 1}}},{self.v})"


@dataclass(frozen=True)
class PlainParameters:
    """S(t,k,v), whose blocks all have k points. It is no tuple, so that it never equals the `Parameters` of a label."""

    t: int
    k: int
    v: int

    @property
    def label(self) -> str:
        return f"S({self.t},{self.k},{self.v})"

    @property
    def slug(self) -> str:
        return slug_of(self.label)


@dataclass(frozen=True)
class NamedSystem(PlainParameters):
    """An S(t,k,v) of which its name asks more: a geometry over the field of `order` elements, or a resolution.

    `family` is "PG", "AG", "Unital", "Inversive" or "RBIBD". The order of an RBIBD is v.
    """

    family: str
    order: int
    dimension: int = 2

    @property
    def label(self) -> str:
        if self.family == "RBIBD":
            return f"KTS({self.v})" if self.k == 3 else f"RBIBD({self.v},{self.k},1)"
        dimension = f"{self.dimension}," if self.family in ("PG", "AG") else ""
        return f"{self.family}({dimension}{self.order})"

    @property
    def system(self) -> PlainParameters:
        return PlainParameters(self.t, self.k, self.v)

    @property
    def resolved(self) -> bool:
        """Whether the name promises parallel classes."""
        return self.family in ("AG", "RBIBD")

    def with_order(self, order: int) -> NamedSystem:
        """Another member of the family."""
        return resolvable(order, self.k) if self.family == "RBIBD" else geometry(self.family, order, self.dimension)


Name = Parameters | PlainParameters

# Past these a geometry is refused: its order is factorised by trial division, and its points are counted exactly.
_LARGEST_FIELD = 10**12
_MOST_POINTS = 10**30


def slug_of(label: str) -> str:
    """A name as it stands in a file name or an address: S-2-3-7 or PG-2-9."""
    return re.sub(r"\W+", "-", label).strip("-")


def resolvable(v: int, k: int) -> NamedSystem:
    """An RBIBD(v,k,1)."""
    return NamedSystem(2, k, v, "RBIBD", v)


def geometry(family: str, q: int, dimension: int = 2) -> NamedSystem:
    """A geometry over GF(q), whether or not there is such a field."""
    t, k, v = {
        "PG": (2, q + 1, sum(q**power for power in range(dimension + 1))),
        "AG": (2, q, q**dimension),
        "Unital": (2, q + 1, q**3 + 1),
        "Inversive": (3, q + 1, q**2 + 1),
    }[family]
    return NamedSystem(t, k, v, family, q, dimension)


def parse_label(text: str) -> Parameters:
    """Read a label in any of its spellings.

    >>> parse_label("s2-5-206") == parse_label("2-(206,{5,6},1)") == parse_label("S(2, {5,6}, 206)") == (2, 5, 206)
    True
    """
    name = parse_name(text)
    if isinstance(name, PlainParameters):
        raise BadInput(f"{name.label} is not a label but a plain Steiner system; a label is written as S2-5-206")
    return name


def parse_name(text: str) -> Name:
    """Read a label, or any name of a plain Steiner system.

    >>> parse_name("S(2,3,99)") == parse_name("2-(99,3,1)") == parse_name("STS(99)") == PlainParameters(2, 3, 99)
    True
    >>> parse_name("S2-3-99"), parse_name("projective plane of order 9").system
    (Parameters(t=2, k=3, v=99), PlainParameters(t=2, k=10, v=91))
    """
    name = canonical(text)
    family, bracket, _ = name.partition("(")
    numbers = [int(digits) for digits in re.findall(r"[0-9]+", name)]
    if not bracket:
        return Parameters(*numbers)
    if family == "S":
        return PlainParameters(*numbers)
    if family in ("KTS", "RBIBD"):
        return resolvable(numbers[0], 3 if family == "KTS" else numbers[1])
    q, dimension = numbers[-1], numbers[0] if numbers[1:] else 2
    if q < 2 or dimension < 1:
        raise BadInput(f"{name} is no geometry: the order is at least 2, and the dimension at least 1")
    if q > _LARGEST_FIELD or dimension * log(q) > log(_MOST_POINTS):
        raise BadInput(f"{name} is past the catalog's limits, which are an order of 10^12 and 10^30 points")
    return geometry(family, q, dimension)
