"""Choosing how to pool a screening. Here blocks are samples and points are pools.

The plan is the best that this search finds. Theorem 1 is about another reading of the designs, and does not make it
optimal.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from catalog.designs.parameters import Parameters
from catalog.errors import BadInput
from catalog.screening.candidates import Candidate, Family, rank_candidates
from catalog.screening.expectation import Expectation, Spread, default_runs, expected_tests
from catalog.screening.matrix import PoolMatrix
from catalog.screening.overlaps import surely_resolved
from catalog.screening.request import Request
from catalog.screening.schemes import Scheme, Source, build_source, design_scheme, simple_schemes

# Separate random streams: the lowest of several noisy figures is too low, so the reported one is measured afresh.
_LAYING_OUT, _CHOOSING, _REPORTING = range(3)
# Candidates whose formula is within this factor of the best figure so far are laid out and measured.
_FORMULA_ERROR = 1.015
_TRIES_PER_FAMILY = 3
_MOST_MISSES = 3
_CHOOSING_SHARE = 5
_MOST_MEASURED = 8
# Blocks of a design that is built only if it may win, and not just to be shown beside the winner.
_SLOW_TO_BUILD = 1_000_000
_SAMPLES_LAID_OUT = 30_000


@dataclass(frozen=True)
class Plan:
    """The scheme with the fewest expected tests, its measured cost, and the best scheme of each other kind."""

    request: Request
    scheme: Scheme
    expectation: Expectation
    surely_resolved: int
    alternatives: tuple[Scheme, ...]

    @property
    def matrix(self) -> PoolMatrix:
        return self.scheme.matrix

    @property
    def expected_tests(self) -> float:
        return self.expectation.tests


def plan_screening(
    samples: int,
    prevalence: float,
    *,
    max_pool_size: int | None = None,
    max_pools_per_sample: int | None = None,
    min_resolved: int = 0,
    seed: int = 0,
) -> Plan:
    """The best of a catalog design, the square array, Dorfman's scheme and individual testing, within the limits.

    >>> plan_screening(50, 0.4).scheme.name
    'individual'
    """
    request = Request(samples, prevalence, max_pool_size, max_pools_per_sample, min_resolved)
    if seed < 0:
        raise BadInput("the seed cannot be negative")
    schemes = simple_schemes(request)
    simplest = min(schemes, key=lambda scheme: scheme.expected_tests)
    designs = _measured_designs(request, simplest.expected_tests, seed)
    design = min(designs, key=lambda scheme: scheme.expected_tests, default=None)
    # The margin keeps rounding from preferring a design that is only as good.
    chosen = design if design and design.expected_tests < simplest.expected_tests - 1e-9 else simplest
    expectation = _report(chosen, prevalence, seed)
    others = [scheme for scheme in (*schemes, design) if scheme is not None and scheme is not chosen]
    chosen = chosen._replace(expected_tests=expectation.tests)
    return Plan(request, chosen, expectation, surely_resolved(chosen.matrix), tuple(others))


def _measured_designs(request: Request, to_beat: float, seed: int) -> Iterator[Scheme]:
    """Lay out the leading candidates, and measure them all on the same runs."""
    rng = np.random.default_rng((seed, _LAYING_OUT))
    runs = default_runs(request.samples, request.prevalence) // _CHOOSING_SHARE
    most = min(max(_SAMPLES_LAID_OUT // request.samples, 2), _MOST_MEASURED)
    sources: dict[Parameters, Source] = {}
    measured: Counter[Family] = Counter()
    misses: Counter[Family] = Counter()
    for candidate in rank_candidates(request):
        if measured.total() >= most or (measured and candidate.estimate > to_beat * _FORMULA_ERROR):
            return
        # A whole base design seldom fails to balance, so it is tried even where subsets of points have failed.
        gave_up = misses[candidate.family] >= _MOST_MISSES and candidate.points < candidate.order
        if gave_up or measured[candidate.family] >= min(most - 1, _TRIES_PER_FAMILY):
            continue
        if candidate.estimate > to_beat and candidate.family.blocks(candidate.order) > _SLOW_TO_BUILD:
            continue
        if candidate.parameters not in sources:
            sources[candidate.parameters] = build_source(candidate)
        scheme = design_scheme(candidate, sources[candidate.parameters], request.samples, rng)
        if scheme is None or not _is_usable(scheme.matrix, candidate, request):
            misses[candidate.family] += 1
            continue
        measured[candidate.family] += 1
        tests = expected_tests(scheme.matrix, request.prevalence, runs, (seed, _CHOOSING)).tests
        to_beat = min(to_beat, tests)
        yield scheme._replace(expected_tests=tests)


def _is_usable(matrix: PoolMatrix, candidate: Candidate, request: Request) -> bool:
    """Whether no pool is empty or over the limit, and the pools of each batch differ by at most one sample."""
    sizes = matrix.pool_sizes.reshape(candidate.batches, -1)
    return bool(sizes.min() >= 1 and sizes.max() <= request.pool_size_limit and np.ptp(sizes, axis=1).max() <= 1)


def _report(scheme: Scheme, prevalence: float, seed: int) -> Expectation:
    exact = scheme.expected_tests
    if scheme.name == "individual":
        return Expectation(exact, (exact, exact), 0, Spread(0.0, 0.0, 1.0, 0, 0, 0))
    measured = expected_tests(scheme.matrix, prevalence, seed=(seed, _REPORTING))
    if scheme.name == "design":
        return measured
    return Expectation(exact, (exact, exact), 0, measured.retests._replace(mean=exact - scheme.matrix.pools))
