"""An example of each kind of setting. Each file here has the `CASES` of one area."""

import importlib
import pkgutil
from typing import NamedTuple


class Case(NamedTuple):
    first: dict | str  # an object, a page, or a value of a list
    change: dict | None = None  # None if it cannot be updated
    needs: dict | None = None  # declarations of other kinds that it refers to
    files: dict | None = None  # by name, those that its fields name
    lack: tuple | None = None  # the path and body of a PUT, if a new tenant has it already
    is_seeded: bool = False  # every tenant has it, and no call creates one


def all_cases():
    names = (each.name for each in pkgutil.iter_modules(__path__))
    areas = (importlib.import_module(f"{__name__}.{name}") for name in names)
    return {key: case for area in areas for key, case in area.CASES.items()}
