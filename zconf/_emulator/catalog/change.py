"""One object on its way into the catalog, and the faults that any level can find in it."""

from dataclasses import dataclass
from typing import Any

from ..calls import Call
from ..errors import Refusal
from ..exact_json import Document
from ..settings.registry import PAGES
from ..store import Table
from .spelling import written_name

_PREFIXES = {"sKU": "skuPrefix"}


def invalid(message: str, code: str = "INVALID_VALUE") -> Refusal:
    return Refusal(400, code, message)


def missing(message: str) -> Refusal:
    return invalid(message, "MISSING_REQUIRED_VALUE")


def require(values: Document, *fields: str, reason: str = "") -> None:
    for field in fields:
        if values.get(field) in (None, ""):
            raise missing(f"'{written_name(field)}' is required{reason}.")


def named(call: Call, table: Table, id: str | None, field: str) -> Document:
    record = call.store.get(table, id or "")
    if record is None:
        raise invalid(f"The {field} '{id}' names nothing.", "INVALID_ID")
    return record


@dataclass(frozen=True)
class Change:
    """All three documents are flat, with Object Query's names."""

    call: Call
    table: Table
    before: Document
    """Empty for a create."""
    given: Document
    """None where the request clears a field."""
    after: Document

    @property
    def by_action(self) -> bool:
        """Actions follow SOAP's rules where those of REST differ."""
        return self.call.path.startswith("/v1/action/")

    def alters(self, *fields: str) -> bool:
        return any(self.after.get(field) != self.before.get(field) for field in fields)

    def keep(self, *fields: str, reason: str = "") -> None:
        for field in fields:
            if self.before and self.alters(field):
                raise invalid(f"'{written_name(field)}' cannot be changed{reason}.")

    def default(self, **values: Any) -> None:
        for field, value in values.items():
            if self.after.get(field) is None:
                self.after[field] = value

    def check_unique(self, field: str, label: str = "") -> None:
        value = self.after.get(field)
        if value and self.alters(field) and self.call.store.find(self.table, field, value):
            what = label or f"{written_name(field)} '{value}'"
            raise invalid(f"The {what} is already in use.", "DUPLICATE_VALUE")

    def prefix(self, field: str) -> str:
        page = PAGES["/numbers-and-skus"].values(self.call.store, self.call.behaviour)
        return str(page[_PREFIXES.get(field, f"{field}Prefix")])

    def number(self, field: str) -> None:
        """A new object gets the next free value unless it brings one."""
        self.check_unique(field)
        if not self.before and not self.after.get(field):
            prefix = self.prefix(field)
            self.after[field] = self.call.store.new_number(self.table, field, prefix, counter=field)

    def natural_key(self, field: str) -> None:
        if self.before.get(field):
            self.keep(field, reason=" once it is set")
        self.number(field)
