"""Finding declared documents, and what they refer to, in few calls."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import cast

from zconf._core.text import folded
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.reader import Reader
from zconf._kinds.documents.described import Described
from zconf._kinds.documents.latest import latest, latest_near
from zconf._kinds.documents.live import Directory, Document, LiveDocuments
from zconf._kinds.documents.matching import Home, Matcher
from zconf._kinds.documents.references import SETS
from zconf._kinds.documents.spelling import CATALOG, INVOICES, Link, Spelling, parts_of
from zconf._zuora.object_query import (
    VALUES_PER_CALL,
    WHOLE_BELOW,
    Hunt,
    find,
    find_surely,
    none_begin_alike,
)
from zconf._zuora.paging import Row, rows_in
from zconf._zuora.replies import ReadError


def _absent(field: str, values: set[str], rows: list[Row]) -> set[str]:
    held = {folded(row[field]) for row in rows}
    return {value for value in values if folded(value) not in held}


def _possible_keys(declaration: Declaration) -> Sequence[str]:
    return [declaration.name] * ("key" in declaration.value) + [*declaration.renamed_from]


def _possible_numbers(declaration: Declaration) -> Sequence[str]:
    return [declaration.name] * ("key" not in declaration.value) + [*declaration.renamed_from]


class Search:
    def __init__(self, kind: Described, reader: Reader, declarations: Sequence[Declaration]):
        self._kind = kind
        self._spelling = kind.spelling
        self._reader = reader
        self._client = reader.client
        self._declarations = declarations
        self._keyed = [each for each in declarations if _possible_keys(each)]
        self._numbered = [each for each in declarations if "key" not in each.value]
        self._matcher = Matcher(kind.spelling, reader.scene)
        self._found = LiveDocuments()
        self._found.follow_renames(kind, reader.scene)
        self._rows: dict[str, Row] = {}  # by id
        self._near_all: list[Row] | None = None  # read ahead, in case every number is missing

    def run(self) -> LiveDocuments:
        found, values = self._found, [each.value for each in self._declarations]
        self._client.together(
            self._follow_links,
            self._find_named_charges,
            lambda: self._look_up(found.accounts, (each.value for each in self._keyed)),
            lambda: self._look_up(found.charges, (x for v in values for _, x in parts_of(v))),
        )
        by_number = self._hunt_for_numbers()
        self._client.together(*self._head_start(by_number), lambda: self._find_documents(by_number))
        self._client.together(
            lambda: self._read_items(self._spelling, found.documents.values()),
            # Most accounts have come with their documents by now.
            lambda: self._look_up(found.accounts, (each.value for each in self._numbered)),
        )
        # One that has drifted may be on an account that no file names.
        held = (
            x for x in found.documents.values() if "accountNumber" in found.holders[x.id][0].value
        )
        self._look_up(found.accounts, ({"accountId": each.account_id} for each in held))
        if self._reader.scene.stage != "apply":
            self._find_renumbered()
        return found

    def _hunt_for_numbers(self) -> Hunt:
        field, items = self._spelling.queried_number, self._spelling.expanded_items
        numbers = {name for each in self._declarations for name in _possible_numbers(each)}
        expand = self._spelling.expands
        if items and all(len(parts_of(x.value)) <= WHOLE_BELOW for x in self._declarations):
            expand += (items.lower(),)
        return Hunt(field, partial(_absent, field, numbers), expand)

    def _head_start(self, hunt: Hunt) -> Iterator[Callable[[], None]]:
        """More numbers than can be asked for at once are most often a load that is all new."""
        at_once = VALUES_PER_CALL * self._client.access.concurrency
        if self._reader.scene.stage != "apply" and len(hunt.asked) > at_once:
            objects = self._spelling.objects
            glance = partial(none_begin_alike, self._client, objects, hunt.field, hunt.asked)
            hunt.glance = partial(self._reader.once, f"/glance/{objects}", glance)
            yield partial(self._read_ahead, hunt.glance)

    def _read_ahead(self, are_all_new: Callable[[], bool]) -> None:
        """The glance comes first, or a draft could be renumbered between two reads, unseen."""
        accounts, values = self._found.accounts, [each.value for each in self._numbered]
        # New documents bring no accounts along, so one call's worth is fetched meanwhile.
        first = partial(self._look_up, accounts, values[:VALUES_PER_CALL])
        if self._client.together(are_all_new, first)[0]:
            self._look_up(accounts, values)
            self._near_all = self._read_near(self._numbered)

    def _find_named_charges(self) -> None:
        references = (each.to for x in self._declarations for each in x.references)
        if names := {each.name for each in references if each.kind == CATALOG}:
            catalog = self._reader.snapshot(CATALOG)
            self._found.charges.add_named(names, catalog, self._reader.scene)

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
        for each in documents:
            items = each.row.pop(spelling.expanded_items or "", None)
            if isinstance(items, list) and len(items) < WHOLE_BELOW:
                each.items = rows_in(items, f"GET /object-query/{spelling.objects}", "id")
        return documents

    def _find_documents(self, by_number: Hunt) -> None:
        homes = {each: self._kind.home(each.value, self._found) for each in self._keyed}
        self._hunt(homes, by_number)
        seen = {each for row in self._rows.values() for each in self._matcher.claimants(row)}
        sought = (each for each in homes if each.ref not in self._reader.scene.to_write)
        if lost := {key for each in sought if each not in seen for key in _possible_keys(each)}:
            # They may be where their declarations pointed before an edit.
            lists = self._client.together(
                partial(latest, self._client, self._spelling), partial(self._with_key_field, lost)
            )
            new = {row["id"]: row for rows in lists for row in rows if row["id"] not in self._rows}
            self._rows |= new
            if any(map(self._matcher.claimants, new.values())):
                # Or it is part of a batch that has just landed.
                self._hunt(homes, self._hunt_for_numbers())
        self._matcher.assign(
            self._documents(self._rows.values(), self._spelling),
            {each: homes[each] if "key" in each.value else None for each in self._declarations},
            self._found,
        )

    def _hunt(self, homes: dict[Declaration, Home], by_number: Hunt) -> None:
        # A marker cannot be filtered on, so it is sought among an account's or invoice's own.
        places: dict[str, dict[str, str]] = {}  # by the field that is searched, then by key
        for declaration, (searched, home) in homes.items():
            if home:
                keys = map(folded, _possible_keys(declaration))
                places.setdefault(searched, {}).update(dict.fromkeys(keys, home))
        hunts = [Hunt(x, partial(self._homes_to_search, x, own)) for x, own in places.items()]
        hunts.append(by_number)
        find_surely(self._client, self._spelling.objects, hunts)
        self._rows |= {row["id"]: row for hunt in hunts for row in hunt.rows}

    def _keys(self, row: Row) -> Iterator[str]:
        return map(folded, self._spelling.keys_in(row, self._reader.scene.key_field))

    def _homes_to_search(self, field: str, homes: dict[str, str], rows: list[Row]) -> set[str]:
        seen = {(key, row[field]) for row in rows for key in self._keys(row)}
        return {home for _, home in homes.items() - seen}

    def _with_key_field(self, keys: set[str]) -> list[Row]:
        if not (field := self._reader.scene.key_field):
            return []
        hunt = Hunt(field, partial(_absent, field, keys))
        try:
            find_surely(self._client, self._spelling.objects, [hunt])
        except ReadError as problem:
            if problem.failure.status != 400:  # the answer for a field that is not indexed
                raise
        return hunt.rows

    def _find_renumbered(self) -> None:
        """What an earlier create of a missing number would be now, had Zuora not kept it."""
        missing = [each for each in self._numbered if not self._found.get(each.name)]
        rows = self._near_all if missing == self._numbered else None
        rows = self._read_near(missing) if rows is None else rows
        new = (row for row in rows if row["id"] not in self._rows)
        self._matcher.assign(self._documents(new, self._spelling), {}, self._found)

    def _read_near(self, missing: Sequence[Declaration]) -> list[Row]:
        will_need_sets = missing and self._kind.numbered_as  # to review the new numbers
        rows: list[Row] = self._client.together(
            partial(latest_near, self._client, self._spelling, missing, self._found.accounts),
            lambda: will_need_sets and self._reader.snapshot(SETS),
        )[0]
        return rows

    def _follow_links(self) -> None:
        links = {link for each in self._declarations for _, link in self._kind.links(each.value)}
        undeclared: dict[tuple[Spelling, str], list[Link]] = {}
        for link in links:
            if link.by != "id" and self._reader.scene.declaration(link.ref):
                other = cast(LiveDocuments, self._reader.snapshot(link.to.key))
                matches = other.matches(link.text)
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
        """Of those that did not bring all of theirs along."""
        by_id = {str(each.id): each for each in documents if not each.items}
        for row in find(self._client, spelling.item_objects, spelling.item_parent, by_id):
            if parent := by_id.get(row[spelling.item_parent]):
                parent.items.append(row)
