"""A plan in a file: the JSON plan, and under `approval` all that `apply --plan` needs."""

import base64
import hashlib
import json
from pathlib import Path
from typing import Any

from zconf._config.declarations import declare
from zconf._config.discovery import is_declaration_file
from zconf._config.environment import Environment
from zconf._core import limits
from zconf._core.diagnostics import (
    Diagnostic,
    Source,
    ZconfError,
    only_warnings,
    refusal,
    shown_path,
)
from zconf._core.files import write_atomically
from zconf._core.git import current_commit
from zconf._core.text import quoted
from zconf._core.tree import Origin
from zconf._core.version import __version__
from zconf._engine.planning.approval import Approval, ApprovedChange, approval_of, neighbours_in
from zconf._engine.planning.inputs import SecretSource, check_variables, value_json, variables_json
from zconf._engine.planning.plan import Plan
from zconf._engine.planning.plan_file import read_whole
from zconf._kinds.contract.contents import Content
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.registry import KEYS, kind_named
from zconf._zuora.identity import Identity

FORMAT_VERSION = 2


def _checksum(document: dict[str, Any]) -> str:
    """Over the content, not its layout. It detects damage and edits; it is no signature."""
    content = {key: value for key, value in document.items() if key != "checksum"}
    return "sha256:" + hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _declaration_json(declaration: Declaration, tenant: Identity) -> dict[str, Any]:
    place = declaration.place
    files = {
        field: {"name": each.file_name, "base64": base64.b64encode(each.data).decode()}
        for field, each in declaration.value.items()
        if isinstance(each, Content)
    }
    return {
        **declaration.ref._asdict(),
        **value_json(declaration, tenant),
        **({"files": files} if files else {}),
        "place": [place.source.name, place.line, place.column],
    }


def save_plan(plan: Plan, shown: dict[str, Any], path: Path) -> None:
    if any(is_declaration_file(path, layer) for layer in plan.environment.layers):
        raise refusal(
            f"The next run would read {shown_path(path)} as declarations.",
            "End its name with .plan.json, or save it outside the environment.",
        )
    approval = approval_of(plan)
    document = {
        **shown,
        "formatVersion": FORMAT_VERSION,
        "zconfVersion": __version__,
        "gitCommit": current_commit(plan.environment.folder),
        "approval": {
            "keyField": approval.key_field,
            "variables": variables_json(plan),
            "changes": [
                _declaration_json(each.declaration, plan.tenant)
                | {"action": each.action, "before": each.before, "paths": each.paths}
                for each in approval.changes
            ],
            "references": [_declaration_json(each, plan.tenant) for each in approval.references],
            "neighbours": neighbours_in(plan),
        },
    }
    document = json.loads(json.dumps(document, default=as_text))
    document["checksum"] = _checksum(document)
    content = (json.dumps(document, indent=2) + "\n").encode()
    if len(content) > limits.SAVED_PLAN_BYTES:
        message = f"The plan is larger than the limit of {limits.SAVED_PLAN_BYTES // 2**20} MB."
        raise refusal(message, "Plan and apply it in parts, with --only.")
    write_atomically({path: content})


def _unusable(path: Path, cause: str, hint: str = "") -> ZconfError:
    remedy = hint or "Save a new one with `zconf plan --out FILE`."
    return refusal(f"The plan {shown_path(path)} {cause}.", f"Nothing was written. {remedy}")


def _read(path: Path) -> dict[str, Any]:
    content = read_whole(path, _unusable)
    try:
        document = json.loads(content)
        version = document["formatVersion"]
        is_intact = document.get("checksum") == _checksum(document)
    except (ValueError, RecursionError, KeyError, TypeError):
        raise _unusable(path, "is damaged, or is not a saved plan") from None
    if type(version) is int and version > FORMAT_VERSION:
        cause = (
            f"has format version {version}, and zconf {__version__} reads up to {FORMAT_VERSION}"
        )
        raise _unusable(path, cause, "Upgrade zconf, or plan again with this version.")
    if "approval" not in document:
        raise _unusable(path, "is not a saved plan; the output of --format json cannot be applied")
    if version not in range(1, FORMAT_VERSION + 1) or not is_intact:
        raise _unusable(path, "is damaged or has been edited: its checksum does not match")
    return dict(document)


def load_plan(path: Path, environment: Environment) -> tuple[Approval, list[Diagnostic]]:
    """With its warnings. Raises if a variable or a secret is not the one that was planned."""
    document = _read(path)
    sources: dict[str, Source] = {}

    def declaration(entry: dict[str, Any]) -> Declaration:
        if entry["kind"] not in KEYS:
            cause = f"has the kind {quoted(entry['kind'])}, unknown to zconf {__version__}"
            raise _unusable(path, cause, "Upgrade zconf.")
        secrets.restore(entry)
        for field, saved in entry.get("files", {}).items():
            entry["value"][field] = Content(base64.b64decode(saved["base64"]), saved["name"])
        file, line, column = entry["place"]
        source = sources.setdefault(file, Source(Path(file)))
        origin = Origin(entry["value"], (source, line - 1, column - 1, line - 1, column - 1))
        found: list[Diagnostic] = []
        if declared := declare(kind_named(entry["kind"]), entry["name"], origin, found):
            return declared
        raise _unusable(path, f"holds a value that is not valid: {found[0].message.rstrip('.')}")

    try:
        tenant, approval = document["tenant"], document["approval"]
        identity = Identity(
            tenant["url"],
            tenant["tenantId"],
            tenant["name"],
            tenant["entityId"],
            tuple(tenant["orgIds"]),
        )
        warnings = only_warnings(check_variables(approval.get("variables"), environment, identity))
        secrets = SecretSource(environment, identity)
        return Approval(
            identity,
            approval["keyField"],
            [
                ApprovedChange(declaration(each), each["action"], each["before"], each["paths"])
                for each in approval["changes"]
            ],
            [declaration(each) for each in approval["references"]],
            approval.get("neighbours", {}),
        ), warnings
    except (KeyError, TypeError, ValueError):
        raise _unusable(path, "is damaged: a part of it is missing") from None
