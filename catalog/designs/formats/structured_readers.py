"""Reading `json`, `gap` and `extrep`."""

import json
import re
from array import array
from typing import Any
from xml.parsers import expat

import numpy as np

from catalog.designs.formats.block_file import BlockFile, RaggedBlocks, UnreadableFile, check_magnitude

_QUOTED_POINT = re.compile(r'"(-?[0-9]+)"(?=\s*[,\]])')
_GAP_RANGE = re.compile(r"\[\s*(\d{1,9})\s*(?:,\s*(\d{1,9})\s*)?\.\.\s*(\d{1,9})\s*\]")
_GAP_RECORD = re.compile(r"\brec\s*\(")
_LONGEST_GAP_RANGE = 100_000


def read_json(text: str) -> BlockFile:
    """An object with `blocks`, and perhaps `t`, `v`, and `classes`, `parallel_class` or `subdesign`."""
    document = _loads(_QUOTED_POINT.sub(r"\1", text), "the JSON")
    if not isinstance(document, dict):
        raise UnreadableFile("the JSON is not an object with a list of `blocks`")
    document = {key.strip().lower(): value for key, value in document.items()}
    classes = [_block_list(item, "each of `classes`") for item in _list(document.get("classes") or [], "`classes`")]
    if "blocks" not in document and not classes:
        raise UnreadableFile("the JSON object has no `blocks`")
    blocks = _block_list(document.get("blocks", [block for item in classes for block in item]), "`blocks`")
    subdesign = _block_list(document.get("parallel_class") or document.get("subdesign") or [], "the subdesign")
    file = BlockFile("json", RaggedBlocks.of(blocks), t=_count(document, "t"), v=_count(document, "v"))
    if classes or subdesign:
        # A marked block that is not among the blocks gets the position -1, which the check reports.
        positions = {tuple(sorted(block)): position for position, block in enumerate(blocks)}
        file.subdesign, *file.classes = (
            [positions.get(tuple(sorted(block)), -1) for block in group] for group in (subdesign, *classes)
        )
    return file


def _loads(text: str, name: str) -> Any:
    try:
        return json.loads(text, parse_float=_whole_if_possible)
    except json.JSONDecodeError as error:
        raise UnreadableFile(f"line {error.lineno} of {name}: {error.msg.lower()}") from None
    except (ValueError, RecursionError):
        raise UnreadableFile(f"{name} is nested too deeply or holds a number that is too long") from None


def _whole_if_possible(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number


def _list(value: Any, name: str) -> list[Any]:
    if not isinstance(value, list):
        raise UnreadableFile(f"{name} must be a list")
    return value


def _block_list(value: Any, name: str) -> list[list[int]]:
    for number, block in enumerate(_list(value, name), 1):
        if type(block) is not list or not all(type(point) is int for point in block):
            raise UnreadableFile(f"item {number} of {name} is not a list of whole numbers")
    return _list(value, name)


def _count(values: dict[str, Any], name: str) -> int | None:
    if values.get(name) is None:
        return None
    if not re.fullmatch(r"\s*[1-9][0-9]{0,8}\s*", str(values[name])):
        raise UnreadableFile(f"{name} must be a positive whole number, not {str(values[name])[:40]!r}")
    return int(values[name])


def read_gap(text: str) -> BlockFile:
    """A DESIGN package record, as the catalog or GAP prints it, or a call BlockDesign(v, blocks)."""
    text = _GAP_RANGE.sub(_spelt_out, re.sub(r"#.*|\\\n", "", text))
    text = re.sub(r"\bBlockDesign\s*\(\s*(\d+)\s*,", r"rec(v := \1, blocks :=", text)
    components = _gap_components(text)
    if "blocks" not in components:
        raise UnreadableFile("the GAP record has no list of `blocks`")
    lists = {
        name: _block_list(_loads(components.get(name, "[]"), f"`{name}`"), f"`{name}`")
        for name in ("blocks", "parallelClasses", "subdesigns")
    }
    groups = [[number - 1 for number in group] for group in lists["parallelClasses"] or lists["subdesigns"]]
    file = BlockFile("gap", RaggedBlocks.of(lists["blocks"]), first=1, v=_count(components, "v"))
    file.subdesign, file.classes = (groups[0], ()) if len(groups) == 1 else ((), groups)
    return file


def _spelt_out(match: re.Match[str]) -> str:
    first, last = int(match[1]), int(match[3])
    numbers = range(first, last + 1, max(int(match[2] or 0) - first, 1))
    if len(numbers) > _LONGEST_GAP_RANGE:
        raise UnreadableFile(f"the range {match[0]} is too long for a block")
    return str(list(numbers))


def _gap_components(text: str) -> dict[str, str]:
    """The components of the outermost record. Records inside it, such as resolutions, have `blocks` of their own."""
    opening = _GAP_RECORD.search(text)
    if opening is None:
        raise UnreadableFile("write the design as rec(v := ..., blocks := ...) or BlockDesign(v, blocks)")
    start = opening.end()
    depth, pieces = 1, []
    for parenthesis in re.compile(r"[()]").finditer(text, start):
        if depth == 1:
            pieces.append(text[start : parenthesis.start()])
        depth, start = depth + (1 if parenthesis[0] == "(" else -1), parenthesis.end()
        if not depth:
            break
    if depth:
        raise UnreadableFile("the GAP record is never closed")
    if _GAP_RECORD.search(text, start):
        raise UnreadableFile("it holds several GAP records; put each design in a file of its own")
    _, *fields = re.split(r"\b([A-Za-z]\w*)\s*:=", "".join(pieces))
    return {name: value.strip().rstrip(",") for name, value in zip(fields[::2], fields[1::2], strict=True)}


class _ExtrepHandler:
    """Collects the first design's blocks and its first resolution as the parser meets them."""

    def __init__(self) -> None:
        self.path: list[str] = []
        self.text = ""
        self.designs: list[dict[str, str]] = []
        self.resolutions = 0
        self.points, self.sizes = array("i"), array("i")
        self.classes: list[list[int]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.path.append(tag)
        self.text = ""
        if tag == "block" and self.path[-3:-1] == ["block_design", "blocks"]:
            self.sizes.append(0)
        elif tag == "block_design":
            self.designs.append(attributes)
        elif tag == "preimage" and self._in_first_resolution():
            self.classes.append([])
        self.resolutions += tag == "resolution"

    def characters(self, text: str) -> None:
        self.text += text

    def end(self, _tag: str) -> None:
        if self.path.pop() not in ("z", "n"):
            return
        if self.path[-3:] == ["block_design", "blocks", "block"]:
            self.points.append(self._number())
            self.sizes[-1] += 1
        elif self._in_first_resolution():
            self.classes[-1].append(self._number())

    def _in_first_resolution(self) -> bool:
        return self.resolutions == 1 and self.path[-4:] == ["resolution", "function_on_indices", "map", "preimage"]

    def _number(self) -> int:
        try:
            number = int(self.text)
        except ValueError:
            raise UnreadableFile(f"{self.text.strip()[:40]!r} in the XML is not a whole number") from None
        check_magnitude(abs(number))
        return number


def read_extrep(text: str) -> BlockFile:
    """One design in designtheory.org's external representation."""
    handler = _ExtrepHandler()
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = handler.characters, _refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise UnreadableFile(f"the XML is not well formed: {error}") from None
    if len(handler.designs) != 1:
        raise UnreadableFile(f"the XML holds {len(handler.designs)} block_design elements; `verify` takes exactly one")
    blocks = RaggedBlocks(np.array(handler.points, dtype=np.int32), np.array(handler.sizes, dtype=np.int32))
    return BlockFile("extrep", blocks, first=0, v=_count(handler.designs[0], "v"), classes=handler.classes)


def _refuse_entities(*_declaration: object) -> None:
    raise UnreadableFile("the XML declares entities, which the external representation does not use")
