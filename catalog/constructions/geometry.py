"""Resolvable designs from finite geometry."""

import numpy as np

from catalog.algebra.field import Elements, field
from catalog.constructions.recipe import Kind, construction
from catalog.designs.design import BaseDesign, point_dtype


@construction(
    "one-factorisation",
    title="One-factorisation",
    kind=Kind.RESOLVED,
    gives="RBIBD({n},2,1)",
    text="Put all but one of the {n} points on a circle; each class is a radius with the chords at right angles to it.",
    references=("bjl",),
)
def one_factorisation(*, k: int, n: int) -> BaseDesign:
    circle = np.tile(np.arange(n - 1, dtype=point_dtype(n)), 2)
    windows = np.lib.stride_tricks.sliding_window_view(circle, n // 2)
    pairs = np.stack([windows[: n - 1], windows[n // 2 : n // 2 + n - 1, ::-1]], axis=2)
    pairs[:, 0, 1] = n - 1
    return BaseDesign(2, k, n, pairs.reshape(-1, 2), resolved=True)


def _digits(numbers: Elements, q: int, e: int) -> Elements:
    return numbers[:, None] // q ** np.arange(e) % q


@construction(
    "affine-geometry",
    title="Affine geometry",
    kind=Kind.RESOLVED,
    gives="RBIBD({n},{k},1)",
    text="Take the lines of AG({e},{k}); parallel lines form a class.",
    references=("bjl",),
)
def affine_geometry(*, k: int, n: int, e: int) -> BaseDesign:
    """Point x has the base-k digits of x as its coordinates, so the first class is the runs of k points."""
    gf, scalars, dtype = field(k), np.arange(k), point_dtype(n)
    sums, products = gf.add(scalars[:, None], scalars).astype(dtype), gf.mul(scalars[:, None], scalars)
    classes = []
    for lead in range(e):
        # Directions whose last non-zero coordinate is a 1 at `lead`; each line has one point with a 0 there.
        steps = products[_digits(np.arange(k**lead, 2 * k**lead), k, e)]
        starts = np.insert(_digits(np.arange(n // k), k, e - 1), lead, 0, axis=1)
        lines = np.zeros((len(steps), n // k, k), dtype=dtype)
        for i in range(e):
            lines += sums[starts[None, :, i, None], steps[:, None, i]] * dtype(k**i)
        classes.append(lines.reshape(-1, k))
    return BaseDesign(2, k, n, np.vstack(classes), resolved=True)
