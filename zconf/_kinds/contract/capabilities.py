"""What a kind can do, beyond being read. It inherits those that it has, and the engine asks.

An abstract method is all that a kind must supply. The others are hooks, with the usual answer.
"""

from abc import abstractmethod
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from zconf._core.diagnostics import Diagnostic
from zconf._core.tree import Origin
from zconf._kinds.contract.by_id import fetch_row, rows_by_name
from zconf._kinds.contract.changes import Change, Difference, Preview, Receipt, Request
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.fields import Model, fields_of
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Readable
from zconf._kinds.contract.references import Reference, references_in
from zconf._zuora.client import Client
from zconf._zuora.replies import Failure, Reply


class Declarable(Readable):
    """Files can declare it, and a plan compares it."""

    model: type[Model]
    set_after_create: frozenset[str] = frozenset()  # fields that only an update can carry
    is_permanent: bool = False  # once created, it can be neither removed nor switched off
    drift_advice: str = ""  # where neither an export nor an update would help
    explanations: ClassVar[Mapping[str, str]] = {}  # the remedy for a refusal that has this word

    def model_of(self, name: str) -> type[Model]:
        return self.model

    def references(self, name: str, value: Value) -> Iterator[Reference]:
        return references_in(self.model_of(name), value)

    def json_schema(self) -> dict[str, Any]:
        """Of one object, for editors."""
        return self.model.model_json_schema()

    def salvage(self, value: Mapping[str, Any]) -> Value | None:
        """The part of an invalid object that `check` can still use."""
        return None

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterable[Diagnostic]:
        """Rules that need no tenant."""
        return ()

    def peers(self, declared: Collection[Declaration]) -> Iterable[Declaration]:
        """Those that help to decide which live object any one of the kind is."""
        return ()

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        return list(declared_differences(live.value, declared))

    def withheld(self, change: Change, scene: Scene) -> str | None:
        """Why this create or update is left as drift, and what to do instead."""
        return None

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterable[Diagnostic]:
        """Rules that need the tenant. `changes` has the unchanged objects too."""
        return ()

    def preview(self, changes: Sequence[Change], scene: Scene) -> Mapping[str, Preview]:
        return {}


class Wrapped(Declarable):
    """Zuora's request body is a valid file, though its top-level keys are not the kind's."""

    @abstractmethod
    def unwrap(self, document: Origin, kinds: Container[str], found: list[Diagnostic]) -> None:
        """Rewrite those keys, if `document` has them, as the kind's own, one of `kinds`."""

    @abstractmethod
    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        """Their JSON Schema."""


class Writable(Declarable):
    """What creates and updates share."""

    def prepare(self, changes: Sequence[Change], client: Client) -> Iterable[Diagnostic]:
        """What these writes lack that no plan may look at, such as a secret. Before any is sent."""
        return ()

    def phase(self, declaration: Declaration) -> int:
        """All of one phase are written before any of the next, so a rerun packs the same calls."""
        return 0

    def send_ahead(
        self, client: Client, changes: Sequence[Change], planned: Scene, scene: Scene
    ) -> Mapping[str, Failure]:
        """Calls that these writes need first, and that are safe to repeat. Returns what failed."""
        return {}

    def left_behind(
        self, absent: Sequence[Declaration], unlike: Sequence[Change]
    ) -> Iterable[Diagnostic]:
        """The harm in an apply's creates that were not made, or that read back otherwise."""
        return ()


class Creatable(Writable):
    resends_unasked: bool = True  # a create that Zuora accepted and the tenant does not show
    respelt_advice: str = "spell it that way in the files"

    @abstractmethod
    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        """The POSTs. The same declarations must always give the same requests."""

    def in_order(self, declarations: Sequence[Declaration]) -> Sequence[Declaration]:
        """From the files' order to the one in which they are sent."""
        return sorted(declarations, key=lambda each: each.name)

    def first_part(self, declaration: Declaration, scene: Scene) -> Declaration | None:
        """What a call of its own must create before this can be sent, unless that is there."""
        return None

    def transaction(self, declaration: Declaration) -> str | None:
        """A label shared by objects that are to be created all together or not at all."""
        return None

    def receipt(self, request: Request, reply: Reply, client: Client) -> Receipt:
        rows = rows_by_name(request.names, reply.body, self.identify)
        ids = {name: rows.get(name, {}).get("id") for name in request.names}
        return Receipt(ids, as_sent={x for x, row in rows.items() if self.identify(row) == x})

    def find_unlisted(
        self, client: Client, declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        """A second opinion on a write that `read` does not show, under the name that it has now."""
        requests = self.creates([declaration], scene)
        row = known_id and fetch_row(client, next(requests).path, known_id)
        return LiveObject(self.identify(row) or declaration.name, known_id, row) if row else None

    def require_absent(self, client: Client, missing: Sequence[Declaration], scene: Scene) -> None:
        """Before these are sent anew: raises if one may be there in a guise that no read finds."""


class Updatable(Writable):
    """Unless it is `Creatable` too, a missing object is added by an update of its whole list."""

    can_rename: bool = False  # Zuora allows it, and `updates` sends a name like any other field
    inactive: Value | None = None  # what switches one off, unless isActive or active does

    @abstractmethod
    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        """The calls that one read allows, at least one. The rest are asked for after another."""

    def deactivation(self, live: LiveObject, scene: Scene) -> Value:
        """The fields with which to undo its creation. Empty if nothing switches it off."""
        flags = (name for name in ("isActive", "active") if name in fields_of(self.model))
        return dict.fromkeys(flags, False) if self.inactive is None else self.inactive

    def side_effects(self, change: Change, scene: Scene) -> Mapping[str, Value]:
        """What this write sets in others of the kind, by their names, such as the old default."""
        return {}

    def refused(self, request: Request, reply: Reply, client: Client) -> Mapping[str, Failure]:
        """Those that a successful reply to an update turns down."""
        return {}

    def require_intact(self, before: Snapshot, after: Snapshot, written: Collection[str]) -> None:
        """Raises if writing these has cost the tenant anything else."""


class Portable(Declarable):
    """It can be exported, compared between tenants and promoted."""

    is_in_all: bool = True  # otherwise `--all` takes it only if it is declared
    is_local: bool = False  # it belongs to one tenant, so it is never promoted
    growing: tuple[str, ...] = ()  # fields whose undeclared entries an edit adds to the files
    per_environment: tuple[str, ...] = ()  # fields, as `keep` spells them, that are never copied

    @abstractmethod
    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        """The object as a declaration: no id, nothing read-only, nothing secret."""

    def comparable(self, portable: Value) -> Value:
        """Without what two tenants are expected to have differently."""
        return portable

    def is_implied(self, field: str, value: Any) -> bool:
        """Whether an object gets this value without declaring it."""
        return False

    def stated(self, wanted: Value, live: LiveObject | None) -> Value:
        """The fields that files must have for `live` to be, or to become, as wanted."""
        return {name: each for name, each in wanted.items() if not self.is_implied(name, each)}

    def offered(self, portable: Value, declared: Declaration | None) -> Value:
        """What of it may leave its tenant, whose own files say `declared`."""
        return portable

    def cautions(
        self, portable: Value, declared: Declaration | None, written: Value, target: Snapshot
    ) -> Iterable[Diagnostic]:
        """Warnings about the fields that a promotion has `written`; the rest as for `offered`."""
        return ()

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        """What to declare for the target tenant, whose files so far say `declared`."""
        return portable
