"""The JSON of an apply, read back."""

import json
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, ValidationError

from zconf._core.diagnostics import ZconfError, refusal, shown_path
from zconf._core.text import quoted
from zconf._core.version import __version__
from zconf._engine.applying.traces import FORMAT, Trace
from zconf._engine.planning.plan_file import read_whole
from zconf._kinds.contract.fields import Model
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS
from zconf._zuora.identity import Identity

_HOW = "Give the output of `zconf apply --format json`, saved to a file."


class Entry(Trace):
    kind: str
    name: str
    id: str | None
    action: str
    outcome: str

    @property
    def ref(self) -> Ref:
        return Ref(self.kind, self.name)

    @property
    def is_creation(self) -> bool:
        is_there = self.outcome in ("created", "unconfirmed") or self.after is not None
        return self.action == "create" and is_there


class _Tenant(Model):
    model_config = ConfigDict(extra="ignore")

    url: str
    tenant_id: str | None
    name: str | None
    entity_id: str | None
    org_ids: tuple[str, ...]


class Applied(Model):
    model_config = ConfigDict(extra="ignore")

    tenant: _Tenant
    started_at: str
    git_commit: str | None
    results: list[Entry]

    @property
    def identity(self) -> Identity:
        return Identity(**self.tenant.model_dump())


def _unusable(path: Path, cause: str, hint: str = _HOW) -> ZconfError:
    return refusal(f"The report {shown_path(path)} {cause}.", f"Nothing was written. {hint}")


def _document(path: Path) -> Any:
    content = read_whole(path, _unusable)
    try:
        return json.loads(content, parse_float=Decimal)
    except (ValueError, RecursionError):
        raise _unusable(path, "is not JSON, or is cut short") from None


def load_report(path: Path, environment: str) -> Applied:
    """Of an apply to several environments, it takes this one's part."""
    document = _document(path)
    if isinstance(document, dict) and isinstance(parts := document.get("environments"), list):
        own = (x for x in parts if isinstance(x, dict) and x.get("environment") == environment)
        if (document := next(own, None)) is None:
            raise _unusable(path, f"has nothing on {quoted(environment)}", "Name one that it has.")
    if not isinstance(document, dict) or "results" not in document:
        raise _unusable(path, "is not of an apply that got as far as writing")
    if "undoFormat" not in document:
        cause = "is from an older zconf, which did not record earlier values"
        raise _unusable(path, cause, "Revert the commit, and apply that under policy: upsert.")
    if document["undoFormat"] != FORMAT:
        raise _unusable(path, f"is from a newer zconf than {__version__}", "Upgrade zconf.")
    try:
        applied = Applied.model_validate(document)
    except ValidationError:
        raise _unusable(path, "is damaged: a part of it is missing") from None
    if unknown := next((each.kind for each in applied.results if each.kind not in KEYS), None):
        cause = f"has the kind {quoted(unknown)}, unknown to zconf {__version__}"
        raise _unusable(path, cause, "Upgrade zconf.")
    return applied


def require_its_tenant(path: Path, applied: Identity, reached: Identity) -> None:
    if not (applied.tenant_id and reached.tenant_id):
        cause = f"cannot be matched to its tenant: {reached.url} does not say which it is"
        raise _unusable(path, cause, "Let the OAuth client's user read the entity profile.")
    if not applied.is_same_as(reached):
        cause = f"is of {applied.in_full()}, but the environment opens {reached.in_full()}"
        raise _unusable(path, cause, "Name the environment that it was applied to.")
