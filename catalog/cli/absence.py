"""The answer for a label that the catalog does not have."""

from catalog.designs.parameters import Parameters
from catalog.errors import NegativeAnswer


def not_in_catalog(parameters: Parameters, max_v: int | None = None) -> NegativeAnswer:
    """The reason and the nearest labels, among those with at most `max_v` points."""
    from catalog.theorems.absence import nearest, why_absent
    from catalog.theorems.claims import find_entry

    if max_v is not None and (entry := find_entry(parameters)):
        reason = (
            f"is not in this database, which stops at v = {max_v:,}; its paper status is '{entry.paper_status}', "
            f"and a build with --max-v {parameters.v} lists it"
        )
    else:
        reason = f"is not in the catalog: {why_absent(parameters)}"
    labels = ", ".join(found.label for found in nearest(parameters, max_v=max_v))
    return NegativeAnswer(f"{parameters.label} {reason}." + (f" Nearest: {labels}" if labels else ""))
