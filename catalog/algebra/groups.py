"""Finite abelian groups Z_m1 x ... x Z_mj. An element is the integer with those digits, the first lowest."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.algebra.primes import prime_power

Integers = NDArray[np.integer[Any]]


def additive_moduli(q: int) -> tuple[int, ...]:
    """The additive group of GF(q) when q is a prime power, else Z_q."""
    p, e = prime_power(q) or (q, 1)
    return (p,) * e


def translates(moduli: Sequence[int], elements: Integers, dtype: type[np.signedinteger[Any]]) -> Integers:
    """The table whose row s is `elements + s`, for each s in the group. `dtype` must hold the group's order.

    >>> translates((2, 3), np.array([1, 4]), np.int16).tolist()
    [[1, 4], [0, 5], [3, 0], [2, 1], [5, 2], [4, 3]]
    """
    table: Integers = np.zeros((1, elements.size), dtype=dtype)
    for modulus in moduli:
        place = len(table)
        # Subtracting the modulus first keeps the sums inside a narrow dtype, and is much quicker than `%`.
        digits = np.arange(-modulus, 0, dtype=dtype)[:, None] + (elements.ravel() // place % modulus).astype(dtype)
        digits += (digits < 0) * dtype(modulus)
        table = (digits[:, None] * dtype(place) + table).reshape(-1, elements.size) if place > 1 else digits
    return table.reshape(-1, *elements.shape)
