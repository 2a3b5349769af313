"""Checking the accounts, charges, documents and numbers that a document names."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, listed, quoted, suggestion
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.documents.live import Directory, Document
from zconf._kinds.documents.spelling import CHARGE_NAMES, Link, Path, parts_of
from zconf._kinds.sequence_sets.live import LiveSets
from zconf._kinds.sequence_sets.numbering import Counter, counters_in, issuer_of

SETS = "sequenceSets"


def unknown_entries(declaration: Declaration, directory: Directory) -> Iterator[Diagnostic]:
    for path, part in parts_of(declaration.value):
        names = directory.names_in(part)
        for field, text in names:
            if (field, text) not in directory.rows:
                twins = directory.twin_of(field, text)
                hint = suggestion(text, twins, f"Check it, or create the {directory.noun} first.")
                message = f"The tenant has no {directory.noun} with the {field} {quoted(text)}."
                yield declaration.error((*path, field), message, hint)
        if len({directory.rows[name]["id"] for name in names if name in directory.rows}) > 1:
            message = f"{directory.number} and {directory.id_field} name two {directory.noun}s."
            yield declaration.error((*path, directory.id_field), message, "Keep one.")


def unseen_charges(declaration: Declaration, charges: Directory) -> Iterator[Diagnostic]:
    """Of those that it names, and that this run was to create."""
    for path, part in parts_of(declaration.value):
        if CHARGE_NAMES in part and not (charges.named_by(part) or {}).get("id"):
            message = f"The tenant does not show the charge {quoted(part[CHARGE_NAMES])}."
            yield declaration.error((*path, CHARGE_NAMES), message, "Run again.")


def unusable_link(
    declaration: Declaration, path: Path, link: Link, matches: Sequence[Document], scene: Scene
) -> Iterator[Diagnostic]:
    noun = declaration.kind.noun
    if not matches:
        is_declared = scene.declaration(link.ref)
        hint = scene.how_to_include(link.ref) if is_declared else "Check it, or declare it."
        yield declaration.error(
            path, f"The {link} is neither in the tenant nor in this plan.", hint
        )
    elif len(matches) > 1:
        ids = listed(f"id {each.id}" for each in matches[:5])
        message = f"The tenant has {len(matches)} matches for the {link}: {ids}."
        yield declaration.error(path, message, "Name the one that is meant by its id.")
    elif matches[0].status != "Posted":
        verb, hint = "is", "Post it in Zuora first, or name another."
        if not matches[0].id:
            flag = "status: Posted" if link.to.type == "Invoice" else "autoPost: true"
            verb, hint = "will be", f"Declare it with {flag}."
        message = f"The {link} {verb} {matches[0].status}, and a {noun} needs a Posted one."
        yield declaration.error(path, message, hint)


def counters_for(document_type: str, scene: Scene, live: LiveSets | None) -> dict[str, Counter]:
    counters = list(live.counters) if live else []
    for each in scene.declared.get(SETS, {}).values():
        counters += counters_in(each.name, each.value, each)
    # The tenant's own come first, and so are the ones that stay.
    return {x.prefix: x for x in reversed(counters) if x.document_type == document_type}


def numbers_in_the_way(
    declarations: Iterable[Declaration], field: str, counters: Mapping[str, Counter]
) -> Iterator[Diagnostic]:
    """One warning for each prefix, since opening balances come by the thousand."""
    blocked: dict[Counter, list[Declaration]] = {}
    for declaration in declarations:
        if field in declaration.value and (counter := issuer_of(declaration.name, counters)):
            blocked.setdefault(counter, []).append(declaration)
    for counter, (first, *others) in blocked.items():
        more = f" and {counted(len(others), 'more declared one')}" if others else ""
        yield first.warning(
            (field,),
            f"The number {quoted(first.name)}{more} would later be issued for {counter}.",
            "That can break a bill run. If it is not applied yet, use a prefix of your own, or a "
            "key instead of a number.",
        )
