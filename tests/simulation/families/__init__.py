"""Each file here is a family of scenarios, and is found by being here.

| a family has | which is |
| --- | --- |
| `WEIGHT` | how often it is drawn, against the others |
| `declare(world)` | yields its intents, and may put some in the tenant with `world.by_hand` |
| `EDITS`, `QUIRKS`, `HINTS` | optional, and used beside the general ones |
| `check(world, command)` | optional: yields what is wrong after a command |

A family's subclass of `Intent` says which of the tenant's objects are copies of it.
"""

import importlib
import pkgutil

FAMILIES = [
    importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)
]
