"""Payment schedules, recurring and custom. They collect real money by themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from zconf._core.batches import batches
from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, folded, listed, words
from zconf._kinds.contract.changes import Change, Difference, Preview, Request
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.documents import instalments, money
from zconf._kinds.documents.items import Readings, item_differences
from zconf._kinds.documents.kind import PER_CALL, DocumentKind, changed
from zconf._kinds.documents.live import Document, LiveDocuments, amount_in, day_in
from zconf._kinds.documents.models.payment_schedule import PaymentSchedule
from zconf._kinds.documents.spelling import INVOICES, MEMOS, SCHEDULES, Link, Path, parts_of
from zconf._zuora.object_query import find

_LINKED = {INVOICES: "invoiceId", MEMOS: "debitmemoId"}  # Object Query's spelling
_PERIODS = {"Monthly": "every month", "Weekly": "every week", "BiWeekly": "every two weeks"}
_IGNORED_BESIDE_ITEMS = words("""
    amount totalAmount startDate period occurrences runHour currency paymentMethodId
    paymentGatewayId
""")


def _first_date(value: Value) -> tuple[str, Path]:
    dates = enumerate(item["scheduledDate"] for item in value.get("items", ()))
    custom = [(date, ("items", index, "scheduledDate")) for index, date in dates]
    return min(custom) if custom else (value["startDate"], ("startDate",))


class PaymentSchedules(DocumentKind):
    spelling = SCHEDULES
    model = PaymentSchedule
    array = "paymentSchedules"
    refusals = staticmethod(instalments.unusable_total)

    def currency(self, value: Value, scene: Scene) -> str | None:
        return super().currency(value | {"currency": None} if "items" in value else value, scene)

    def own_rules(self, declaration: Declaration) -> Iterator[Diagnostic]:
        value = declaration.value
        ignored = [name for name in _IGNORED_BESIDE_ITEMS if name in value and "items" in value]
        if ignored:
            message = f"Zuora ignores {listed(ignored)} on a schedule that has items."
            yield declaration.warning((ignored[0],), message, "Set it on each item, or remove it.")

    def read_for_review(
        self, reader: Reader, missing: Sequence[Declaration], found: LiveDocuments
    ) -> None:
        links = {link for each in missing for _, link in self.links(each.value)}
        for spelling, field in _LINKED.items():
            targets = (found.target(link) for link in links if link.to is spelling)
            ids = (each.id for each in targets if each and each.id)
            for row in find(reader.client, SCHEDULES.objects, field, ids):
                if row.get("status") == "Active":
                    found.scheduled[row[field]] = str(row.get("number"))

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        payers: dict[str | Link, Declaration] = {}
        for declaration in (each.declaration for each in changes if each.action == "create"):
            for path, link in self.links(declaration.value):
                target = self.found(scene).target(link)
                first = payers.setdefault((target and target.id) or link, declaration)
                if first is not declaration:
                    message = f"The {link} is also paid by the {first}."
                    yield declaration.warning(path, message, "Check that both should collect.")

    def create_rules(self, declaration: Declaration, scene: Scene) -> Iterator[Diagnostic]:
        value, found = declaration.value, self.found(scene)
        date, path = _first_date(value)
        if date < scene.today:
            yield (declaration.error if scene.is_production else declaration.warning)(
                path,
                f"The {declaration} has a payment on {date}, which is past.",
                f"Zuora would collect it at the next run hour. Use today, {scene.today}, or later.",
            )
        account = found.accounts.named_by(value)
        documents: dict[Link, Document] = {}
        for path, link in self.links(value):
            for target in self.targets(link, scene)[:1]:
                if account and target.account_id not in (None, account["id"]):
                    message = f"The {link} belongs to another account than the {declaration}."
                    yield declaration.error(path, message, "Give both the same account.")
                elif account and (own := target.currency or account.get("currency")):
                    documents[link] = replace(target, currency=own)
                if target.balance == 0:
                    message = f"The {link} has no balance to collect."
                    yield declaration.error(path, message, "Remove the schedule.")
                if target.row.get("autoPay"):
                    message = f"The {link} has autoPay, so payment runs may collect it as well."
                    yield declaration.warning(path, message, "Turn its autoPay off.")
                if other := found.scheduled.get(target.id):
                    message = f"The {link} already has the active schedule {other}."
                    yield declaration.warning(path, message, "Check that both should collect.")
        currency = self.currency(value, scene)
        yield from instalments.unusable_total(declaration, currency)
        if currency and documents and documents.keys() == {link for _, link in self.links(value)}:
            yield from instalments.misfits(declaration, currency, documents)

    def differences(
        self, value: Value, live: Document, found: LiveDocuments
    ) -> Iterator[Difference]:
        # Object Query shows only one of a schedule's documents, if any.
        rows = [live.row, *live.items]
        held = sorted({str(row[x]) for row in rows for x in _LINKED.values() if row.get(x)})
        links = self.links(value)
        targets = {target.id for _, link in links if (target := found.target(link))}
        if links and (not targets.issuperset(held) or (len(links) == 1 and not held)):
            declared = listed(link.text for _, link in links)
            yield Difference(links[0][0][:1], listed(held) or None, declared)

        items: list[Readings] = [
            {
                "scheduledDate": [day_in(row, "scheduledDate")],
                "amount": [amount_in(row, "amount")],
                "currency": [row.get("currency")],
            }
            for row in live.items
        ]
        if "items" in value:
            yield from item_differences("items", value["items"], items)
            return

        def odd_one(name: str) -> Any:
            values = (item[name][0] for item in items)
            return next(
                (x for x in values if x != value.get(name)), value.get(name) if items else None
            )

        created = instalments.as_created(live.items, value["occurrences"])
        count = live.row.get("occurrences")
        recurrence = {
            "startDate": live.date,
            "period": live.row.get("period"),
            # Zuora does not say whether a skip raises it.
            "occurrences": len(created) if count == len(live.items) else count,
            "amount": odd_one("amount"),
            "currency": odd_one("currency"),
            # The schedule's own totalAmount can read 0.
            "totalAmount": instalments.total_of(created),
        }
        yield from changed(value, recurrence)

    def totals(self, value: Value, currency: str) -> dict[str, Decimal]:
        return instalments.totals(value, currency)

    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        total = sum(instalments.totals(declaration.value, "").values(), Decimal())
        date, _ = _first_date(declaration.value)
        return self.planned(declaration, scene, status="Active", date=date, balance=total)

    def describe(self, declaration: Declaration, scene: Scene) -> Preview:
        value = declaration.value
        currency = self.currency(value, scene) or "?"
        totals = instalments.totals(value, currency)
        count = len(value["items"]) if "items" in value else value["occurrences"]
        pace = "" if "items" in value else f", {_PERIODS[value['period']]}"
        is_chosen = any("paymentMethodId" in each for each in value.get("items", [value]))
        collects = (
            f"{listed(money.shown(total, code) for code, total in totals.items())} in "
            f"{counted(count, 'payment')}{pace} from {_first_date(value)[0]}, charged to the "
            f"{'declared' if is_chosen else 'default'} payment method"
        )
        details = [("account", self.account_label(value, scene))]
        details += [("pays", str(link)) for _, link in self.links(value)]
        notes = ["It names no billing document, so its payments are not applied to one."]
        padded = {code: money.padded(total, code) for code, total in totals.items()}
        months = partial(instalments.by_month, value, currency)
        return Preview(details, notes * (len(details) == 1), padded, collects, instalments=months)

    def body(self, declaration: Declaration, scene: Scene) -> Value:
        body = super().body(declaration, scene)
        for path, link in self.links(body):
            target = self.found(scene).target(link)
            is_renamed = (
                target and link.by == "number" and folded(target.number) != folded(link.text)
            )
            if target and (link.by == "key" or is_renamed):
                reference = dict(parts_of(body))[path]
                del reference[link.by]
                reference["id"] = target.id
        for item in body.get("items", ()):
            if "runHour" in item:
                item["runHour"] = str(item["runHour"])  # Zuora types only an item's as text
        return body

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for batch in batches(declarations, PER_CALL):
            yield self.request("/v1/payment-schedules/batch", batch, scene)


KIND = PaymentSchedules()
