"""Reading the results of stage 1, one for each pool, and of stage 2, for each retested sample.

A file goes through the same steps in any form. Its table is chosen (`sections`), and turned into a row for each result
(`plate_grids`, `single_lines`). Options that are not given are proposed (`detection`), the table is read as they say
(`row_tables`), and nothing that was left out may look like data (`audit`). Each entry gets its owner (`owners`), and
the valid ones count (`controls`, `validity`).
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from catalog.errors import BadInput, Choice, Question
from catalog.screening.calling import PoolSheet
from catalog.screening.files.layout import Layout
from catalog.screening.files.options import DEFAULT_OPTIONS, FileOptions, each_path, spelt_out
from catalog.screening.files.plate_grids import grid_layout
from catalog.screening.files.result_reading import audit, detection, single_lines
from catalog.screening.files.result_reading.entries import Assay, Entry
from catalog.screening.files.result_reading.entries import ResultOptions as ResultOptions
from catalog.screening.files.result_reading.meanings import check_cutoff, number_in
from catalog.screening.files.result_reading.owners import with_owners
from catalog.screening.files.result_reading.row_tables import entries_in, other_readings
from catalog.screening.files.result_reading.sections import read_section, with_verdicts
from catalog.screening.files.result_reading.subjects import Pools, Subjects
from catalog.screening.files.result_reading.validity import Run, check_repeats, judge
from catalog.screening.files.table import Table
from catalog.screening.plates import Place
from catalog.screening.run_record import ControlRecord, ResultRecord
from catalog.screening.wording import listed, quoted

NO_HINTS = ResultOptions()
_MOST_CAUSES = 3
_MEASURED = ("plate", "well", "name", "target", "result")

Paths = Path | Sequence[Path]


class Stage(NamedTuple):
    """What the files of one stage hold. `readings` has the valid ones of each pool or sample, by its name."""

    readings: dict[str, list[bool]]
    records: list[ResultRecord]
    controls: list[ControlRecord]
    assay: Assay


class InvalidResults(Question):
    """The pools or samples in `repeat` have no result that counts, unless one of the `choices` is right."""

    def __init__(self, noun: str, causes: dict[str, str], choices: Sequence[Choice] = ()) -> None:
        shown = list(dict.fromkeys(causes.values()))
        shown[_MOST_CAUSES:] = [f"and {len(shown) - _MOST_CAUSES:,} more"] if shown[_MOST_CAUSES:] else []
        advice = f"{spelt_out(choices)}; otherwise " if choices else ""
        super().__init__(f"{'; '.join(shown)}; {advice}repeat {listed(noun, [*causes])}", choices)
        self.repeat = list(causes)


def parse_positive_pools(text: str, sheet: PoolSheet, first_pool: int | None = None) -> list[bool]:
    """One result a pool, from a list such as "1,3,4". "none" means that all are negative."""
    index = Pools(sheet, first_pool)
    if not text.strip():
        raise BadInput("the list of positive pools is empty; if no pool is positive, say 'none'")
    if text.strip() == "[]":
        return [False] * len(sheet.pools)
    names: list[str] = []
    for item in re.split(r"[,;\n]", text.strip().strip("[]{}()").strip().removesuffix(",")):
        whole = item.strip()
        names += [whole] if index.knows(whole) else re.findall(r"(?i:pool\s+)?\S+", whole) or [""]
    return single_lines.positive_pools(names, index, "the positive pools")


def read_pools(path: Paths, sheet: PoolSheet, hints: ResultOptions, options: FileOptions) -> Stage:
    """A result for each pool, in the sheet's order. Several files are the plates of a run, or repeats of some wells."""
    stage = _stage(path, Pools(sheet, hints.first_pool), hints, options, must_agree=True)
    if missing := [name for name in sheet.pools if name not in stage.readings]:
        raise BadInput(f"{', '.join(map(str, each_path(path)))}: the result is missing for {listed('pool', missing)}")
    return stage


def read_samples(path: Paths, sheet: PoolSheet, hints: ResultOptions, options: FileOptions, must_agree: bool) -> Stage:
    """The results of the retested samples. Unless they `must_agree`, a sample may have any number of rows."""
    return _stage(path, Subjects(sheet), hints, options, must_agree)


def read_results(
    path: Paths, sheet: PoolSheet, hints: ResultOptions = NO_HINTS, options: FileOptions = DEFAULT_OPTIONS
) -> list[bool]:
    """One result a pool, in the sheet's order."""
    return [record.positive for record in read_pools(path, sheet, hints, options).records]


def read_retests(
    path: Paths, sheet: PoolSheet, hints: ResultOptions = NO_HINTS, options: FileOptions = DEFAULT_OPTIONS
) -> dict[str, bool]:
    """The result of each retested sample, by the sheet's name for it. Replicates must agree."""
    return {record.name: record.positive for record in read_samples(path, sheet, hints, options, True).records}


def read_retest_readings(
    path: Paths, sheet: PoolSheet, hints: ResultOptions = NO_HINTS, options: FileOptions = DEFAULT_OPTIONS
) -> dict[str, list[bool]]:
    """Every valid reading of each retested sample, whether they agree or not."""
    return read_samples(path, sheet, hints, options, False).readings


def _runs(paths: Paths, subjects: Subjects, hints: ResultOptions, options: FileOptions, must_agree: bool) -> list[Run]:
    check_cutoff(hints.ct_cutoff)
    runs: list[Run] = []
    sources: dict[object, Path] = {}
    for file, path in enumerate(each_path(paths)):
        own = options.about(path, each_path(paths) if subjects.noun == "pool" else ())
        tables, verdicts = read_section(path, subjects, hints, own)
        whole = replace(tables[0], name=str(path), rows=[row for table in tables for row in table.rows])
        run = Run(whole if tables[1:] else tables[0], subjects, replace(hints, earlier=_first_assay(runs, hints)))
        entries, wells = [], set[tuple[str, ...]]()
        for layout in (_layout(table, subjects, hints) for table in tables):
            found = _owned_entries(layout, subjects, hints, file)
            entries += [entry._replace(target=layout.table.title) for entry in found] if tables[1:] else found
            run.choices += other_readings(layout, found)
            wells |= {tuple(layout.cell(row, role) for role in _MEASURED) for row in layout.rows if layout.of("well")}
        # No two runs give the same wells the same Ct values. A copy would count twice, or for another plate.
        is_unique = any((number_in(e.cell) or 0) % 1 or (e.amplified and not e.name) for e in entries)
        if wells and (source := sources.get(frozenset(wells))) and (is_unique or source == path):
            raise run.table.error(f"this is the same run as {source}; give it once")
        sources[frozenset(wells)] = path
        check_repeats(run, entries, any_repeats=not must_agree)
        for verdict in verdicts:
            entries = with_verdicts(entries, verdict, subjects)
        judge(run, entries)
        runs.append(run)
    return runs


def _first_assay(runs: list[Run], hints: ResultOptions) -> Assay:
    return next((assay for assay in (hints.earlier, *(run.assay for run in runs)) if assay.targets), Assay())


def _layout(table: Table, subjects: Subjects, hints: ResultOptions) -> Layout:
    """Retests always name their samples, so only pools have the forms that do not."""
    form = table.form("rows", "layers", *(("grid", "across", "vector", "positives") if subjects.noun == "pool" else ()))
    layout = None
    if form or not table.options.names_columns:
        layout = grid_layout(table, "result")
        if isinstance(subjects, Pools) and not (layout and (subjects.at or layout.has_columns)):
            layout = single_lines.line_layout(table, subjects, hints)
    layout = layout or detection.proposed_lines(table, subjects, hints)
    return detection.with_proposed_columns(layout, subjects, hints)


def _owned_entries(layout: Layout, subjects: Subjects, hints: ResultOptions, file: int) -> list[Entry]:
    """The entries of subjects and controls."""
    audit.check_lines(layout, subjects)
    entries = list(entries_in(layout, hints.ct_cutoff))
    for first in entries[:1]:
        layout.tell(", ".join(map(quoted, filter(None, (first.well, first.name, first.shown)))))
    if layout.no_amplification and all(entry.typed in layout.no_amplification for entry in entries):
        layout.table.warn("no well has a Ct, as in a run that is all negative or was not analysed")
    entries = with_owners(layout, entries, subjects, hints, file)
    audit.check_names(layout, subjects, entries)
    audit.check_odd_negatives(layout, entries)
    return entries


def _stage(paths: Paths, subjects: Subjects, hints: ResultOptions, options: FileOptions, must_agree: bool) -> Stage:
    """A valid result in one file takes the place of a fault in another."""
    runs = _runs(paths, subjects, hints, options, must_agree)
    counted: dict[int, list[Entry]] = defaultdict(list)
    faults: dict[int, str] = {}
    settled = set()
    for run in runs:
        faults |= run.faults
        for subject, tests in run.tests.items():
            who = f"{subjects.noun} {quoted(subjects.names[subject])}"
            if must_agree and len({test.positive for test in tests}) > 1:
                faults[subject] = f"{run.table.name}: the replicates of {who} disagree"
            elif subject not in run.faults:
                if must_agree and subject in settled and counted[subject][0].positive != tests[0].positive:
                    advice = "omit the well or remove the row that is not to count"
                    raise BadInput(f"{run.table.name}: the result for {who} goes against an earlier file's; {advice}")
                settled.add(subject)
                counted[subject] += tests
            elif not must_agree:
                counted[subject] += tests
    if causes := {subjects.names[subject]: faults[subject] for subject in sorted(faults.keys() - settled)}:
        choices = [choice for run in runs if run.faults.keys() - settled for choice in run.choices]
        raise InvalidResults(subjects.noun, causes, list(dict.fromkeys(choices)))
    if faults:
        options.note(f"The valid result in another file replaces the invalid one for {subjects.listed(faults)}")
    planned = {subject: place for place, subject in subjects.at.items()}
    readings = {subjects.names[subject]: [test.positive for test in counted[subject]] for subject in sorted(counted)}
    records = [
        _record(subjects.names[subject], alike, planned.get(subject))
        for subject in sorted(counted)
        for positive in (True, False)
        if (alike := [test for test in counted[subject] if test.positive == positive])
    ]
    return Stage(readings, records, [control for run in runs for control in run.controls], _first_assay(runs, hints))


def _record(name: str, tests: list[Entry], planned: Place | None) -> ResultRecord:
    """Where the file has no wells, they are those of the plan."""
    place = Place(tests[0].plate, ", ".join(test.well for test in tests if test.well))
    if planned and not place.plate and place.well in {"", planned.well}:
        place = planned
    return ResultRecord(name, *place, ", ".join(test.shown for test in tests), tests[0].positive)
