"""Proofs that no S(t,{k,k+1},v) exists, computed from the parameters. They allow for designs with one block size."""

from itertools import groupby
from math import comb, gcd

from catalog.designs.parameters import Parameters
from catalog.theorems.refutations import (
    Counts,
    Refutation,
    by_few_blocks,
    by_plane,
    large_degrees,
    possible_counts,
    published_search,
    refute,
    small_degree,
)

# Past these no argument is tried: the numbers would be too long to read.
_LARGEST_T = 20
_MOST_CASES = 200


def why_impossible(parameters: Parameters) -> str | None:
    """An argument in whole sentences, or None if the catalog knows none. It needs 2 <= t <= k and v > k+1.

    >>> why_impossible(Parameters(2, 4, 50))
    'A block holds 6 or 10 pairs, so the number of pairs must be a multiple of 2, but 50 points have 1,225.'
    >>> why_impossible(Parameters(2, 4, 52)) is None
    True
    """
    t, k, v = parameters
    if t > _LARGEST_T:
        return None
    if argument := _by_divisibility(t, k, v):
        return argument
    if t == 2:
        return _by_counting(k, v)
    derived = Parameters(t - 1, k - 1, v - 1)
    if argument := why_impossible(derived):
        return f"The blocks through a point, less that point, would be an {derived.notation}. {argument}"
    return None


def why_impossible_plain(t: int, k: int, v: int) -> str | None:
    """The same for an S(t,k,v). It needs 2 <= t <= k < v."""
    if t > _LARGEST_T:
        return None
    if argument := why_indivisible(t, k, v):
        return argument
    size, points = k - t + 2, v - t + 2
    counts = Counts(size, points, comb(points, 2) // comb(size, 2), 0)
    if refutation := by_few_blocks(counts) or by_plane(counts):
        return f"{_derived(t, k, v, t - 2)}With {counts.small:,} blocks on {points:,} points, {refutation.cause}."
    for removed in range(t - 1):
        if search := published_search(t - removed, k - removed, v - removed):
            return f"{_derived(t, k, v, removed)}An {search}."
    return None


def why_indivisible(t: int, k: int, v: int) -> str | None:
    """The condition of divisibility that an S(t,k,v) would break, if there is one."""
    for size in reversed(range(t)):
        subsets, per_block = comb(v - size, t - size), comb(k - size, t - size)
        if subsets % per_block:
            subject = {0: "There would be", 1: "Each point would lie in"}.get(size, f"Any {size} points would lie in")
            return f"{subject} {subsets}/{per_block} blocks, which is no whole number."
    return None


def _derived(t: int, k: int, v: int, removed: int) -> str:
    system = f"S({t - removed},{k - removed},{v - removed})"
    return f"The blocks through {removed} of the points, less those, would be an {system}. " if removed else ""


def _by_divisibility(t: int, k: int, v: int) -> str | None:
    small, large, subsets = comb(k, t), comb(k + 1, t), comb(v, t)
    if subsets % gcd(small, large) == 0:
        return None
    name = {2: "pairs", 3: "triples"}.get(t, f"{t}-subsets")
    return (
        f"A block holds {small:,} or {large:,} {name}, so the number of {name} must be a multiple of "
        f"{gcd(small, large):,}, but {v:,} points have {subsets:,}."
    )


def _by_counting(k: int, v: int) -> str | None:
    degrees = large_degrees(k, v)
    points = (
        f"Let a and b count the blocks of sizes {k} and {k + 1} through a point, so that {k - 1}a + {k}b = {v - 1:,}. "
        f"The point is joined to each point of a block that misses it, so a + b ≥ {k}."
    )
    if not degrees:
        return f"{points} No whole numbers a, b ≥ 0 meet both conditions."
    cases: list[tuple[Counts, Refutation]] = []
    for counts in possible_counts(k, v, degrees):
        refutation = refute(counts)
        if refutation is None or len(cases) == _MOST_CASES:
            return None
        cases.append((counts, refutation))
    types = " or ".join(f"({small_degree(k, v, b)}, {b})" for b in degrees)
    total = f"{v * degrees[0]:,}" + (f" to {v * degrees[-1]:,}" if len(degrees) > 1 else "")
    blocks = (
        f"So (a, b) is {types}. With S small and L large blocks, counting pairs gives "
        f"{comb(k, 2)}S + {comb(k + 1, 2)}L = {comb(v, 2):,}, and the sum of b over the points, {total}, is {k + 1}L."
    )
    if not cases:
        return f"{points} {blocks} No whole numbers S, L ≥ 0 meet both conditions."
    runs = (list(run) for _, run in groupby(cases, key=lambda case: case[1].cause))
    return " ".join([points, blocks, f"That leaves L = {_listed(cases, 'or')}.", *map(_sentence, runs)])


def _listed(cases: list[tuple[Counts, Refutation]], conjunction: str) -> str:
    numbers = [str(counts.large) for counts, _ in cases]
    if len(numbers) > 4:
        return f"{numbers[0]}, {numbers[1]}, …, {numbers[-1]}"
    return f"{', '.join(numbers[:-1])} {conjunction} {numbers[-1]}" if numbers[1:] else numbers[0]


def _sentence(run: list[tuple[Counts, Refutation]]) -> str:
    counts, (cause, detail) = run[0]
    example = f"for L = {counts.large}, " if len(run) > 1 else ""
    return f"With L = {_listed(run, 'or')}, {cause}{f' ({example}{detail})' if detail else ''}."
