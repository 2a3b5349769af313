"""What a route's handler is given, and what handlers of several resources share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from werkzeug.datastructures import MultiDict

from .behaviour import Behaviour
from .errors import Category, Refusal, missing_endpoint, not_found, refuse
from .exact_json import Document
from .store import Store, Table

LARGEST_V1_PAGE = 40


@dataclass(frozen=True)
class Call:
    store: Store
    behaviour: Behaviour
    path: str
    query: MultiDict[str, str]
    body: Any
    version: float
    """Zuora-Version as a number: 257.0, or 20250812 for a date."""
    entity_id: str | None
    wsdl_version: float

    @property
    def today(self) -> str:
        zone = ZoneInfo(self.behaviour.time_zone)
        return datetime.fromtimestamp(self.store.now, zone).date().isoformat()

    def existing(self, table: Table, key: str, *other_keys: str) -> Document:
        document = self.store.get(table, key, *other_keys)
        if document is None:
            raise not_found(key)
        return document

    def whole_number(self, parameter: str, default: int) -> int:
        value = self.query.get(parameter, str(default))
        if not (value.isascii() and value.isdigit() and len(value) < 10 and int(value) > 0):
            raise refuse(Category.INVALID_PARAMETER, f"'{parameter}' must be a positive integer.")
        return int(value)

    def page(self, default_size: int = 20) -> tuple[int, int]:
        """The offset and size of the v1 page asked for."""
        size = min(self.whole_number("pageSize", default_size), LARGEST_V1_PAGE)
        return (self.whole_number("page", 1) - 1) * size, size


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    handler: Callable[..., Any]
    """Takes the call and the path's parameters; returns JSON, encoded JSON, or None for no body.

    Raising a Refusal undoes the handler's writes. Returning one keeps them.
    """
    feature: str | None = None
    setting: str | None = None

    def is_offered(self, behaviour: Behaviour) -> bool:
        return self.setting not in behaviour.missing_settings and (
            self.feature is None or self.feature in behaviour.features
        )

    def run(self, call: Call, parameters: dict[str, Any]) -> Any:
        """The handler's result or its Refusal."""
        behaviour = call.behaviour
        if not self.is_offered(behaviour) or is_under(call.path, behaviour.missing_paths):
            return missing_endpoint(call.path)
        if is_under(call.path, behaviour.forbidden_paths):
            return refuse(Category.PERMISSION, f"The user's role gives no access to {call.path}.")
        try:
            with call.store.all_or_nothing():
                return self.handler(call, **parameters)
        except Refusal as refusal:
            return refusal


def is_under(path: str, parents: Iterable[str]) -> bool:
    return any(f"{path}/".startswith(f"{parent}/") for parent in parents)


def create_in_order(
    call: Call, entries: Iterable[Any], create: Callable[[Call, Any], Document]
) -> list[Document] | Refusal:
    """A batch whose reply cannot fail entry by entry: the first refusal is the whole answer."""
    created = []
    for entry in entries:
        try:
            with call.store.all_or_nothing():
                created.append(create(call, entry))
        except Refusal as refusal:
            if call.behaviour.atomic_batches:
                raise
            return refusal
    return created
