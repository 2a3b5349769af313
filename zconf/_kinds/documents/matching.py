"""Which live document answers to which declaration."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, listed, quoted
from zconf._kinds.contract.objects import RENAMED_FROM, Declaration, Scene
from zconf._kinds.contract.references import Ref
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.spelling import Spelling
from zconf._zuora.paging import Row

Home = tuple[str, str | None]  # a field of the document, and the account's or invoice's id


class _Claim(NamedTuple):
    document: Document
    spelt: str  # the number or key as the tenant has it
    is_contested: bool  # another declaration has a claim to the document too
    is_by_field: bool  # which may have held other data before it became the keyField
    is_marked: bool


class Matcher:
    """Weighs all that the files declare, so that a selection cannot change the answer."""

    def __init__(self, spelling: Spelling, scene: Scene) -> None:
        self._spelling = spelling
        self._scene = scene
        declared = scene.declared.get(spelling.key, {}).values()
        # A former name may have been a number or a key, whichever it has now.
        self._declared = {
            (is_key, folded(old)): each
            for each in declared
            for old in each.renamed_from
            for is_key in (False, True)
        } | {("key" in each.value, folded(each.name)): each for each in declared}

    def claimants(self, row: Row) -> dict[Declaration, str]:
        keys = self._spelling.keys_in(row, self._scene.key_field)
        names = [
            (False, str(row.get(self._spelling.queried_number))),
            *((True, key) for key in keys),
        ]
        pairs = ((self._declared.get((is_key, folded(name))), name) for is_key, name in names)
        claims: dict[Declaration, str] = {}
        for declaration, name in pairs:
            if declaration and claims.get(declaration) != declaration.name:
                claims[declaration] = name
        return claims

    def assign(
        self,
        documents: Iterable[Document],
        homes: Mapping[Declaration, Home | None],
        found: LiveDocuments,
    ) -> None:
        """`homes` has the declarations that are sought, with None for one that has a number."""
        claims: dict[Declaration, list[_Claim]] = {}
        for document in documents:
            claimants = self.claimants(document.row)
            if not claimants:
                found.unclaimed.append(document)
            markers = self._spelling.keys_in(document.row, None)
            keys = self._spelling.keys_in(document.row, self._scene.key_field)
            is_key_declared = not keys or (True, folded(keys[-1])) in self._declared
            for declaration, spelt in claimants.items():
                if not is_key_declared and spelt not in keys:
                    found.only_numbered.append((document, declaration))
                is_by_field = spelt not in markers and spelt in keys
                claim = _Claim(document, spelt, len(claimants) > 1, is_by_field, bool(markers))
                claims.setdefault(declaration, []).append(claim)
        for declaration, home in homes.items():
            for claim in self._strongest(declaration, home, claims.get(declaration, [])):
                found.add(claim.spelt, claim.document)
                found.holders.setdefault(claim.document.id, []).append(declaration)
        found.unclaimed += _in_doubt(claims, found)

    def _strongest(
        self, declaration: Declaration, home: Home | None, claims: list[_Claim]
    ) -> list[_Claim]:
        if home:
            # One that turns up elsewhere is drift: safer than a second copy after an edit.
            claims = [x for x in claims if x.document.row.get(home[0], "") == home[1]] or claims
        uncontested = [each for each in claims if not each.is_contested]
        if not home and declaration.ref in self._scene.to_write:
            return uncontested  # a keyed document that took its number is not the one sent
        return uncontested or [each for each in claims if not each.is_by_field] or claims


def _in_doubt(
    claims: Mapping[Declaration, list[_Claim]], found: LiveDocuments
) -> Iterator[Document]:
    """A keyField may hold other data, if its document has a marker or another has the key."""
    for declaration, own in claims.items():
        for claim in (each for each in own if each.is_by_field and not each.is_contested):
            is_held = claim.document.id in found.documents
            if claim.is_marked or (found.get(declaration.name) and not is_held):
                yield claim.document


def is_own(declaration: Declaration, row: Row, spelling: Spelling, scene: Scene) -> bool:
    """Whether a row of v1 is what creating this declaration has made."""
    keys = spelling.keys_in(row, scene.key_field)
    if "key" in declaration.value:
        return declaration.name in keys
    others = filter(None, (scene.declaration(Ref(spelling.key, key)) for key in keys))
    return row[spelling.number] == declaration.name and all("key" not in x.value for x in others)


def marked_otherwise(
    declaration: Declaration, spelling: Spelling, found: LiveDocuments
) -> Iterator[Diagnostic]:
    """Nothing is put on a document that only its keyField, against its marker, makes this one."""
    live = found.get(declaration.name)
    markers = spelling.keys_in(live.value, None) if live else []
    names = set(map(folded, (declaration.name, *declaration.renamed_from)))
    if live and markers and names.isdisjoint(map(folded, (*markers, live.number or ""))):
        yield declaration.error(
            ("key",),
            f"The tenant's {live.number} has the key of the {declaration} in its keyField, but "
            f"is marked [zconf:{markers[0]}].",
            "To settle which it is, take the wrong key out of it in Zuora.",
        )


def shared(declaration: Declaration, found: LiveDocuments) -> Iterator[Diagnostic]:
    live = found.get(declaration.name)
    holders = found.holders[live.id] if live else []
    if live and len(holders) > 1:
        others = listed(f"the {x} ({x.place})" for x in holders if x is not declaration)
        otherwise = "take the wrong key out of it in Zuora"
        if renamed := [each for each in holders if live.number in each.renamed_from]:
            otherwise = (
                f"and it is not {quoted(renamed[0].name)}, remove {live.number} from that one's "
                f"{RENAMED_FROM}; if it is, {otherwise}"
            )
        elif numbered := [quoted(each.name) for each in holders if "key" not in each.value]:
            otherwise = (
                f"and it was created as {numbered[0]}, {otherwise}; if it was created under the "
                f"key, declare {numbered[0]} with another number"
            )
        yield declaration.error(
            (),
            f"The tenant's {live.number} answers to both the {declaration} and {others}.",
            f"If they are one document, remove one declaration. If not, {otherwise}.",
        )
