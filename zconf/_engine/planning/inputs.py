"""What a saved plan remembers of its secrets and variables: enough to recognise them."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from operator import getitem
from typing import Any

from zconf._config.declarations import load_declarations
from zconf._config.environment import Environment
from zconf._config.reading.variables import Unusable, unused
from zconf._core.diagnostics import Diagnostic, error, refusal, warning
from zconf._core.secrets import Steps, concealed, is_secret_name, secrets_in
from zconf._core.text import quoted, trimmed
from zconf._core.tree import dotted
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Declaration, Declared
from zconf._kinds.registry import kind_named
from zconf._zuora.identity import Identity

_ROUNDS = 600_000


def _digest(value: Any, name: str, tenant: Identity) -> str:
    """Salted and slow, since whoever holds a plan can try guesses against it."""
    salt = f"zconf {tenant.url} {tenant.tenant_id} {name}".encode()
    return hashlib.pbkdf2_hmac("sha256", as_text(value).encode(), salt, _ROUNDS).hex()


def _secrets_of(declaration: Declaration) -> list[tuple[Steps, Any]]:
    """Only a page takes settings that zconf does not know."""
    return [] if declaration.kind.identity else list(secrets_in(declaration.value))


def value_json(declaration: Declaration, tenant: Identity) -> dict[str, Any]:
    secrets = _secrets_of(declaration)
    if not secrets:
        return {"value": declaration.value | declaration.lineage}
    return {
        "value": concealed(declaration.value),
        "secrets": [{"path": at, "digest": _digest(x, dotted(at), tenant)} for at, x in secrets],
    }


class SecretSource:
    """The files, which are read only if the plan has a secret."""

    def __init__(self, environment: Environment, tenant: Identity) -> None:
        self._environment, self._tenant = environment, tenant

    @cached_property
    def _declared(self) -> Declared:
        return load_declarations(self._environment).by_kind

    def restore(self, entry: dict[str, Any]) -> None:
        for secret in entry.get("secrets", ()):
            path, name = tuple(secret["path"]), dotted(secret["path"])
            now = self._declared.get(entry["kind"], {}).get(entry["name"])
            value = dict(secrets_in(now.value)).get(path) if now else None
            if value is None or _digest(value, name, self._tenant) != secret["digest"]:
                title = kind_named(entry["kind"]).title(entry["name"])
                raise refusal(
                    f"{name} of the {title} is not what it was when the plan was made.",
                    "Nothing was written. A plan holds no secret, so the files and variables must "
                    "give the same one. Restore it, or plan again.",
                    now.origin.key_at(*path) if now else None,
                )
            reduce(getitem, path[:-1], entry["value"])[path[-1]] = value


def variables_json(plan: Plan) -> dict[str, dict[str, str]]:
    """Those that the declarations use. The connection's may differ between plan and apply."""
    variables = plan.environment.variables
    declarations = [x for named in plan.scene.declared.values() for x in named.values()]
    secrets = [as_text(secret) for each in declarations for _, secret in _secrets_of(each)]
    # A value that ends up nowhere may have filled a secret that a later layer overrides.
    declared = str([each.value for each in declarations]) if variables.used else ""

    def remembered(name: str, value: str) -> dict[str, str]:
        if (
            is_secret_name(name)
            or value not in declared
            or any(value in secret for secret in secrets)
        ):
            return {"digest": _digest(value, name, plan.tenant)}
        return {"value": value}

    return {name: remembered(name, trimmed(variables[name])) for name in sorted(variables.used)}


def check_variables(
    saved: Mapping[str, Mapping[str, str]] | None, environment: Environment, tenant: Identity
) -> Iterator[Diagnostic]:
    variables = environment.variables
    for name, source in variables.given.items():
        value = variables.get(name, "")  # which does not count as a use
        if saved is None:
            yield warning(
                f"This plan is in format 1, so zconf cannot tell whether {source} agrees with it.",
                "The plan's own values are sent. To have them checked, plan again.",
            )
        elif was := saved.get(name):
            is_usable, value = not isinstance(value, Unusable), trimmed(value)
            if "value" in was:
                is_same = value == was["value"]
                cause = f"is {quoted(value)}, but the plan was made with {quoted(was['value'])}"
            else:
                is_same = is_usable and _digest(value, name, tenant) == was["digest"]
                cause = "is not the value that the plan was made with"
            if not is_same:
                hint = "Nothing was written. Give the plan's value, or plan again with this one."
                yield error(f"{source} {cause}.", hint)
    if saved is not None:
        yield from unused([variables], also_used=saved)
