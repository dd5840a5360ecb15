"""The six block-file formats, each as a stream of bytes."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from catalog.designs.design import BaseDesign, Design, Points, blocks_through_each_point
from catalog.designs.parameters import Parameters, slug_of
from catalog.formats.block_lines import RowWriter, text_chunks

AnyDesign = Design | BaseDesign

EXTREP_NAMESPACE = "http://designtheory.org/xml-namespace"


def design_chunks(design: AnyDesign, format_name: str) -> Iterator[bytes]:
    """A design's file in one of `limits.FORMATS`."""
    return _WRITERS[format_name](design)


def _txt(design: AnyDesign) -> Iterator[bytes]:
    return text_chunks(design.parts, design.v)


def _csv(design: AnyDesign) -> Iterator[bytes]:
    return RowWriter(design.v, separator=",").chunks(design.parts)


def _matrix(design: AnyDesign) -> Iterator[bytes]:
    """One row a point and one column a block."""
    blank = np.frombuffer((b"0 " * len(design.blocks))[:-1] + b"\n", dtype=np.uint8)
    incidences = [blocks_through_each_point(part, design.v) for part in design.parts]
    for point in range(design.v):
        line = blank.copy()
        cells = line[::2]
        for part, blocks in zip(design.parts, incidences, strict=True):
            cells[blocks[point]] = ord("1")
            cells = cells[len(part) :]
        yield line.tobytes()


def _json(design: AnyDesign) -> Iterator[bytes]:
    head: dict[str, object] = {"t": design.t, "k": design.k, "v": design.v}
    if isinstance(design, BaseDesign):
        head = {"base_of": _label(design), **head, "resolved": design.resolved, "cyclic": design.cyclic}
    else:
        head = {"label": design.label, **head}
    rows = RowWriter(design.v, "[", ",", "],\n")
    yield json.dumps(head)[:-1].encode() + b',\n"blocks": '
    yield from _bracketed(rows.chunks(design.parts))
    if design.classes is not None:
        yield b',\n"classes": '
        yield from _bracketed(b"".join(_bracketed(rows.chunks([blocks]))) + b",\n" for blocks in design.classes)
    elif isinstance(design, BaseDesign):
        yield b',\n"parallel_class": ' if design.t == 2 else b',\n"subdesign": '
        yield from _bracketed(rows.chunks([design.parts[0][: design.subdesign_size]]))
    yield b"}\n"


def _bracketed(items: Iterable[bytes]) -> Iterator[bytes]:
    """A list, from pieces that each end in a comma and a line break."""
    pending = b"[\n"
    for item in items:
        yield pending
        pending = item
    yield pending.removesuffix(b",\n") + b"\n]"


def _label(design: AnyDesign) -> str:
    return design.label if isinstance(design, Design) else Parameters(design.t, design.k, design.v + 1).label


def _with_marks(design: AnyDesign) -> BaseDesign | None:
    """The same blocks with their classes or subdesign, if they have any to write."""
    return design if isinstance(design, BaseDesign) else design.resolution


def _gap(design: AnyDesign) -> Iterator[bytes]:
    """The DESIGN package needs the blocks in lexicographic order, whatever their sizes."""
    title = f"The base design of {_label(design)}" if isinstance(design, BaseDesign) else design.label
    yield f"# {title}\nD := rec(isBlockDesign := true, v := {design.v},\nblocks := ".encode()
    table = _padded(design.parts)
    order = _lexicographic_order(table)
    rows = RowWriter(design.v, "[", ",", "],\n")
    yield from _bracketed(rows.ragged_chunks(table[order]))
    if marked := _with_marks(design):
        name = "parallelClasses" if design.t == 2 else "subdesigns"
        yield f",\n{name} := ".encode()
        lists = (json.dumps((group + 1).tolist(), separators=(",", ":")) for group in _marked_groups(marked, order))
        yield from _bracketed(f"{numbers},\n".encode() for numbers in lists)
    yield b");;\n"


def _padded(parts: Sequence[Points]) -> Points:
    width = max(part.shape[1] for part in parts)
    return np.vstack([np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=-1) for part in parts])


def _lexicographic_order(rows: Points) -> NDArray[np.intp]:
    return np.lexsort(rows.T[::-1])


def _marked_groups(base: BaseDesign, order: NDArray[np.intp]) -> NDArray[np.intp]:
    """Where the blocks of each class, or of the one subdesign, are after reordering; one row a group."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    groups = np.sort(places[: None if base.resolved else base.subdesign_size].reshape(-1, base.subdesign_size))
    return groups[groups[:, 0].argsort()]


def _extrep(design: AnyDesign) -> Iterator[bytes]:
    """The format numbers from 0, and orders blocks by size and then lexicographically."""
    # An XML id has no brackets or commas.
    name = f"{_label(design)}-base" if isinstance(design, BaseDesign) else slug_of(design.label)
    parts = sorted(design.parts, key=lambda part: part.shape[1])
    orders = list(map(_lexicographic_order, parts))
    yield (
        f'<?xml version="1.0"?>\n<list_of_designs xmlns="{EXTREP_NAMESPACE}" dtrs_protocol="2.0" '
        'design_type="block_design" pairwise_nonisomorphic="true" no_designs="1">\n'
    ).encode()
    resolution: Iterable[bytes] = ()
    marked = _with_marks(design)
    if marked and marked.resolved and marked.t == 2:
        resolution = _extrep_resolution(_marked_groups(marked, orders[0]))
    elif marked:
        yield from _extrep_notes(marked, _marked_groups(marked, orders[0]))
    yield (
        f'<designs>\n<block_design id="{name}" v="{design.v}" b="{len(design.blocks)}">\n<blocks ordered="true">\n'
    ).encode()
    rows = RowWriter(design.v, "<block><z>", "</z><z>", "</z></block>\n", first=0)
    yield from rows.chunks(part[order] for part, order in zip(parts, orders, strict=True))
    yield b"</blocks>\n"
    yield from resolution
    yield b"</block_design>\n</designs>\n</list_of_designs>\n"


def _extrep_resolution(classes: NDArray[np.intp]) -> Iterator[bytes]:
    yield (
        '<resolutions pairwise_nonisomorphic="true" all_classes_represented="unknown">\n<resolution>\n'
        f'<function_on_indices domain="blocks" n="{classes.size}" ordered="true" title="resolution">\n'
    ).encode()
    for number, blocks in enumerate(classes):
        members = "".join(f"<z>{block}</z>" for block in blocks.tolist())
        yield f"<map><preimage>{members}</preimage><image><z>{number}</z></image></map>\n".encode()
    yield b"</function_on_indices>\n</resolution>\n</resolutions>\n"


def _extrep_notes(base: BaseDesign, groups: NDArray[np.intp]) -> Iterator[bytes]:
    """The format has no element for one class, or for classes that are not parallel classes.

    The notes stand before the designs, because SageMath drops a design that has `info` inside it.
    """
    name = "a parallel class" if base.t == 2 else f"an S({base.t - 1},{base.k},{base.v})"
    yield b"<info><software>steiner-catalog</software>"
    for blocks in groups:
        yield f"<note>These blocks are {name}: {' '.join(map(str, blocks.tolist()))}</note>".encode()
    yield b"</info>\n"


_WRITERS: dict[str, Callable[[AnyDesign], Iterator[bytes]]] = {
    "txt": _txt,
    "json": _json,
    "csv": _csv,
    "matrix": _matrix,
    "gap": _gap,
    "extrep": _extrep,
}
