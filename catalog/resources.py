"""The folders that sit beside the package in a checkout and inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def migrations_folder() -> Path:
    """Alembic's script folder."""
    return _find("migrations")


def site_folder() -> Path:
    """The site's sources: mkdocs.yml, templates, assets and the manual."""
    return _find("site")


def _find(name: str) -> Path:
    bundled = _PACKAGE / "_bundled" / name
    return bundled if bundled.is_dir() else _PACKAGE.parent / name
