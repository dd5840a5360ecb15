"""A private folder beside a file or folder, in which its next version is made."""

import glob
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from catalog.errors import BadInput
from catalog.store.reading import connect


@contextmanager
def staging_folder(target: Path) -> Iterator[Path]:
    """Take the sole right to replace `target`, and give an empty folder on its file system.

    The folder goes when the work ends; one that a killed build left goes at the next build.
    """
    if target.parent.exists() and not target.parent.is_dir():
        raise BadInput(f"{target.parent} is a file, not a folder")
    target.parent.mkdir(parents=True, exist_ok=True)
    prefix = f".{target.name}.catalog-staging-"
    with _lock(target):
        for stale in target.parent.glob(f"{glob.escape(prefix)}*"):
            shutil.rmtree(stale, ignore_errors=True)
        folder = Path(tempfile.mkdtemp(prefix=prefix, dir=target.parent))
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _lock(target: Path) -> Iterator[None]:
    # SQLite's lock on an empty file works on every system, and ends with the process however that ends.
    path = target.with_name(f".{target.name}.lock")
    path.touch()
    with closing(connect(path, "rw", timeout=0)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise BadInput(f"another build is writing {target}; wait for it or choose another --out") from None
            raise BadInput(f"{path}: {error}") from None
        yield
