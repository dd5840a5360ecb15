"""Which plain Steiner systems have a page, and the table of them all."""

import sqlite3
from collections.abc import Iterator
from itertools import groupby, product
from operator import itemgetter
from typing import Any

from catalog.constructions.named import named_recipe
from catalog.designs.classical import title_and_meaning
from catalog.designs.parameters import NamedSystem, PlainParameters, geometry, parse_name, resolvable
from catalog.publish.previews import WHOLE_BLOCKS
from catalog.publish.templates import Page
from catalog.store.systems import block_count
from catalog.theorems.nonexistence import why_indivisible

_TABLE_V = 1000
_FAMOUS = ("Fano", "Kirkman", "AG(2,3)", "PG(2,3)", "PG(3,2)", "SQS(8)", "S(5,6,12)", "S(5,8,24)")
# These take in every geometry that is small enough to show whole.
_SHAPES = (("PG", 2), ("PG", 3), ("AG", 2), ("AG", 3), ("Unital", 2), ("Inversive", 2))
_FIELDS = (2, 3, 4, 5, 7, 8, 9)


def systems_with_pages(connection: sqlite3.Connection) -> list[PlainParameters]:
    """The systems with a download, and the names that ask more of one, such as KTS(15), where it is shown whole."""
    rows = connection.execute("SELECT t, k, v FROM steiner_systems WHERE file NOT NULL ORDER BY t, k, v")
    systems = [PlainParameters(*row) for row in rows]
    small = [system for system in systems if block_count(system) <= WHOLE_BLOCKS]
    names: list[NamedSystem] = [geometry(family, q, dimension) for (family, dimension), q in product(_SHAPES, _FIELDS)]
    names += [resolvable(system.v, system.k) for system in small if system.t == 2]
    return [*systems, *(name for name in names if name.system in small and named_recipe(name))]


def page_path(name: PlainParameters) -> str:
    return f"systems/{name.slug}/"


def systems_page(connection: sqlite3.Connection) -> Page:
    """The table. It leaves out the orders that divisibility excludes, which are most."""
    query = "SELECT t, k, v, label, answer FROM steiner_systems WHERE v <= ? ORDER BY t, k, answer, v"
    rows = [row for row in connection.execute(query, [_TABLE_V]) if not why_indivisible(row["t"], row["k"], row["v"])]
    groups = [(*key, list(orders)) for key, orders in groupby(rows, itemgetter("t", "k", "answer"))]
    with_pages = systems_with_pages(connection)
    context = {
        "groups": groups,
        "largest": _TABLE_V,
        "famous": list(_cards(with_pages)),
        "named": sorted((name for name in with_pages if isinstance(name, NamedSystem)), key=_by_family),
    }
    return "systems/index.md", "systems", context


def _by_family(name: NamedSystem) -> tuple[str, int, int]:
    return name.label.partition("(")[0], name.dimension, name.v


def _cards(with_pages: list[PlainParameters]) -> Iterator[dict[str, Any]]:
    for text in _FAMOUS:
        name = parse_name(text)
        if isinstance(name, PlainParameters) and name in with_pages:
            yield {"name": name, "title": title_and_meaning(name)[0], "blocks": block_count(name)}
