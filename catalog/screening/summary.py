"""A plan's figures, as `plan --json` prints them and plan.json keeps them."""

from typing import Any

from catalog.screening.bounds import entropy_bound
from catalog.screening.planner import Plan
from catalog.screening.schemes import Scheme

NOTE = (
    "This is the best plan found, and is not proved optimal. It assumes error-free tests, independent samples and no "
    "dilution, and is for research use."
)


def summarise(plan: Plan) -> dict[str, Any]:
    """Plain data. `alternatives` holds the best scheme of each other kind that the limits allow."""
    request, expectation, matrix = plan.request, plan.expectation, plan.matrix
    return {
        "samples": request.samples,
        "prevalence": request.prevalence,
        **_scheme(plan.scheme),
        "expected_tests_interval": list(expectation.interval),
        "simulated_runs": expectation.runs,
        "retests": expectation.retests._asdict(),
        "smallest_pool": int(matrix.pool_sizes.min()),
        "pools_per_sample": int(matrix.weights.max()),
        "surely_resolved": plan.surely_resolved,
        "alternatives": [_scheme(scheme) for scheme in plan.alternatives],
        "entropy_bound": entropy_bound(request.samples, request.prevalence),
        "note": NOTE,
    }


def _scheme(scheme: Scheme) -> dict[str, Any]:
    return {
        "scheme": scheme.name,
        "design": scheme.label,
        "description": scheme.description,
        "pools": scheme.matrix.pools,
        "expected_tests": scheme.expected_tests,
        "largest_pool": int(scheme.matrix.pool_sizes.max()),
        "pipetting_steps": len(scheme.matrix.sample_of),
    }
