"""Laying out each way of pooling as a test matrix."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from catalog.constructions.building import build_base, build_design
from catalog.designs.design import Points
from catalog.screening import costs, parts
from catalog.screening.candidates import Candidate
from catalog.screening.matrix import PoolMatrix
from catalog.screening.request import Request
from catalog.screening.wording import counted


class Scheme(NamedTuple):
    """A way of pooling: `individual`, `dorfman`, `array` or `design`, the last with its catalog label."""

    name: str
    description: str
    matrix: PoolMatrix
    expected_tests: float
    label: str | None = None


class Source(NamedTuple):
    """The verified blocks that candidates are cut from, and their parallel classes if they have them."""

    blocks: Points
    classes: Points | None


def simple_schemes(request: Request) -> list[Scheme]:
    """Individual testing, and Dorfman's scheme and the square array where the limits allow them, with exact costs."""
    samples, prevalence, limit = request.samples, request.prevalence, request.pool_size_limit
    alone = PoolMatrix.from_pairs(samples, samples, np.arange(samples), np.arange(samples))
    schemes = [Scheme("individual", "each sample tested alone", alone, float(samples))]
    if limit >= 2 and request.min_resolved == 0:
        split = costs.best_dorfman(samples, prevalence, limit)
        matrix = _batches(split.batches, lambda size: PoolMatrix.from_rows(np.ones((1, size))))
        description = f"{counted(matrix.pools, 'pool')} of up to {split.batches[0][0]}, each sample in one"
        schemes.append(Scheme("dorfman", description, matrix, split.expected_tests))
    if limit >= 2 and samples >= 4 and request.weight_limit >= 2 and request.min_resolved <= 1:
        split = costs.best_arrays(samples, prevalence, limit)
        largest, grids = split.batches[0][0], sum(count for _, count in split.batches)
        width = costs.grid_width(largest)
        description = f"rows and columns of {counted(grids, 'grid')} of up to {-(-largest // width)} x {width}"
        schemes.append(Scheme("array", description, _batches(split.batches, _grid), split.expected_tests))
    return schemes


def build_source(candidate: Candidate) -> Source:
    """Build and verify the design, and keep the blocks as they are without the added point."""
    if candidate.family.t == 2:
        base = build_base(candidate.parameters)
        return Source(base.parts[0], base.classes)
    if candidate.family.t == 3:
        return Source(build_base(candidate.parameters).parts[0], None)
    return Source(build_design(candidate.parameters).large, None)


def design_scheme(candidate: Candidate, source: Source, samples: int, rng: np.random.Generator) -> Scheme | None:
    """The candidate's layout, with its cost by formula; None if the points drawn hold too few blocks."""
    family, points = candidate.family, candidate.points
    size, larger = divmod(samples, candidate.batches)
    classes = source.classes if points == candidate.order else None
    blocks = source.blocks
    if points < candidate.order:
        blocks = parts.restrict(blocks, candidate.order, points, family.weight, rng)
    share = (size + (larger > 0)) * family.weight // points
    if len(blocks) < size + (larger > 0) or (points < candidate.order and _thinnest(blocks, points) < share):
        return None

    def batch(count: int) -> PoolMatrix:
        if classes is not None:
            return PoolMatrix.from_blocks(points, [parts.take_classes(classes, count, rng)])
        return PoolMatrix.from_blocks(points, [parts.take_evenly(blocks, points, family.t, count, rng)])

    matrix = _batches(((size + 1, larger), (size, candidate.batches - larger)), batch)
    description = f"{size + (larger > 0):,} blocks of {candidate.parameters.notation} on {points:,} of its points"
    if candidate.batches > 1:
        description = f"{candidate.batches:,} batches, each up to {description}"
    return Scheme("design", description, matrix, candidate.estimate, candidate.parameters.label)


def _batches(batches: tuple[tuple[int, int], ...], lay_out: Callable[[int], PoolMatrix]) -> PoolMatrix:
    return PoolMatrix.side_by_side([matrix for size, count in batches if count for matrix in [lay_out(size)] * count])


def _thinnest(blocks: Points, points: int) -> int:
    """The fewest blocks through one point."""
    return int(np.sum([np.bincount(column, minlength=points) for column in blocks.T], axis=0).min())


def _grid(samples: int) -> PoolMatrix:
    if samples < 3:
        return PoolMatrix.from_rows(np.eye(samples))
    width = costs.grid_width(samples)
    rows, columns = np.divmod(np.arange(samples), width)
    height = int(rows[-1]) + 1
    return PoolMatrix.from_blocks(height + width, [np.stack([rows, height + columns], axis=1)])
