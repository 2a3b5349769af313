"""What a kind of document says of itself, for the code that finds and checks any of them."""

from abc import abstractmethod
from typing import Any, cast

from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.references import references_in
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.matching import Home
from zconf._kinds.documents.spelling import Link, Links, Path, Spelling


class Described(Declarable):
    spelling: Spelling
    numbered_as: str | None = None  # its part of a sequence set
    refers_to_items: bool = False  # of the documents that it links to

    @abstractmethod
    def as_planned(self, declaration: Declaration, scene: Scene) -> Document:
        """What the tenant will hold once it is created."""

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
        return [cast(Described, declaration.kind).as_planned(declaration, scene)]
