"""What a kind of document says of itself, for the code that finds and checks any of them."""

from abc import abstractmethod
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, cast

from zconf._kinds.contract.amounts import Amount, Monetary
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.references import references_in
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.matching import Home
from zconf._kinds.documents.money import padded
from zconf._kinds.documents.spelling import Link, Links, Path, Spelling


class Described(Monetary):
    spelling: Spelling
    numbered_as: str | None = None  # its part of a sequence set
    refers_to_items: bool = False  # of the documents that it links to

    @abstractmethod
    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        """What the tenant will hold once it is created."""

    @abstractmethod
    def totals(self, value: Value, currency: str) -> Mapping[str, Decimal | None]:
        """By currency. `currency` is that of the amounts that name none."""

    def amounts(self, value: Value, scene: Scene) -> list[Amount]:
        account, currency = value.get("accountNumber"), value.get("currency")
        if self.key in scene.live:
            account = account or self._number_of(self.owner(value, scene), scene)
            currency = self.currency(value, scene)
        return [
            Amount(account or "", code, padded(total, code) if code and total else total)
            for code, total in self.totals(value, currency or "").items()
        ]

    def _number_of(self, account_id: str | None, scene: Scene) -> str | None:
        """Whichever kind of document has read that account knows it."""
        every = (each for each in scene.live.values() if isinstance(each, LiveDocuments))
        numbers = (each.accounts.number_of(account_id) for each in every)
        return next((each for each in numbers if each != account_id), account_id)

    def owner(self, value: Value, scene: Scene) -> str | None:
        """The id of its account."""
        return (self.found(scene).accounts.named_by(value) or {}).get("id")

    def home(self, value: Value, found: LiveDocuments) -> Home:
        """The field and the id by which to list the documents that a key is sought among."""
        return "accountId", (found.accounts.named_by(value) or {}).get("id")

    def links(self, value: Value) -> list[tuple[Path, Link]]:
        found = references_in(self.model, value, of=Links)
        return [(each.path, cast(Links, each.how).link(each.held)) for each in found]

    def found(self, scene: Scene) -> LiveDocuments:
        return cast(LiveDocuments, scene.live[self.key])

    def currency(self, value: Value, scene: Scene) -> str | None:
        account = self.found(scene).accounts.named_by(value) or {}
        return cast(str | None, value.get("currency") or account.get("currency"))

    def planned(self, declaration: Declaration, scene: Scene, **facts: Any) -> Document:
        value = declaration.value
        usual: dict[str, Any] = {
            "account_id": self.owner(value, scene),
            "currency": self.currency(value, scene),
            "row": {"autoPay": value.get("autoPay")},
        }
        return Document(id=None, number=declaration.name, **(usual | facts))

    def targets(self, link: Link, scene: Scene) -> list[Document]:
        """The live documents that a link leads to, or else the one that this plan creates."""
        live, declaration = self.found(scene).linked.get(link), scene.declaration(link.ref)
        if live or not declaration or link.ref not in scene.to_write or scene.stage == "apply":
            return live or []
        return [cast(Described, declaration.kind).as_planned(declaration, scene)]
