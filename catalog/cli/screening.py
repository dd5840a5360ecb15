"""The commands of two-stage testing."""

from catalog.cli.screening_bound import bound
from catalog.cli.screening_decode import decode
from catalog.cli.screening_plan import plan

__all__ = ["bound", "decode", "plan"]
