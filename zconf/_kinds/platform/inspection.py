"""The custom fields of one object, by both of Zuora's accounts of them.

The Settings API may leave some out, and its PUT deletes whatever it is not sent. Describe is the
second opinion.
"""

import hashlib
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zconf._core.diagnostics import refusal
from zconf._core.files import write_atomically
from zconf._core.text import listed
from zconf._kinds.contract.objects import Value
from zconf._kinds.shapes.custom_fields import PATH, SUFFIX
from zconf._kinds.shapes.losses import losses
from zconf._kinds.shapes.values import without
from zconf._zuora.client import Client, encode
from zconf._zuora.describe import describe, describe_path
from zconf._zuora.replies import ReadError, malformed

_STAMPS = ("createdDate", "updatedDate")
_CLEARABLE = ("description", "default")


def fields_in(definition: Any, call: str) -> dict[str, Value]:
    """Of one object, as Zuora's replies have it."""
    schema = definition.get("schema") if isinstance(definition, dict) else None
    fields = schema.get("properties") if isinstance(schema, dict) else None
    if not (isinstance(fields, dict) and all(isinstance(x, dict) for x in fields.values())):
        raise malformed(call, "a schema with properties")
    return {name: without(each, _STAMPS) for name, each in fields.items()}


@dataclass(frozen=True)
class Inspection:
    name: str  # the object's
    reply: Value
    fields: dict[str, Value]
    described: dict[str, Value]

    @classmethod
    def of(cls, client: Client, name: str) -> "Inspection":
        reply, described = client.together(
            lambda: _definition(client, name), lambda: _describe(client, name)
        )
        return cls(name, reply, fields_in(reply, f"GET /settings{PATH}/{name}"), described)

    def require_complete(self, listed_elsewhere: Iterable[str]) -> None:
        known = {*self.described, *listed_elsewhere}
        if hidden := sorted(x for x in known - self.fields.keys() if x.endswith(SUFFIX)):
            raise refusal(
                f"{self.name} has {listed(hidden)}, which the Settings API does not show, so a "
                "write of its custom fields could delete that.",
                f"Make changes to the custom fields of {self.name} in Zuora.",
            )

    def save(self, folder: Path, moment: str) -> Path:
        content = encode(self.reply)
        digest = hashlib.sha256(content).hexdigest()[:8]
        path = folder / f"custom-fields-{self.name}-{moment}-{digest}.json"
        write_atomically({path: content + b"\n"})
        return path

    def losses_by(self, later: "Inspection", written: Container[str]) -> Iterator[str]:
        fields = {
            name: without(each, _CLEARABLE) if name in written else each
            for name, each in self.fields.items()
        }
        yield from losses(fields | self._rest(), later.fields | later._rest(), written)
        yield from losses(self.described, later.described, written)

    def _rest(self) -> dict[str, Value]:
        return {self.name: without(self.reply["schema"], ["properties", *_STAMPS])}


def _definition(client: Client, name: str) -> Any:
    try:
        return client.read(f"/settings{PATH}/{name}")
    except ReadError as problem:
        if not problem.failure.is_not_found:
            raise
        # It has none, if Describe agrees.
        return {"type": name, "schema": {"type": "object", "properties": {}}}


def _describe(client: Client, name: str) -> dict[str, Value]:
    try:
        return describe(client, name)
    except ReadError as problem:
        raise refusal(
            f"zconf cannot confirm which custom fields {name} has, so it writes none. "
            f"GET {describe_path(name)} failed: {problem.failure}",
            "Check the object's API name and the OAuth client's role, or make the change in Zuora.",
        ) from None
