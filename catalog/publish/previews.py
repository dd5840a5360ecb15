"""What a design's page shows of its blocks."""

from typing import TypedDict

from catalog.designs.design import Design

_SHOWN_BLOCKS = 6
# Past these, the dots of the incidence picture run together.
_PICTURE_POINTS = 82
_PICTURE_BLOCKS = 210


class Preview(TypedDict):
    """For each block size, in file order: the first blocks, and an SVG path with a dot for each incidence."""

    blocks: list[list[list[int]]]
    dots: list[str] | None


def preview(design: Design) -> Preview:
    """The first blocks of each size and, where it is legible, the incidence picture."""
    legible = design.v <= _PICTURE_POINTS and len(design.blocks) <= _PICTURE_BLOCKS
    first = [(part[:_SHOWN_BLOCKS] + 1).tolist() for part in design.parts]
    return {"blocks": first, "dots": _dots(design) if legible else None}


def _dots(design: Design) -> list[str]:
    paths, start = [], 1
    for part in design.parts:
        columns = enumerate(part.tolist(), start)
        paths.append("".join(f"M{x} {point + 1}h0" for x, block in columns for point in block))
        start += len(part)
    return paths
