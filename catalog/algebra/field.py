"""Finite fields with NumPy arithmetic.

An element of GF(p^e) is the integer whose base-p digits are its coefficients in 1, x, ..., x^(e-1). The modulus is the
first primitive polynomial in a fixed order. Stored starters and released blocks depend on that order.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from catalog.algebra.primes import factorise, prime_power, primitive_root

Elements = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Field:
    """GF(q), q = p^e. `exp[i]` is the i-th power of the primitive element and `log` its inverse, with `log[0] = -1`.

    Operations take integers or arrays, and broadcast.

    >>> gf = field(4)
    >>> int(gf.mul(2, 2)), int(gf.add(2, 3))
    (3, 1)
    """

    q: int
    p: int
    e: int
    exp: Elements
    log: Elements

    def add(self, a: ArrayLike, b: ArrayLike) -> Elements:
        return self._combine(_elements(a), _elements(b), 1)

    def sub(self, a: ArrayLike, b: ArrayLike) -> Elements:
        return self._combine(_elements(a), _elements(b), -1)

    def neg(self, a: ArrayLike) -> Elements:
        return self.sub(0, a)

    def mul(self, a: ArrayLike, b: ArrayLike) -> Elements:
        x, y = _elements(a), _elements(b)
        return np.where((x == 0) | (y == 0), 0, self.exp[(self.log[x] + self.log[y]) % (self.q - 1)])

    def power(self, a: ArrayLike, n: int) -> Elements:
        """a^n. A negative n inverts, and 0 goes to 0 unless n is 0."""
        x = _elements(a)
        return np.where(x == 0, int(n == 0), self.exp[self.log[x] * (n % (self.q - 1)) % (self.q - 1)])

    def _combine(self, a: Elements, b: Elements, sign: int) -> Elements:
        if self.p == 2:
            return a ^ b
        total = (a + sign * b) % self.p
        for i in range(1, self.e):
            place = self.p**i
            total = total + (a // place + sign * (b // place)) % self.p * place
        return total


def _elements(a: ArrayLike) -> Elements:
    return np.asarray(a, dtype=np.int64)


@lru_cache(maxsize=64)
def field(q: int) -> Field:
    """The field of order q."""
    split = prime_power(q)
    if split is None:
        raise ValueError(f"{q} is not a prime power")
    p, e = split
    step = _generator_matrix(p, e)
    powers = np.eye(1, e, dtype=np.int64)
    while len(powers) < q - 1:
        powers = np.vstack([powers, powers @ step % p])
        step = step @ step % p
    exp = powers[: q - 1] @ p ** np.arange(e, dtype=np.int64)
    log = np.full(q, -1, dtype=np.int64)
    log[exp] = np.arange(q - 1)
    exp.flags.writeable = log.flags.writeable = False
    return Field(q, p, e, exp, log)


def _generator_matrix(p: int, e: int) -> Elements:
    """Multiplication by the primitive element, as a matrix over GF(p) acting on rows of coefficients."""
    if e == 1:
        return _elements([[primitive_root(p)]])
    order = p**e - 1
    companion = np.eye(e, k=1, dtype=np.int64)
    for top in range(p + 1, p**e):
        companion[-1] = [top // p**i % p for i in range(e)]
        if _is_identity(companion, order, p) and not any(
            _is_identity(companion, order // r, p) for r, _ in factorise(order)
        ):
            return companion
    raise ArithmeticError(f"no primitive polynomial of degree {e} over GF({p})")


def _is_identity(matrix: Elements, exponent: int, p: int) -> bool:
    """Whether matrix^exponent is the identity modulo p."""
    identity = result = np.eye(len(matrix), dtype=np.int64)
    for bit in bin(exponent)[2:]:
        result = result @ result % p
        if bit == "1":
            result = result @ matrix % p
    return np.array_equal(result, identity)
