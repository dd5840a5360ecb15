"""From a laboratory's samples to the sheets of a screening."""

from collections.abc import Callable, Sequence
from inspect import signature
from numbers import Integral
from pathlib import Path
from typing import Any

from catalog.progress import Progress, no_progress
from catalog.screening.files.options import File, each_path, file_options
from catalog.screening.planner import plan_screening
from catalog.screening.plates import parse_control_wells
from catalog.screening.workflow.manifest_to_plan import plan_files


def plan_sheets(
    samples: int | File | Sequence[File],
    prevalence: float,
    output: File | None = None,
    *,
    plate: int = 96,
    control_wells: str = "",
    volume: float | None = None,
    pool_sheet: bool = True,
    replace: bool = False,
    column: str | None = None,
    note: Callable[[str], None] | None = None,
    progress: Progress = no_progress,
    **options: Any,
) -> dict[str, Any]:
    """Do what `catalog plan` does, for a number of samples or those of some manifests; return what plan.json holds.

    The sheets go into the folder `output`. Each keyword is the command's option of that name; `options` are those
    of `catalog.plan` and those that say how to read a manifest.
    `note` is told how each file was read, and each warning.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     summary = plan_sheets(20, 0.06, folder, max_pools_per_sample=1, volume=25, control_wells="A1=negative")
    ...     print(*Path(folder, "pipetting.csv").read_text().splitlines()[:2], sep="\\n")
    sample,from_plate,from_well,pool,to_plate,to_well,volume_ul
    1,1,A1,Pool 1,1,A2,25
    >>> summary["pools"], summary["volumes"]["largest_pool"]
    (4, 125)
    """
    limit_names = (*signature(plan_screening).parameters, "ct_column")
    limits = {name: options.pop(name) for name in limit_names if name in options}
    return plan_files(
        int(samples) if isinstance(samples, int | Integral) else each_path(samples),
        prevalence,
        None if output is None else Path(output),
        limits=limits,
        column=column,
        wells=plate,
        control_wells=parse_control_wells(control_wells),
        volume=volume,
        pool_sheet=pool_sheet,
        replace=replace,
        options=file_options(note, **options),
        progress=progress,
    )
