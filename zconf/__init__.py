"""Make a Zuora tenant match files kept in git.

    plan = zconf.plan(zconf.load_environment("dev"))
    report = zconf.apply(plan)

Only the names in `__all__` are public.
"""

from typing import TYPE_CHECKING

from zconf._core.version import __version__

__all__ = [
    "Change",
    "Environment",
    "Plan",
    "Report",
    "ZconfError",
    "__version__",
    "apply",
    "load_environment",
    "plan",
]

if TYPE_CHECKING:
    from zconf._library import (
        Change,
        Environment,
        Plan,
        Report,
        ZconfError,
        apply,
        load_environment,
        plan,
    )
else:

    def __getattr__(name: str) -> object:
        """Imports late, so that the command line does not pay for the library."""
        if name not in __all__:
            raise AttributeError(f"module 'zconf' has no attribute {name!r}")
        from zconf import _library

        return getattr(_library, name)

    def __dir__() -> list[str]:
        return list(__all__)
