"""What invoices, debit memos and payment schedules do alike."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, cast

from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import quoted
from zconf._core.tree import Origin
from zconf._kinds.contract.capabilities import Creatable, Wrapped
from zconf._kinds.contract.changes import Change, Difference, Preview, Receipt, Request
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.documents import bodies, doubles, keys, references
from zconf._kinds.documents.described import Described
from zconf._kinds.documents.extensions import Extensions
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.matching import is_own, marked_otherwise, shared
from zconf._kinds.documents.money import excess_places
from zconf._kinds.documents.reading import Search
from zconf._kinds.documents.receipts import fetch_one, receipt_of
from zconf._kinds.documents.spelling import CHARGE_ID, CHARGE_NAMES, CHARGE_NUMBER, parts_of
from zconf._kinds.sequence_sets.live import LiveSets
from zconf._kinds.shapes import custom_fields
from zconf._zuora.client import Client
from zconf._zuora.object_query import page_of
from zconf._zuora.paging import Row
from zconf._zuora.replies import Reply

PER_CALL = 50
PAYMENT_RUNS = "payment runs will charge the account once it is posted and due"


class DocumentKind(Described, Creatable, Wrapped):
    identity = ("key",)
    array: str  # the key of the documents in a request and in its reply
    refusals: Callable[[Declaration], Iterable[Diagnostic]]  # stop a create, never a file
    is_permanent = True
    resends_unasked = False
    respelt_advice = "declare it with a key, and add [zconf:THAT-KEY] to its comment in Zuora"
    drift_advice = (
        "zconf never changes a billing document. Edit the files to match it, or correct it in "
        "Zuora."
    )

    def __init__(self) -> None:
        self.key, self.noun = self.spelling.key, self.spelling.noun
        self._extensions = Extensions(self.spelling)

    @abstractmethod
    def own_rules(self, declaration: Declaration) -> Iterable[Diagnostic]:
        """Those that need no tenant."""

    @abstractmethod
    def differences(
        self, value: Value, live: Document, found: LiveDocuments
    ) -> Iterable[Difference]: ...

    @abstractmethod
    def create_rules(self, declaration: Declaration, scene: Scene) -> Iterable[Diagnostic]: ...

    @abstractmethod
    def describe(self, declaration: Declaration, scene: Scene) -> Preview: ...

    def unwrap(self, document: Origin, kinds: Container[str], found: list[Diagnostic]) -> None:
        bodies.enlist(document, self.spelling, kinds)

    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        return bodies.schema_of(one_object)

    def identify(self, value: Mapping[str, Any]) -> str | None:
        name = value.get(self.spelling.number) or value.get("key")
        return name if name and isinstance(name, str) else None

    def name_with(self, value: Mapping[str, Any], own: str) -> str:
        return own

    def peers(self, declared: Collection[Declaration]) -> Iterable[Declaration]:
        """A key is sought on the accounts of them all, and weighed against their numbers."""
        return declared if any("key" in x.value or x.renamed_from for x in declared) else ()

    def waits_for(self, declaration: Declaration, scene: Scene) -> Iterable[Ref]:
        if custom_fields.KEY not in scene.declared:
            return ()
        stored = self.spelling.with_key_stored(declaration.value, scene.key_field)
        return self._extensions.refs(stored)

    def in_order(self, declarations: Sequence[Declaration]) -> Sequence[Declaration]:
        """The files' order is the order of their numbers."""
        return declarations

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        if declarations and "allowDocuments" not in scene.allowed:
            yield error(
                f"{self.key} are billing documents, which the environment "
                f"{quoted(scene.environment)} does not allow.",
                "They cannot be taken back. To allow them, set allowDocuments: true in its "
                "environment.yaml.",
                declarations[0].place,
            )
        keys_of = cache(lambda spelling: keys.DeclaredKeys(spelling, scene))
        own_keys = keys_of(self.spelling)
        for declaration in declarations:
            yield from keys.check_storage(declaration, self.spelling, scene.key_field, own_keys)
            for path, link in self.links(declaration.value):
                yield from keys.check_link(declaration, path, link, scene, keys_of(link.to))
            yield from excess_places(declaration, declaration.value.get("currency"))
            yield from self.own_rules(declaration)
            if scene.stage == "validate":  # which cannot know whether the document exists
                yield from (replace(x, severity="warning") for x in self.refusals(declaration))
        if self.numbered_as and scene.stage == "validate":
            counters = references.counters_for(self.numbered_as, scene, None)
            yield from references.numbers_in_the_way(declarations, self.spelling.number, counters)

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterator[str]:
        if any(
            "key" in each.value or self._extensions.used_in(each.value) for each in declarations
        ):
            yield custom_fields.PATH

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveDocuments:
        found = Search(self, reader, declarations or ()).run()
        missing = [each for each in declarations or () if not found.get(each.name)]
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
        declared = reader.scene.declared[self.key].values()
        if self.numbered_as and any("key" not in each.value for each in declared):
            found.sets = cast(LiveSets, reader.snapshot(references.SETS))

    def probe(self, reader: Reader) -> None:
        for row in page_of(reader.client, self.spelling.objects, [("pageSize", 1)])[0]:
            Document.of(row, self.spelling)

    def find_unlisted(
        self, client: Client, declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        name, spelling, is_keyed = declaration.name, self.spelling, "key" in declaration.value
        by_id = fetch_one(client, spelling, known_id) if known_id else None
        number = None if is_keyed else name
        for row in [by_id] if by_id else self.ask_v1(client, declaration, number, scene):
            if is_own(declaration, row, spelling, scene):
                return LiveObject(name, row["id"], row, row[spelling.number])
        return LiveObject("", by_id["id"], by_id, by_id[spelling.number]) if by_id else None

    def require_absent(self, client: Client, missing: Sequence[Declaration], scene: Scene) -> None:
        doubles.require_not_renumbered(self, client, missing, scene)

    def ask_v1(
        self, client: Client, declaration: Declaration, number_or_id: str | None, scene: Scene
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
        for change in changes:
            declaration = change.declaration
            yield from shared(declaration, found)
            if change.action != "none":
                yield from references.unknown_entries(declaration, found.accounts)
                yield from references.unknown_entries(declaration, found.charges)
                yield from excess_places(declaration, self.currency(declaration.value, scene))
            if change.action == "create":
                yield from self._review_create(declaration, scene)
        creates = [change.declaration for change in changes if change.action == "create"]
        defined = found.custom_fields.after(scene)
        yield from self._extensions.review(creates, defined, scene.key_field)
        if creates and scene.stage != "apply":
            yield from doubles.foreseen(self, creates, scene)

    def _review_create(self, declaration: Declaration, scene: Scene) -> Iterator[Diagnostic]:
        for path, link in self.links(declaration.value):
            matches = self.targets(link, scene)
            yield from references.unusable_link(declaration, path, link, matches, scene)
            if link.by != "id" and (target := scene.declaration(link.ref)):
                others = cast(LiveDocuments, scene.live[link.to.key])
                yield from shared(target, others)
                yield from marked_otherwise(target, link.to, others)
        if scene.stage == "apply":
            yield from references.unseen_charges(declaration, self.found(scene).charges)
        yield from self.create_rules(declaration, scene)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = {}
        for change in changes:
            name = change.declaration.name
            if change.action == "create":
                previews[name] = self.describe(change.declaration, scene)
            elif change.live and change.live.value["status"] == "Canceled":
                previews[name] = Preview(notes=["it is cancelled, and is not created again."])
            elif change.live and change.live.name != name:
                held = f"the tenant holds it as {quoted(change.live.name)}"
                previews[name] = Preview(notes=[f"{held}, so its renamedFrom must stay."])
        return previews

    def account_label(self, value: Value, scene: Scene) -> str:
        account = self.found(scene).accounts.named_by(value) or {}
        name = f" ({account['name']})" if account.get("name") else ""
        return f"{account.get('accountNumber') or account.get('id')}{name}"

    def body(self, declaration: Declaration, scene: Scene) -> Value:
        """A copy of the declaration in Zuora's own terms, for the kind to finish."""
        found = self.found(scene)
        body: Value = _copied(self.spelling.with_key_stored(declaration.value, scene.key_field))
        self._extensions.give_types(body, found.custom_fields)
        for _, part in parts_of(body):
            if charge := found.charges.named_by(part):
                part[CHARGE_ID] = charge["id"]
                part.pop(CHARGE_NUMBER, None)
                part.pop(CHARGE_NAMES, None)
        return body

    def request(
        self, path: str, batch: Sequence[Declaration], scene: Scene, **wrapper: Any
    ) -> Request:
        sent = [self.body(each, scene) for each in batch]
        return Request(path, {self.array: sent, **wrapper}, [each.name for each in batch])

    def receipt(self, request: Request, reply: Reply, client: Client) -> Receipt:
        return receipt_of(self.spelling, self.array, request, reply, client)


def _copied(value: Any) -> Any:
    """As `deepcopy`, which takes five times as long, and that between two calls."""
    if isinstance(value, dict):
        return {name: _copied(each) for name, each in value.items()}
    return [*map(_copied, value)] if isinstance(value, list) else value


def changed(declared: Value, held: Value) -> Iterator[Difference]:
    for name, value in held.items():
        if name in declared and declared[name] != value:
            yield Difference((name,), value, declared[name])
