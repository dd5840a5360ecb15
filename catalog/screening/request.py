"""What a laboratory asks the planner for."""

from dataclasses import dataclass

from catalog.errors import BadInput
from catalog.screening.prevalence import check_prevalence

MAX_PLAN_SAMPLES = 200_000


@dataclass(frozen=True)
class Request:
    """A number of samples, their prevalence and the limits. `min_resolved` positives must never need a retest."""

    samples: int
    prevalence: float
    max_pool_size: int | None = None
    max_pools_per_sample: int | None = None
    min_resolved: int = 0

    def __post_init__(self) -> None:
        check_prevalence(self.prevalence)
        if self.samples < 1:
            raise BadInput("a plan needs at least 1 sample")
        if self.samples > MAX_PLAN_SAMPLES:
            raise BadInput(f"a plan takes at most {MAX_PLAN_SAMPLES:,} samples; split them into several screenings")
        if self.max_pool_size is not None and self.max_pool_size < 1:
            raise BadInput("the largest pool size must be at least 1")
        if self.max_pools_per_sample is not None and self.max_pools_per_sample < 1:
            raise BadInput("the most pools per sample must be at least 1")
        if self.min_resolved < 0:
            raise BadInput("the number of positives to resolve cannot be negative")

    @property
    def pool_size_limit(self) -> int:
        return min(self.max_pool_size or self.samples, self.samples)

    @property
    def weight_limit(self) -> int:
        return self.max_pools_per_sample or MAX_PLAN_SAMPLES
