"""Products, rate plans and charges as one kind."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import ClassVar, cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed
from zconf._kinds.catalog import currencies, reading
from zconf._kinds.catalog.actions import receipt_of
from zconf._kinds.catalog.bodies import UNWRITTEN
from zconf._kinds.catalog.carrying import carried
from zconf._kinds.catalog.comparing import differences_of
from zconf._kinds.catalog.creating import create_requests
from zconf._kinds.catalog.defaults import implied, needs_add_on, usual
from zconf._kinds.catalog.leftovers import leftovers
from zconf._kinds.catalog.levels import LEVELS
from zconf._kinds.catalog.live import Catalog, catalog_in
from zconf._kinds.catalog.preview import preview_of
from zconf._kinds.catalog.review import Review, after_write, lost_ground
from zconf._kinds.catalog.rules import faults_of
from zconf._kinds.catalog.spelling import (
    CONNECTOR_SUFFIXES,
    END,
    FINANCE,
    KEY,
    OBJECT_TYPES,
    PRICING,
    START,
    TARGETS,
    depth_of,
)
from zconf._kinds.catalog.updating import update_requests
from zconf._kinds.contract.by_id import fetch_row
from zconf._kinds.contract.capabilities import Creatable, Portable, Updatable
from zconf._kinds.contract.changes import Change, Difference, Preview, Receipt, Request
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.nesting import FULL_NAME, Nested
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref, Reference, Refers
from zconf._kinds.shapes import custom_fields
from zconf._zuora.client import Client
from zconf._zuora.replies import Failure, Reply

_BY_ID = ("/v1/catalog/product", "/v1/product-rate-plans", "/v1/product-rate-plan-charges")
_CUSTOM_FIELD = Refers(custom_fields.KEY, is_checked=False)


class Products(Nested, Creatable, Updatable, Portable):
    key = KEY
    noun = "product"
    plural = "catalog objects"
    levels = LEVELS
    model = LEVELS[0].model
    is_in_all = False
    growing = (PRICING, FINANCE, TARGETS)
    can_rename = True
    set_after_create = frozenset({FINANCE})
    explanations: ClassVar[Mapping[str, str]] = {
        "unrecognised fields": "This tenant lacks a field that is declared, or its feature."
    }

    def references(self, name: str, value: Value) -> Iterator[Reference]:
        yield from super().references(name, value)
        for field in (each for each in value if each.endswith(custom_fields.SUFFIX)):
            to = Ref(custom_fields.KEY, f"{OBJECT_TYPES[depth_of(name)]}/{field}")
            yield Reference((field,), to, _CUSTOM_FIELD, value[field])

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        writable = (each for each in declarations if not needs_add_on(each.value))
        for each in writable if scene.stage == "validate" else ():
            for fault in faults_of(after_write(each.value, None)):
                message = f"The {each} {fault.cause}, so it cannot be created."
                yield each.warning(fault.path, message, fault.hint)

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        if not declarations:
            return [reading.NUMBERS]
        return [custom_fields.PATH] * reading.uses_custom_fields(declarations)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> Catalog:
        return reading.read_catalog(reader, declarations)

    def probe(self, reader: Reader) -> None:
        reading.probe(reader.client)

    def aligned(self, snapshot: Snapshot, others: Iterable[str]) -> Catalog:
        catalog = cast(Catalog, snapshot)
        known = {name: Value() for name in others if LEVELS[-1].qualifier_in(name)}
        return Catalog(catalog.products, known, catalog.facts)

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        return list(differences_of(declared, live.value, catalog_in(scene)))

    def withheld(self, change: Change, scene: Scene) -> str | None:
        if needs_add_on(change.declaration.value) or (
            change.live and needs_add_on(change.live.value)
        ):
            return "zconf never writes a charge of this model or feature. Enter it in Zuora."
        if fields := sorted({str(each.path[0]) for each in change.diff}.intersection(UNWRITTEN)):
            return f"zconf compares {listed(fields)}, and never writes it. Change it in Zuora."
        return None

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterable[Diagnostic]:
        if scene.stage == "apply":
            return lost_ground(changes, scene)
        review = Review(scene)
        return (found for change in changes for found in review.of(change))

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        return {x.declaration.name: preview_of(x) for x in changes if x.action != "none"}

    def phase(self, declaration: Declaration) -> int:
        return depth_of(declaration.name) + bool(declaration.value.get(TARGETS))

    def send_ahead(
        self, client: Client, changes: Sequence[Change], planned: Scene, scene: Scene
    ) -> Mapping[str, Failure]:
        return currencies.switch_on(client, changes, planned, scene)

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        return create_requests(declarations, scene)

    def receipt(self, request: Request, reply: Reply, client: Client) -> Receipt:
        return receipt_of(request, reply, client)

    def find_unlisted(
        self, client: Client, declaration: Declaration, known_id: str | None, scene: Scene
    ) -> LiveObject | None:
        row = known_id and fetch_row(client, _BY_ID[depth_of(declaration.name)], known_id)
        if not row:
            return None
        return LiveObject(self.name_with(declaration.value, str(row.get("name"))), known_id, row)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        return update_requests(changes, scene)

    def refused(self, request: Request, reply: Reply, client: Client) -> Mapping[str, Failure]:
        return receipt_of(request, reply, client).refused

    def deactivation(self, live: LiveObject, scene: Scene) -> Value:
        """Its sale ends today. A charge has no dates of its own."""
        if END not in live.value:
            return {}
        return {END: min(live.value[END], max(scene.today, live.value.get(START, "")))}

    def left_behind(
        self, absent: Sequence[Declaration], unlike: Sequence[Change]
    ) -> Iterable[Diagnostic]:
        return leftovers(absent, unlike)

    def comparable(self, portable: Value) -> Value:
        fields = fields_of(self.model_of(portable[FULL_NAME]))
        return {name: each for name, each in usual(portable).items() if name in fields} | portable

    def stated(self, wanted: Value, live: LiveObject | None) -> Value:
        held = self.comparable(live.value) if live else {}
        unsaid = {name for name in implied(wanted) if held.get(name, wanted[name]) == wanted[name]}
        return {name: each for name, each in wanted.items() if name not in unsaid}

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        return carried(portable, cast(Catalog, target), declared or {})

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        value = {k: x for k, x in live.value.items() if not k.endswith(CONNECTOR_SUFFIXES)}
        prefixes = f"SKU-|{re.escape(cast(Catalog, snapshot).facts.sku_prefix)}"
        if re.fullmatch(f"({prefixes})[0-9]{{8}}", value.get("sku", "")):
            del value["sku"]
        return value


KIND = Products()
