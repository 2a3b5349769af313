"""What the engine asks of every kind of object."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._core.tree import Origin
from zconf._kinds.contract.by_id import fetch_row, rows_by_name
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.fields import Model
from zconf._kinds.contract.objects import (
    Change,
    Declaration,
    Difference,
    LiveObject,
    Preview,
    Receipt,
    Ref,
    Request,
    Scene,
    Snapshot,
    Value,
)
from zconf._zuora.replies import Failure, Reply

if TYPE_CHECKING:
    from zconf._kinds.contract.reader import Reader
    from zconf._zuora.client import Client


class Kind(ABC):
    key: str  # as in files: "sequenceSets"
    noun: str  # as in sentences: "sequence set"
    model: type[Model]
    identity: tuple[str, ...] = ("name",)  # none: the tenant has exactly one
    is_document: bool = False  # money: never updated, exported or promoted
    is_default: bool = False  # exported, compared and promoted even when nothing declares it
    set_after_create: frozenset[str] = frozenset()  # fields that only an update can carry
    updates_interact: bool = False  # an update may change other objects, so read before each

    @property
    def nouns(self) -> str:
        return f"{self.noun}s" if self.identity else self.noun

    def title(self, name: str) -> str:
        return f"{self.noun} {quoted(name)}" if self.identity else self.noun

    # Files

    def identify(self, value: Mapping[str, Any]) -> str | None:
        """An object's name, from a value that may not be valid."""
        parts = [value.get(key) for key in self.identity]
        if not all(part and isinstance(part, str) for part in parts):
            return None
        return "/".join(map(str, parts)) or self.key

    def unwrap(self, document: Origin, found: list[Diagnostic]) -> None:
        """Rewrite the keys of this kind's request body, if `document` has them, as `key`."""
        return

    def json_schema(self) -> dict[str, Any]:
        """Of one object, for editors."""
        return self.model.model_json_schema()

    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        """The JSON Schema of the top-level keys that `unwrap` understands."""
        return {}

    def salvage(self, value: Mapping[str, Any]) -> Value | None:
        """The part of an invalid object that `check` can still use."""
        return None

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterable[Diagnostic]:
        """Rules that need no tenant."""
        return ()

    def needs(self, declaration: Declaration) -> Iterable[Ref]:
        """Objects that must exist first, if they are declared."""
        return ()

    # Reading

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        """What `read` will take from `reader.settings`."""
        return ()

    @abstractmethod
    def read(self, reader: "Reader", declarations: Sequence[Declaration] | None) -> Snapshot:
        """At least the declared objects; with None, all of them. Raises if in doubt."""

    def probe(self, reader: "Reader") -> None:
        """Raises unless the tenant has this kind and its replies have the expected shape."""
        self.read(reader, None)

    def find_unlisted(
        self, client: "Client", declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        """A second opinion on a write that `read` does not show, under the name that it has now."""
        requests = self.creates([declaration], scene)
        row = known_id and fetch_row(client, next(requests).path, known_id)
        return LiveObject(self.identify(row) or declaration.name, known_id, row) if row else None

    def require_absent(
        self, client: "Client", declarations: Sequence[Declaration], scene: Scene
    ) -> None:
        """Before these are sent anew: raises if one may be there in a guise that no read finds."""
        return

    # Planning

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        return list(declared_differences(live.value, declared))

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterable[Diagnostic]:
        """Rules that need the tenant. `changes` has the unchanged objects too."""
        return ()

    def preview(self, changes: Sequence[Change], scene: Scene) -> Mapping[str, Preview]:
        return {}

    # Writing

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        """The POSTs. The same declarations must always give the same requests."""
        raise TypeError(f"{self.key} cannot be created")

    def transaction(self, declaration: Declaration) -> str | None:
        """A label shared by objects that are to be created all together or not at all."""
        return None

    def receipt(self, request: Request, reply: Reply, client: "Client") -> Receipt:
        rows = rows_by_name(request.names, reply.body, self.identify)
        ids = {name: rows.get(name, {}).get("id") for name in request.names}
        return Receipt(ids, as_sent={x for x, row in rows.items() if self.identify(row) == x})

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        """One PUT for each change."""
        raise TypeError(f"{self.key} cannot be updated")

    def update_rank(self, change: Change) -> int:
        """Lower goes first."""
        return 0

    def explain(self, failure: Failure) -> str:
        """What to do about a refusal that Zuora words poorly."""
        return ""

    # Export and promotion

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        """The object as a declaration: no id, nothing read-only, nothing secret."""
        raise TypeError(f"{self.key} cannot be exported")

    def comparable(self, portable: Value) -> Value:
        """Without what two tenants are expected to have differently."""
        return portable

    def is_implied(self, field: str, value: Any) -> bool:
        """Whether an object gets this value without declaring it."""
        return False

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        """What to declare for the target tenant, whose files so far say `declared`."""
        return portable
