"""Progress on long work. The library takes a `Progress`; the command line passes `progress_bar`."""

import sys
from collections.abc import Iterable
from typing import Protocol, TypeVar

Item = TypeVar("Item")


class Progress(Protocol):
    """Passes `items` through and reports how far the loop over them has come."""

    def __call__(self, items: Iterable[Item], description: str, total: int | None = None) -> Iterable[Item]: ...


def no_progress(items: Iterable[Item], description: str, total: int | None = None) -> Iterable[Item]:
    """Report nothing."""
    return items


def progress_bar(items: Iterable[Item], description: str, total: int | None = None) -> Iterable[Item]:
    """Draw a bar on standard error, if that is a terminal and the loop lasts long enough to need one."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    # tqdm's monitor thread would make it unsafe to fork worker processes.
    tqdm.monitor_interval = 0
    return tqdm(items, desc=description, total=total, delay=0.3, leave=False, unit="", dynamic_ncols=True)
