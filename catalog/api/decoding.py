"""`catalog.decode`: a laboratory's files to the calls."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from catalog.errors import BadInput
from catalog.screening.files.options import File, each, each_path, file_options
from catalog.screening.files.results import ResultOptions
from catalog.screening.prevalence import parse_prevalence
from catalog.screening.run_record import DecodedRun
from catalog.screening.workflow.model_choice import ModelOptions
from catalog.screening.workflow.results_to_calls import decode_run

Names = str | Sequence[str]


def decode(
    design: File,
    results: File | Sequence[File] = (),
    retests: File | Sequence[File] = (),
    *,
    positive: str | Iterable[str | int] | None = None,
    ct_cutoff: float | None = None,
    retest_ct_cutoff: float | None = None,
    column: str | None = None,
    retest_column: str | None = None,
    control: Names = (),
    positive_control: Names = (),
    negative_control: Names = (),
    target: Names = (),
    internal_control: Names = (),
    sensitivity: float | None = None,
    specificity: float | None = None,
    prevalence: float | str | None = None,
    first_pool: int | None = None,
    layout: str | None = None,
    edited: bool = False,
    output: File | None = None,
    replace: bool = False,
    note: Callable[[str], None] | None = None,
    **reading: Names | int | None,
) -> DecodedRun:
    r"""Call each sample of a pool sheet positive, negative or to be retested; with `retests`, make the final calls.

    This is `catalog decode`, and each keyword is the option of that name. Give the pools' `results` as files, or list
    the `positive` pools. `reading` takes the options that say how to read a file, such as `sheet` and `name_column`.
    `note` gets each remark as it arises. A file that can be read in several ways raises `Question`.

    >>> import catalog, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     design, results = pathlib.Path(folder, "design.csv"), pathlib.Path(folder, "run.csv")
    ...     _ = design.write_text("pool,sample\n1,ash\n1,elm\n2,fir\n2,oak\n")
    ...     _ = results.write_text("Well,Sample,Cq\nA1,Pool 1,Undetermined\nA2,Pool 2,27.4\nA3,NTC,Undetermined\n")
    ...     run = catalog.decode(design, results, ct_cutoff=38)
    >>> run.negative, run.retest
    (['ash', 'elm'], ['fir', 'oak'])
    >>> run.pools[1].value, run.controls[0].state
    ('27.4', 'passed')
    """
    if (positive is None) != bool(results):
        raise BadInput("give either --positive LIST or --results FILE")
    if positive is not None and not isinstance(positive, str):
        positive = ",".join(map(str, positive)) or "none"

    def hints(cutoff: float | None, heading: str | None, first: int | None) -> ResultOptions:
        names = each(control), each(target), each(internal_control)
        positives, negatives = each(positive_control), each(negative_control)
        return ResultOptions(cutoff, heading, first, *names, positive_controls=positives, negative_controls=negatives)

    chance = parse_prevalence(prevalence) if isinstance(prevalence, str) else prevalence
    return decode_run(
        Path(design),
        each_path(results) if positive is None else positive,
        each_path(retests),
        None if output is None else Path(output),
        hints=hints(ct_cutoff, column, first_pool),
        retest_hints=hints(ct_cutoff if retest_ct_cutoff is None else retest_ct_cutoff, retest_column, None),
        model=ModelOptions(chance, sensitivity, specificity),
        layout=layout,
        edited=edited,
        replace=replace,
        options=file_options(note, **reading),
    )
