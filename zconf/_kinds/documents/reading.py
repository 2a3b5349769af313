"""Finding declared documents, and what they refer to, in few calls."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, cast

from zconf._core.text import folded
from zconf._kinds.documents.live import Directory, Document, LiveDocuments
from zconf._kinds.documents.spelling import INVOICES, Link, Spelling, parts_of
from zconf._kinds.objects import Declaration
from zconf._kinds.reader import Reader
from zconf._zuora.object_query import Hunt, find, find_surely
from zconf._zuora.paging import Row

if TYPE_CHECKING:
    from zconf._kinds.documents.kind import DocumentKind


class Search:
    def __init__(self, kind: "DocumentKind", reader: Reader, declarations: Sequence[Declaration]):
        self._kind = kind
        self._spelling = kind.spelling
        self._reader = reader
        self._client = reader.client
        self._declarations = declarations
        self._keyed = [each for each in declarations if "key" in each.value]
        self._found = LiveDocuments()

    def run(self) -> LiveDocuments:
        found, values = self._found, [each.value for each in self._declarations]
        self._client.together(
            self._follow_links,
            lambda: self._look_up(found.accounts, (each.value for each in self._keyed)),
            lambda: self._look_up(found.charges, (x for v in values for _, x in parts_of(v))),
        )
        self._find_documents()
        self._client.together(
            lambda: self._read_items(self._spelling, found.documents.values()),
            # Most accounts have come with their documents by now.
            lambda: self._look_up(found.accounts, (each for each in values if "key" not in each)),
        )
        return found

    def _look_up(self, directory: Directory, parts: Iterable[Row]) -> None:
        unknown = {name for part in parts for name in directory.names_in(part)}
        unknown -= set(directory.rows.copy())
        for field, queried in ((directory.number, directory.number), (directory.id_field, "id")):
            values = (value for name, value in unknown if name == field)
            directory.add(find(self._client, directory.objects, queried, values))

    def _documents(self, rows: Iterable[Row], spelling: Spelling) -> list[Document]:
        documents = [Document.of(row, spelling) for row in rows]
        accounts = (each.row.pop("account", None) for each in documents)
        self._found.accounts.add(row for row in accounts if isinstance(row, dict) and "id" in row)
        return documents

    def _find_documents(self) -> None:
        spelling, field = self._spelling, self._spelling.queried_number
        numbers = {folded(x.name): x.name for x in self._declarations if "key" not in x.value}

        def unanswered(rows: list[Row]) -> set[str]:
            return {numbers[each] for each in numbers.keys() - {folded(x[field]) for x in rows}}

        # A key cannot be filtered on, so it is sought among an account's or invoice's own.
        homes: dict[str, dict[str, str]] = {}  # by the field that is searched, then by key
        for declaration in self._keyed:
            searched, home = self._kind.home(declaration.value, self._found)
            if home:
                homes.setdefault(searched, {})[folded(declaration.name)] = home
        numbered = Hunt(field, unanswered, spelling.expands)
        keyed = [Hunt(x, partial(self._homes_to_search, x, own)) for x, own in homes.items()]
        find_surely(self._client, spelling.objects, [numbered, *keyed])
        for document in self._documents(numbered.rows, spelling):
            if folded(document.number) in numbers:
                self._found.add(document.number, document)
        for hunt in keyed:
            self._sort_out(hunt.field, homes[hunt.field], self._documents(hunt.rows, spelling))

    def _key(self, row: Row) -> str:
        return self._spelling.key_in(row, self._reader.scene.key_field) or ""

    def _homes_to_search(self, field: str, homes: dict[str, str], rows: list[Row]) -> set[str]:
        seen = {(folded(self._key(row)), row[field]) for row in rows}
        return {home for _, home in homes.items() - seen}

    def _sort_out(self, field: str, homes: dict[str, str], documents: list[Document]) -> None:
        marked: dict[str, list[Document]] = {}
        for document in documents:
            if key := self._key(document.row):
                marked.setdefault(folded(key), []).append(document)
            elif document.id not in self._found.documents:
                self._found.unmarked.setdefault(document.row[field], []).append(document)
        for key, home in homes.items():
            # One that turns up elsewhere is drift: safer than a second copy after an edit.
            matches = marked.get(key, [])
            for document in [each for each in matches if each.row[field] == home] or matches:
                self._found.add(self._key(document.row), document)

    def _follow_links(self) -> None:
        links = {link for each in self._declarations for _, link in self._kind.links(each.value)}
        undeclared: dict[tuple[Spelling, str], list[Link]] = {}
        for link in links:
            if link.by != "id" and self._reader.scene.declaration(link.ref):
                other = cast(LiveDocuments, self._reader.snapshot(link.to.key))
                matches = other.by_name.get(link.text, ())
                self._found.linked[link] = [other.documents[each.id] for each in matches]
            elif link.by != "key":
                field = "id" if link.by == "id" else link.to.queried_number
                undeclared.setdefault((link.to, field), []).append(link)
        for (spelling, field), own in undeclared.items():
            texts = (link.text for link in own)
            rows = find(self._client, spelling.objects, field, texts, spelling.expands)
            documents = self._documents(rows, spelling)
            for document in documents:
                link = Link(spelling, own[0].by, document.row[field])
                self._found.linked.setdefault(link, []).append(document)
            if spelling is INVOICES and self._kind.refers_to_items:
                self._read_items(spelling, documents)

    def _read_items(self, spelling: Spelling, documents: Iterable[Document]) -> None:
        """Not through `expand[]`, which cuts a long list without saying so."""
        by_id = {str(each.id): each for each in documents}
        for row in find(self._client, spelling.item_objects, spelling.item_parent, by_id):
            if parent := by_id.get(row[spelling.item_parent]):
                parent.items.append(row)
