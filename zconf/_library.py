"""The Python library: thin, stable wrappers that keep the engine's own types private."""

import json
import logging
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, cast

from zconf._config.choosing import choose_environment
from zconf._config.declarations import load_declarations
from zconf._config.environment import open_environment
from zconf._config.reading.variables import unused
from zconf._core.diagnostics import ZconfError, refusal
from zconf._core.events import Listener
from zconf._engine.applying.apply import apply_plan
from zconf._engine.planning.approval import approval_of, recheck, require_same_tenant
from zconf._engine.planning.plan_file import replacing
from zconf._engine.planning.planner import make_plan, open_tenant
from zconf._engine.planning.saved_plan import save_plan
from zconf._engine.planning.selection import Selection
from zconf._views.plan import PlanView
from zconf._views.report import ReportView
from zconf._views.view import View, json_text

__all__ = [
    "Change",
    "Environment",
    "Plan",
    "Report",
    "ZconfError",
    "apply",
    "load_environment",
    "plan",
]

_LOG = logging.getLogger("zconf")


class _Logging(Listener):
    def log(self, message: str) -> None:
        _LOG.debug(message)

    def notice(self, message: str) -> None:
        _LOG.warning(message)


class Environment:
    """An environment whose files are read and valid. Get one from `load_environment`."""

    def __init__(self, _folder: Path, _variables: Mapping[str, str], /) -> None:
        self._environment = open_environment(_folder, _variables)
        self._declarations = load_declarations(self._environment)

    def __repr__(self) -> str:
        return f"<zconf.Environment {self.name}>"

    @property
    def name(self) -> str:
        return self._environment.name


@dataclass(frozen=True)
class Change:
    """One object that differs between the files and the tenant."""

    kind: str
    name: str
    action: Literal["create", "update", "drift"]


class _Shown:
    _view: View

    def __str__(self) -> str:
        return "\n".join(line.safe for line in self._view.lines())

    def to_dict(self) -> dict[str, Any]:
        """The document that `--format json` prints."""
        return dict(json.loads(json_text(self._view.document())))

    @property
    def summary(self) -> dict[str, int]:
        """The counts under `summary` in that document."""
        return dict(self._view.fields()["summary"])


class Plan(_Shown):
    """What `apply` would do. Get one from `plan`; `str` gives its text."""

    def __init__(self, _environment: Environment, _selection: Selection, /) -> None:
        environment, declarations = _environment._environment, _environment._declarations
        with open_tenant(environment, _Logging()) as tenant:
            made = make_plan(environment, declarations, tenant, _selection)
        self._plan = replace(made, warnings=[*unused([environment.variables]), *made.warnings])
        self._view = PlanView(self._plan)

    @property
    def changes(self) -> list[Change]:
        return [
            Change(*change.declaration.ref, cast(Any, change.action))
            for change in self._plan.changes
        ]

    @property
    def warnings(self) -> list[str]:
        return [str(warning) for warning in self._plan.warnings]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it for `zconf apply --plan`."""
        if not os.fspath(path).strip():
            raise refusal("The path to save the plan under is empty.", "Name a file.")
        with replacing(Path(path)):
            save_plan(self._plan, self._view.document(), Path(path))


class Report(_Shown):
    """What `apply` did; `str` gives its text."""

    def __init__(self, _plan: Plan, _resend_missing: bool, /) -> None:
        planned = _plan._plan
        with open_tenant(planned.environment, _Logging()) as tenant:
            if not planned.tenant.is_same_as(tenant.identity):
                require_same_tenant(planned.tenant, tenant.identity)
            current = recheck(approval_of(planned), planned.environment, tenant)
            self._report = apply_plan(
                current, tenant, resend_missing=_resend_missing, lists_skipped=True
            )
        self._view = ReportView(self._report)

    @property
    def ok(self) -> bool:
        """Every change is in place, and no drift remains."""
        return not (self._report.has_failed or self._report.has_drift)

    @property
    def errors(self) -> list[str]:
        return [str(found) for found in self._view.diagnostics if found.severity == "error"]


def load_environment(
    name: str | os.PathLike[str] | None = None, *, variables: Mapping[str, str] | None = None
) -> Environment:
    """Read and check the files, offline. `name` is chosen as on the command line.

    Raises `ZconfError` with every mistake.
    """
    given: Mapping[str, object] = variables or {}  # None is os.getenv's answer for an unset one
    values = {key: "" if value is None else str(value) for key, value in given.items()}
    return Environment(choose_environment(None if name is None else os.fspath(name)), values)


def plan(
    environment: Environment, *, only: Iterable[str] = (), exclude: Iterable[str] = ()
) -> Plan:
    """Compare the files with the tenant, writing nothing.

    `only` and `exclude` take `KIND[/NAME]` entries, in which `*` stands for any text.
    """
    picked, left_out = ([each] if isinstance(each, str) else each for each in (only, exclude))
    return Plan(environment, Selection.parse(picked, left_out))


def apply(plan: Plan, *, resend_missing: bool = False) -> Report:
    """Carry out a plan, unasked.

    Raises `ZconfError`, with nothing written, if the tenant has moved on since. Once writing
    has begun, failures are in the report instead.
    """
    return Report(plan, resend_missing)
