"""Documents as a tenant holds them, with all that they refer to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from zconf._core.text import folded, trimmed
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.documents.spelling import (
    CATALOG,
    CHARGE_ID,
    CHARGE_NAMES,
    CHARGE_NUMBER,
    Link,
    Spelling,
)
from zconf._kinds.sequence_sets.live import LiveSets
from zconf._kinds.shapes.custom_fields import CustomFields
from zconf._zuora.paging import Row, rows_in
from zconf._zuora.replies import malformed

_TOTALS = ("amount", "amountWithoutTax", "totalAmount", "totalAmountWithoutTax")


def amount_in(row: Row, name: str) -> Decimal | None:
    """Zuora's SDK expects some amounts as text."""
    value = row.get(name)
    try:
        amount = None if value is None else Decimal(str(value))
    except ArithmeticError:
        amount = Decimal("NaN")
    if amount is not None and not amount.is_finite():
        raise malformed("GET /object-query", f"a number under {name}")
    return amount


def day_in(row: Row, name: str) -> str | None:
    """Some replies add a time of midnight."""
    return str(row[name])[:10] if row.get(name) else None


def text_in(row: Row, name: str) -> str:
    return trimmed(str(row.get(name) or ""))


@dataclass
class Document:
    """A live document, or one as the plan will leave it, which has no id yet."""

    id: str | None
    number: str
    status: str
    date: str | None
    account_id: str | None
    currency: str | None
    balance: Decimal | None
    row: Row
    items: list[Row] = field(default_factory=list)

    @cached_property
    def totals(self) -> list[Decimal | None]:
        """With tax and without."""
        return [amount_in(self.row, name) for name in _TOTALS if name in self.row]

    @classmethod
    def of(cls, row: Row, spelling: Spelling) -> "Document":
        call = f"GET /object-query/{spelling.objects}"
        rows_in([row], call, spelling.queried_number, "accountId", "status")
        return cls(
            row["id"],
            row[spelling.queried_number],
            row["status"],
            day_in(row, spelling.queried_date),
            row["accountId"],
            row.get("currency"),
            amount_in(row, "balance"),
            row,
        )


class Directory:
    """Accounts or catalog charges, which files name by number or by id."""

    def __init__(self, noun: str, objects: str, number: str, id_field: str) -> None:
        self.noun, self.objects, self.number, self.id_field = noun, objects, number, id_field
        self.rows: dict[tuple[str, Any], Row] = {}  # by the naming field and its value

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.rows[self.id_field, row["id"]] = self.rows[self.number, row.get(self.number)] = row

    def twin_of(self, field: str, text: str) -> list[str]:
        """What the tenant has in another letter case. Only for use once reading is over."""
        return self._by_fold.get((field, folded(text)), [])

    @cached_property
    def _by_fold(self) -> dict[tuple[str, str], list[str]]:
        return {(field, folded(text)): [text] for field, text in self.rows if isinstance(text, str)}

    def names_in(self, part: Value) -> list[tuple[str, str]]:
        return [(name, part[name]) for name in (self.number, self.id_field) if name in part]

    def named_by(self, part: Value) -> Row | None:
        return next((self.rows.get(name) for name in self.names_in(part)), None)

    def number_of(self, own_id: str | None) -> str | None:
        return self.rows.get((self.id_field, own_id), {}).get(self.number) or own_id


class Charges(Directory):
    """Files may also give a charge's names, which the catalog knows."""

    def __init__(self) -> None:
        super().__init__("charge", "product-rate-plan-charges", CHARGE_NUMBER, CHARGE_ID)
        self._named: dict[str, Row] = {}  # one that the plan will create has no id
        self._names: dict[str | None, list[str]] = {}  # by id

    def add_named(self, names: Iterable[str], catalog: Snapshot, scene: Scene) -> None:
        for name in names:
            live, declared = catalog.get(name), scene.declaration(Ref(CATALOG, name))
            if value := live.value if live else declared and declared.value:
                row = {"name": value["name"], "chargeModel": value.get("model")}
                self._named[name] = row | {"id": live and live.id}
                self._names.setdefault(live.id if live else name, []).append(name)
        for live in catalog.objects:
            self._names.setdefault(live.id, [live.name])

    def named_by(self, part: Value) -> Row | None:
        return self._named.get(part.get(CHARGE_NAMES, "")) or super().named_by(part)

    def names_of(self, own_id: str | None) -> Sequence[str | None]:
        return self._names.get(own_id) or [own_id]


class LiveDocuments(Snapshot):
    """Only the declared documents are among `objects`: a tenant may have millions."""

    def __init__(self) -> None:
        super().__init__(())
        self.documents: dict[str | None, Document] = {}  # by id
        self.holders: dict[str | None, list[Declaration]] = {}  # by id; more than one is a fault
        self.unclaimed: list[Document] = []  # met on the way, and not surely any declaration's
        # Under a key that no file declares, though a file declares the number.
        self.only_numbered: list[tuple[Document, Declaration]] = []
        self.accounts = Directory("account", "accounts", "accountNumber", "accountId")
        self.charges = Charges()
        self.linked: dict[Link, list[Document]] = {}
        self.custom_fields = CustomFields()
        self.sets: LiveSets | None = None  # read only to check a declared number
        self.scheduled: dict[str | None, str] = {}  # an active schedule's number, by its document

    def add(self, name: str, document: Document) -> None:
        self._hold(LiveObject(name, document.id, document.row, document.number))
        self.documents[document.id] = document

    def target(self, link: Link) -> Document | None:
        return next(iter(self.linked.get(link, ())), None)
