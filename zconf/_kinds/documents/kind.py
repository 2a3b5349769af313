"""What invoices, debit memos and payment schedules do alike."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import cache
from typing import TYPE_CHECKING, Any, cast

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.kind import Kind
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
    Value,
)
from zconf._kinds.contract.reader import Reader
from zconf._kinds.documents import doubles, keys, references
from zconf._kinds.documents.extensions import Extensions
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.matching import Home, is_own, shared
from zconf._kinds.documents.money import excess_places
from zconf._kinds.documents.reading import Search
from zconf._kinds.documents.receipts import fetch_one, receipt_of
from zconf._kinds.documents.spelling import CHARGE_ID, CHARGE_NUMBER, Link, Path, Spelling, parts_of
from zconf._kinds.registry import kind_named
from zconf._kinds.shapes import custom_fields
from zconf._zuora.object_query import page_of
from zconf._zuora.paging import Row
from zconf._zuora.replies import Reply

if TYPE_CHECKING:
    from zconf._zuora.client import Client

PER_CALL = 50
PAYMENT_RUNS = "payment runs will charge the account once it is posted and due"


class DocumentKind(Kind):
    is_document = True
    identity = ("key",)
    spelling: Spelling
    array: str  # the key of the documents in a request and in its reply
    numbered_as: str | None = None  # its part of a sequence set
    refers_to_items: bool = False  # of the documents that it links to

    def __init__(self) -> None:
        self.key, self.noun = self.spelling.key, self.spelling.noun
        self._extensions = Extensions(self.spelling)

    # What each kind describes

    def links(self, value: Value) -> Iterable[tuple[Path, Link]]:
        return ()

    def settings_named(self, value: Value) -> Iterable[tuple[Path, Ref]]:
        return ()

    def home(self, value: Value, found: LiveDocuments) -> Home:
        """The field and the id by which to list the documents that a key is sought among."""
        return "accountId", (found.accounts.named_by(value) or {}).get("id")

    @abstractmethod
    def own_rules(self, declaration: Declaration) -> Iterable[Diagnostic]:
        """Those that need no tenant."""

    @abstractmethod
    def differences(
        self, value: Value, live: Document, found: LiveDocuments
    ) -> Iterable[Difference]: ...

    def create_rules(self, declaration: Declaration, scene: Scene) -> Iterable[Diagnostic]:
        return ()

    @abstractmethod
    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        """What the tenant will hold once it is created."""

    @abstractmethod
    def describe(self, declaration: Declaration, scene: Scene) -> Preview: ...

    # What follows from that

    def found(self, scene: Scene) -> LiveDocuments:
        return cast(LiveDocuments, scene.live[self.key])

    def currency(self, value: Value, scene: Scene) -> str | None:
        account = self.found(scene).accounts.named_by(value) or {}
        return cast(str | None, value.get("currency") or account.get("currency"))

    def planned(self, declaration: Declaration, scene: Scene, **facts: Any) -> Document:
        value = declaration.value
        usual: dict[str, Any] = {
            "account_id": (self.found(scene).accounts.named_by(value) or {}).get("id"),
            "currency": self.currency(value, scene),
            "row": {"autoPay": value.get("autoPay")},
        }
        return Document(id=None, number=declaration.name, **(usual | facts))

    def targets(self, link: Link, scene: Scene) -> list[Document]:
        """The live documents that a link leads to, or else the one that this plan creates."""
        live, declaration = self.found(scene).linked.get(link), scene.declaration(link.ref)
        if live or not declaration or link.ref not in scene.to_write or scene.stage == "apply":
            return live or []
        return [cast(DocumentKind, declaration.kind).as_planned(declaration, scene)]

    def identify(self, value: Mapping[str, Any]) -> str | None:
        name = value.get(self.spelling.number) or value.get("key")
        return name if name and isinstance(name, str) else None

    def needs(self, declaration: Declaration) -> Iterator[Ref]:
        yield from (ref for _, ref in self.settings_named(declaration.value))
        yield from (link.ref for _, link in self.links(declaration.value) if link.by != "id")

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        keys_of = cache(lambda spelling: keys.DeclaredKeys(spelling, scene))
        own_keys = keys_of(self.spelling)
        for declaration in declarations:
            yield from keys.check_storage(declaration, self.spelling, scene.key_field, own_keys)
            for path, link in self.links(declaration.value):
                yield from keys.check_link(declaration, path, link, scene, keys_of(link.to))
            yield from excess_places(declaration, declaration.value.get("currency"))
            yield from self.own_rules(declaration)
        if self.numbered_as and scene.stage == "validate":
            counters = references.counters_for(self.numbered_as, scene, None)
            yield from references.numbers_in_the_way(declarations, self.spelling.number, counters)

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterator[str]:
        yield from (
            path for key in self._named(declarations) for path in kind_named(key).settings_paths(())
        )
        if any(
            "key" in each.value or self._extensions.used_in(each.value) for each in declarations
        ):
            yield custom_fields.PATH

    def _named(self, declarations: Iterable[Declaration]) -> set[str]:
        return {ref.kind for each in declarations for _, ref in self.settings_named(each.value)}

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveDocuments:
        found = Search(self, reader, declarations or ()).run()
        missing = [each for each in declarations or () if each.name not in found.by_name]
        # Once writing has begun, a body must not depend on what a rival has created meanwhile.
        to_send = declarations or () if reader.scene.stage == "apply" else missing
        stored = (self.spelling.with_key_stored(x.value, reader.scene.key_field) for x in to_send)
        if any(map(self._extensions.used_in, stored)):
            found.custom_fields = custom_fields.CustomFields(reader)
        if missing and reader.scene.stage != "apply":
            self.read_for_review(reader, missing, found)
        return found

    def read_for_review(
        self, reader: Reader, missing: Sequence[Declaration], found: LiveDocuments
    ) -> None:
        kinds = self._named(missing)
        declared = reader.scene.declared[self.key].values()
        if self.numbered_as and any("key" not in each.value for each in declared):
            kinds.add(references.SETS)
        snapshots = reader.client.each(reader.snapshot, sorted(kinds))
        found.settings = dict(zip(sorted(kinds), snapshots, strict=True))

    def probe(self, reader: Reader) -> None:
        for row in page_of(reader.client, self.spelling.objects, [("pageSize", 1)])[0]:
            Document.of(row, self.spelling)

    def find_unlisted(
        self, client: "Client", declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        name, spelling, is_keyed = declaration.name, self.spelling, "key" in declaration.value
        by_id = fetch_one(client, spelling, known_id) if known_id else None
        number = None if is_keyed else name
        for row in [by_id] if by_id else self.ask_v1(client, declaration, number, scene):
            if is_own(declaration, row, spelling, scene):
                return LiveObject(name, row["id"], row, row[spelling.number])
        return LiveObject("", by_id["id"], by_id, by_id[spelling.number]) if by_id else None

    def require_absent(
        self, client: "Client", declarations: Sequence[Declaration], scene: Scene
    ) -> None:
        doubles.require_not_renumbered(self, client, declarations, scene)

    def ask_v1(
        self, client: "Client", declaration: Declaration, number_or_id: str | None, scene: Scene
    ) -> Iterable[Row]:
        row = fetch_one(client, self.spelling, number_or_id) if number_or_id else None
        return [row] if row else []

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        found = self.found(scene)
        document, accounts = found.documents[live.id], found.accounts
        held = {
            accounts.number: accounts.number_of(document.account_id),
            accounts.id_field: document.account_id,
            **({"currency": document.currency} if document.currency else {}),
        }
        return [*changed(declared, held), *self.differences(declared, document, found)]

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        found = self.found(scene)
        settings = {key: references.Settings(key, x, scene) for key, x in found.settings.items()}
        for change in changes:
            declaration = change.declaration
            yield from shared(declaration, found)
            if change.action != "none":
                yield from references.unknown_entries(declaration, found.accounts)
                yield from references.unknown_entries(declaration, found.charges)
                yield from excess_places(declaration, self.currency(declaration.value, scene))
            if change.action == "create":
                yield from self._review_create(declaration, settings, scene)
        creates = [change.declaration for change in changes if change.action == "create"]
        yield from self._extensions.review(creates, found.custom_fields, scene.key_field)
        if creates and scene.stage != "apply":
            yield from doubles.foreseen(self, creates, scene)

    def _review_create(
        self, declaration: Declaration, settings: Mapping[str, references.Settings], scene: Scene
    ) -> Iterator[Diagnostic]:
        for path, ref in self.settings_named(declaration.value):
            if ref.kind in settings:
                yield from settings[ref.kind].unusable(declaration, path, ref.name)
        for path, link in self.links(declaration.value):
            matches = self.targets(link, scene)
            yield from references.unusable_link(declaration, path, link, matches, scene)
            if link.by != "id" and (target := scene.declaration(link.ref)):
                yield from shared(target, cast(LiveDocuments, scene.live[link.to.key]))
        yield from self.create_rules(declaration, scene)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = {}
        for change in changes:
            name = change.declaration.name
            if change.action == "create":
                previews[name] = self.describe(change.declaration, scene)
            elif change.live and change.live.value["status"] == "Canceled":
                previews[name] = Preview(notes=["it is cancelled, and is not created again."])
        return previews

    def account_label(self, value: Value, scene: Scene) -> str:
        account = self.found(scene).accounts.named_by(value) or {}
        name = f" ({account['name']})" if account.get("name") else ""
        return f"{account.get('accountNumber') or account.get('id')}{name}"

    def body(self, declaration: Declaration, scene: Scene) -> Value:
        """A copy of the declaration in Zuora's own terms, for the kind to finish."""
        found = self.found(scene)
        body = deepcopy(self.spelling.with_key_stored(declaration.value, scene.key_field))
        self._extensions.give_types(body, found.custom_fields)
        for _, part in parts_of(body):
            if CHARGE_NUMBER in part:
                part[CHARGE_ID] = found.charges.rows[CHARGE_NUMBER, part.pop(CHARGE_NUMBER)]["id"]
        return body

    def request(
        self, path: str, batch: Sequence[Declaration], scene: Scene, **wrapper: Any
    ) -> Request:
        bodies = [self.body(each, scene) for each in batch]
        return Request(path, {self.array: bodies, **wrapper}, [each.name for each in batch])

    def receipt(self, request: Request, reply: Reply, client: "Client") -> Receipt:
        return receipt_of(self.spelling, self.array, request, reply, client)


def changed(declared: Value, held: Value) -> Iterator[Difference]:
    for name, value in held.items():
        if name in declared and declared[name] != value:
            yield Difference((name,), value, declared[name])


def in_batches(declarations: Sequence[Declaration]) -> Iterator[Sequence[Declaration]]:
    for start in range(0, len(declarations), PER_CALL):
        yield declarations[start : start + PER_CALL]
