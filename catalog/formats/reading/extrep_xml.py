"""The external representation of designtheory.org."""

import re
from array import array
from xml.parsers import expat

import numpy as np

from catalog.formats.listing import BlockFile, Listing, RaggedBlocks, UnreadableFile, check_magnitude, refused, shown
from catalog.formats.reading.json_objects import stated_count

_OUR_NOTE = re.compile(r"These blocks are (?:a parallel class|an S\([\d,]+\)):((?: \d{1,9})++)")
_IN_BLOCK = ["block_design", "blocks", "block"]
_IN_CLASS = ["resolution", "function_on_indices", "map", "preimage"]


class _Handler:
    """Collects each design's blocks and its first resolution as the parser meets them."""

    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.path: list[str] = []
        self.texts: list[str] = []
        self.parser.CharacterDataHandler, self.parser.EntityDeclHandler = self.texts.append, _refuse_entities
        self.designs: list[Listing] = []
        self.points, self.sizes, self.resolutions = array("i"), array("i"), 0
        self.classes: list[list[int]] = []
        self.noted: list[list[int]] = []
        self.unread: set[str] = set()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, path = tag.rpartition(":")[2], self.path
        if self.texts:
            self._require_no_text()
        if path[-3:] == _IN_BLOCK:
            if tag not in ("z", "n"):
                raise self._refused(f"<{tag}> in a block is not a point")
        elif path[-2:] == _IN_BLOCK[:2]:
            if tag != "block":
                raise self._refused(f"<{tag}> among the blocks is not a block")
            self.sizes.append(0)
        elif tag == "block_design":
            self.points, self.sizes, self.resolutions, self.classes = array("i"), array("i"), 0, []
            v, line = stated_count(attributes.get("v"), "v"), self.parser.CurrentLineNumber
            self.designs.append(Listing(RaggedBlocks.of([]), first=0, v=v, classes=self.classes, line=line))
        elif "block_design" in path[-1:] and tag not in ("blocks", "resolutions", "info"):
            self.unread.add(tag)
        elif tag == "resolution" and self.designs:
            self.resolutions += 1
            self.unread |= {"further resolutions"} if self.resolutions > 1 else set()
        path.append(tag)
        if tag == "preimage" and self._in_first_resolution():
            self.classes.append([])

    def _end(self, _tag: str) -> None:
        if self.path[-2:] == _IN_BLOCK[:2]:
            self.designs[-1].blocks = RaggedBlocks(np.array(self.points, np.int32), np.array(self.sizes, np.int32))
        if self.path[-1] not in ("z", "n", "note"):
            self._require_no_text()
            self.path.pop()
            return
        tag, text = self.path.pop(), "".join(self.texts)
        self.texts.clear()
        if tag == "note":
            self.noted += [list(map(int, note[1].split()))] if (note := _OUR_NOTE.fullmatch(text)) else []
        elif self.path[-3:] == _IN_BLOCK:
            self.points.append(self._number(text))
            self.sizes[-1] += 1
        elif self._in_first_resolution():
            self.classes[-1].append(self._number(text))

    def _require_no_text(self) -> None:
        text = "".join(self.texts).strip()
        self.texts.clear()
        if text and "blocks" in self.path[-3:] and "block_design" in self.path[-4:]:
            raise self._refused(f"{shown(text)} stands among the blocks but is not a point in <z>")

    def _in_first_resolution(self) -> bool:
        return self.path[-4:] == _IN_CLASS and bool(self.designs) and self.resolutions == 1

    def _number(self, text: str) -> int:
        try:
            number = int(text)
        except ValueError:
            raise self._refused(f"{shown(text.strip())} in the XML is not a whole number") from None
        check_magnitude(abs(number))
        return number

    def _refused(self, reason: str) -> UnreadableFile:
        return refused(self.parser.CurrentLineNumber, reason)


def read_extrep(text: str) -> BlockFile:
    """Every design in the file, with the classes or the subdesign that the catalog's own notes mark."""
    handler = _Handler()
    try:
        handler.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise UnreadableFile(f"the XML is not well formed: {error}") from None
    if not (designs := handler.designs):
        raise UnreadableFile("the XML holds no block_design element; export the blocks as text, one a line")
    if len(designs) == 1 and len(handler.noted) == 1:
        designs[0].subdesign = handler.noted[0]
    elif len(designs) == 1 and handler.noted:
        designs[0].classes = handler.noted
    notes = [f"these elements were not read: {', '.join(sorted(handler.unread))}"] if handler.unread else []
    return BlockFile("extrep", designs, notes)


def _refuse_entities(*_declaration: object) -> None:
    raise UnreadableFile("the XML declares entities, which the external representation does not use")
