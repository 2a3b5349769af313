"""A setting's operations, from which both its routes and its entry in the listing are made."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..behaviour import Behaviour
from ..calls import Call, Route
from ..errors import invalid_setting
from ..exact_json import Document
from ..routing import unsupported
from ..schema import BOOLEAN, Schema, faults

OFF_BY_DEFAULT: Schema = {**BOOLEAN, "default": False}


@dataclass(frozen=True)
class Operation:
    method: str
    suffix: str
    handler: Callable[..., Any]
    request: Schema | None = None
    response: Schema | None = None
    key: str | None = None
    """Of its path's entry in the listing, where that is not the setting's."""
    query: tuple[str, ...] = ()
    is_offered: Callable[[Behaviour], bool] = lambda _behaviour: True


@dataclass(frozen=True, kw_only=True)
class Setting:
    key: str
    """Also the title of the schemas that describe one of its objects."""
    list_key: str | None = None
    """The listing has an entry for each path; this is the key of the shorter of two."""
    path: str
    description: str
    context: str = "Entity"
    feature: str | None = None
    more: tuple[Operation, ...] = ()
    """Operations beside those of its shape."""

    def operations(self) -> tuple[Operation, ...]:
        return self.more

    def routes(self) -> Iterator[Route]:
        for operation in self.operations():
            path = f"/settings{self.path}{operation.suffix}"
            handler = partial(self._handle, operation)
            yield Route(operation.method, path, handler, self.feature, self.path)

    def extra_fields(self, behaviour: Behaviour) -> Mapping[str, Schema]:
        return behaviour.extra_settings_fields.get(self.path, {})

    def extended(self, schema: Schema, behaviour: Behaviour) -> Schema:
        """The schema with a newer release's fields, if it is one of this setting's objects."""
        if schema.get("title") != self.key:
            return schema
        return {**schema, "properties": {**schema["properties"], **self.extra_fields(behaviour)}}

    def _handle(self, operation: Operation, call: Call, **parameters: str) -> Any:
        if not operation.is_offered(call.behaviour):
            raise unsupported(operation.method, call.path)
        if operation.request:
            for _, message in faults(self.extended(operation.request, call.behaviour), call.body):
                raise invalid_setting(message)
        return operation.handler(call, **parameters)


def defaults(fields: Mapping[str, Schema]) -> Document:
    return {name: schema["default"] for name, schema in fields.items() if "default" in schema}
