"""JSON objects that have `blocks` or `classes`: one, a list of them, or one a line."""

import json
import re
from collections.abc import Hashable, Iterator
from itertools import chain
from statistics import mode
from typing import Any

from catalog.formats.listing import BlockFile, Listing, UnreadableFile, plain_number, shown
from catalog.formats.reading.words import point_of

_READ = {"t", "v", "points", "blocks", "classes", "parallel_class", "subdesign"}
_OUR_OTHER_KEYS = {"label", "base_of", "k", "resolved", "cyclic"}
_SPACE = re.compile(r"(?:\s++|(?:#|//).*+)*+")
_KEYS_NAMED = 8


def read_json(text: str) -> BlockFile:
    """Each object with `blocks`, and perhaps `t`, `v`, `points`, and `classes`, `parallel_class` or `subdesign`."""
    unread: set[str] = set()
    try:
        designs = [_listing(found, unread) for value in _values(text) for found in _designs_in(value, unread)]
    except json.JSONDecodeError as error:
        problem, rest = error.msg.lower().removesuffix(" at"), text[error.pos :].strip()
        place = f"at {shown(rest)}" if rest else "at the end, as if it were cut short"
        raise UnreadableFile(f"line {error.lineno} of the JSON: {problem} {place}") from None
    except (ValueError, RecursionError):
        raise UnreadableFile("the JSON is nested too deeply or holds a number that is too long") from None
    named = ", ".join(map(shown, sorted(unread)[:_KEYS_NAMED])) + (" and more" if len(unread) > _KEYS_NAMED else "")
    return BlockFile("json", designs, [f"these keys were not read: {named}"] if unread else [])


def _values(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(parse_float=lambda number: plain_number(float(number)), object_pairs_hook=_object)
    end = 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        value, end = decoder.raw_decode(text, space.end())
        yield value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Python's reader would keep only the last value of a repeated key."""
    pairs = [(plain if (plain := key.strip().lower()) in _READ else key, value) for key, value in pairs]
    if len(found := dict(pairs)) < len(pairs):
        raise UnreadableFile(f"the JSON has the key {shown(mode(key for key, _ in pairs))} twice")
    return found


def _designs_in(value: Any, unread: set[str]) -> list[dict[str, Any]]:
    if isinstance(value, dict) and any(isinstance(value.get(key), list | dict) for key in ("blocks", "classes")):
        return [value]
    if isinstance(value, dict):
        inside = {key: _designs_in(item, unread) for key, item in value.items()}
        unread.update(key for key, found in inside.items() if not found)
        return list(chain.from_iterable(inside.values()))
    items = [_designs_in(item, unread) for item in value] if isinstance(value, list) else []
    if any(items) and not all(items):
        raise UnreadableFile(f"item {items.index([]) + 1} of the JSON's list of designs has no `blocks`")
    return list(chain.from_iterable(items))


def _listing(document: dict[str, Any], unread: set[str]) -> Listing:
    unread.update(document.keys() - _READ - _OUR_OTHER_KEYS)
    classes = [_blocks(item, "each of `classes`") for item in _list(document.get("classes") or [], "`classes`")]
    blocks = _blocks(document["blocks"], "`blocks`") if "blocks" in document else list(chain.from_iterable(classes))
    subdesign = _blocks(document.get("parallel_class") or document.get("subdesign") or [], "the subdesign")
    points = document.get("points")
    listing = Listing.of(blocks, _blocks([points], "`points`")[0] if isinstance(points, list) else ())
    listing.t, listing.v = stated_count(document.get("t"), "t"), stated_count(document.get("v"), "v") or listing.v
    if classes or subdesign:
        # A marked block that is not among the blocks gets the position -1, which the check reports.
        order = None if {*map(type, chain.from_iterable(chain(blocks, subdesign, *classes)))} == {int} else repr
        positions = {tuple(sorted(block, key=order)): position for position, block in enumerate(blocks)}
        listing.subdesign, *listing.classes = (
            [positions.get(tuple(sorted(block, key=order)), -1) for block in group] for group in (subdesign, *classes)
        )
    return listing


def _list(value: Any, name: str) -> list[Any]:
    if not isinstance(value, list | dict):
        raise UnreadableFile(f"{name} must be a list")
    return list(value.values()) if isinstance(value, dict) else value


def _blocks(value: Any, name: str) -> list[list[Any]]:
    blocks = _list(value, name)
    for place, block in enumerate(blocks):
        if type(block) is not list or not all(type(point) is int for point in block):
            if type(block) is not list or None in (points := list(map(_point, block))):
                raise UnreadableFile(f"item {place + 1} of {name} is not a list of whole numbers or names")
            blocks[place] = points
    return blocks


def _point(value: Any) -> Hashable:
    """A list is a point's coordinates. None means that the value is no point."""
    if isinstance(value, list):
        return None if None in (parts := tuple(map(_point, value))) else parts
    return point_of(value.strip()) if isinstance(value, str) else value if type(value) is int else None


def stated_count(value: object, name: str) -> int | None:
    """The t or v that a file states."""
    if value is None:
        return None
    if not re.fullmatch(r"\s*[1-9][0-9]{0,8}\s*", str(value)):
        raise UnreadableFile(f"{name} must be a positive whole number, not {shown(str(value))}")
    return int(str(value))
