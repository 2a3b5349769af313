"""Live documents that no declaration finds, though one of them may be the one to be created."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Literal

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.documents.live import Document
from zconf._kinds.documents.matching import Home
from zconf._kinds.documents.renames import choices, if_new
from zconf._kinds.documents.spelling import Spelling
from zconf._kinds.sequence_sets.numbering import PADDING, Counter, stem
from zconf._kinds.shapes.custom_fields import SUFFIX

_Numbering = Literal["temporary", "issued", "other"]
_Likeness = tuple[str, str | None, Decimal | None]  # an account's or invoice's id, date, total
_Index = dict[_Likeness, dict[_Numbering, list[Document]]]


class LookAlikes:
    def __init__(
        self,
        spelling: Spelling,
        unclaimed: Iterable[Document],
        key_field: str | None,
        counters: Mapping[str, Counter],
    ) -> None:
        self._spelling = spelling
        self._key_field = key_field
        self._unmarked: _Index = {}
        self._maybe_unmarked: _Index = {}  # also those whose keyField may hold other data
        self._by_key: dict[str, Document] = {}
        self._by_field: dict[tuple[str | None, str], tuple[str, Document]] = {}
        for live in unclaimed:
            keys = spelling.keys_in(live.row, key_field)
            self._by_key |= dict.fromkeys(map(folded, keys), live)
            homes = filter(None, (live.account_id, live.row.get("invoiceId")))
            for home in () if spelling.keys_in(live.row, None) else homes:
                _add(self._maybe_unmarked, home, live, _numbering(live, counters))
                if not keys:
                    _add(self._unmarked, home, live, _numbering(live, counters))
                    self._note_fields(home, live)

    def _note_fields(self, home: str, live: Document) -> None:
        for name, value in live.row.items():
            if name.endswith(SUFFIX) and isinstance(value, str):
                self._by_field[home, value] = name, live

    def check(
        self, declaration: Declaration, planned: Document, home: Home
    ) -> Iterator[Diagnostic]:
        index = self._unmarked if "key" in declaration.value else self._maybe_unmarked
        groups = index.get((home[1] or "", planned.date, planned.balance), {})
        alike = {
            numbering: live
            for numbering, group in groups.items()
            if (live := next((x for x in group if x.number not in declaration.distinct_from), None))
        }
        holder = self._by_field.get((home[1], declaration.name))
        if "key" not in declaration.value:
            yield from self._renumbered(declaration, planned, alike)
        elif holder and holder[1].number not in declaration.distinct_from:
            field, live = holder
            is_grave = planned.date in (None, live.date) and planned.balance in live.totals
            yield (declaration.error if is_grave else declaration.warning)(
                ("key",),
                f"The tenant's {live.number} has the key of the {declaration} in {field}, which "
                "is not this environment's keyField.",
                f"If they are the same, set keyField: {field} in environment.yaml, or "
                f"{self._marking(declaration)}.{if_new(declaration, [live.number])}",
            )
        elif alike:
            # An account's documents are often alike; two such memos on one invoice seldom are.
            is_grave = home[0] == "invoiceId" or "temporary" in alike
            live = alike.get("temporary") or next(iter(alike.values()))
            yield (declaration.error if is_grave else declaration.warning)(
                ("key",),
                f"The tenant's {live.number} has no key, but looks like the {declaration}.",
                f"If they are the same, {self._marking(declaration)}."
                f"{if_new(declaration, [live.number])}",
            )

    def _renumbered(
        self, declaration: Declaration, planned: Document, alike: Mapping[_Numbering, Document]
    ) -> Iterator[Diagnostic]:
        """A tenant that numbers at posting may give a draft its own number, and later another."""
        field = self._spelling.number
        rekey = f"replace {field} with key: {declaration.name}"
        if live := self._by_key.get(folded(declaration.name)):
            yield declaration.error(
                (field,),
                f"The tenant's {live.number} has the number of the {declaration} as its key.",
                f"If they are the same, {rekey}. If not, choose another number.",
            )
        elif live := alike.get("temporary") or alike.get("issued"):
            is_grave = "temporary" in alike or planned.status == "Draft"
            yield (declaration.error if is_grave else declaration.warning)(
                (field,),
                f"The tenant's {live.number} looks like the {declaration} under a number of "
                "Zuora's own.",
                f"If they are the same, {self._marking(declaration)}, and {rekey}."
                f"{if_new(declaration, [live.number])}",
            )
        elif (live := alike.get("other")) and _is_declarable(live):
            yield declaration.warning(
                (field,),
                f"The account's {live.number}, which no file declares, has the date and total of "
                f"the {declaration}.",
                choices(declaration, [live.number]),
            )

    def _marking(self, declaration: Declaration) -> str:
        if self._key_field:
            return f"set its {self._key_field} to {declaration.name} in Zuora"
        return f"add [zconf:{declaration.name}] to its comment or description in Zuora"


def _is_declarable(live: Document) -> bool:
    """Only a standalone document can be declared with a number."""
    return live.row.get("sourceType") in (None, "Standalone")


def _add(index: _Index, home: str, live: Document, numbering: _Numbering) -> None:
    for total in live.totals:
        for date in (live.date, None):
            index.setdefault((home, date, total), {}).setdefault(numbering, []).append(live)


def _numbering(live: Document, counters: Mapping[str, Counter]) -> _Numbering:
    if not _is_declarable(live):
        return "other"
    if live.number.startswith("TMP-"):
        return "temporary"
    cuts = range(len(stem(live.number)), len(live.number) - PADDING + 1)
    return "issued" if any(live.number[:cut] in counters for cut in cuts) else "other"
