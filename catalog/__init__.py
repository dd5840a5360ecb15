"""Steiner designs S(t,{k,k+1},v) for two-stage group testing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from catalog.designs.parameters import parse_label

if TYPE_CHECKING:
    from catalog.designs.design import BaseDesign, Design

__all__ = ["construct", "construct_base"]

# The constructions load late, so that commands which build nothing start without NumPy.


def construct(label: str) -> Design:
    """Build and verify the design with this label.

    >>> design = construct("S2-3-10")
    >>> design.t, design.k, design.v, len(design.blocks)
    (2, 3, 10, 12)
    """
    from catalog.constructions.building import build_design

    return build_design(parse_label(label))


def construct_base(label: str) -> BaseDesign:
    """Build and verify the Steiner system on v-1 points that the labelled design extends.

    >>> construct_base("S2-3-10").classes.shape
    (4, 3, 3)
    """
    from catalog.constructions.building import build_base

    return build_base(parse_label(label))
