"""Checking that all that a document names will be there for it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, folded, listed, quoted, suggestion
from zconf._kinds.documents.live import Directory, Document
from zconf._kinds.documents.spelling import Link, Path, parts_of
from zconf._kinds.objects import Declaration, Ref, Scene, Snapshot, Value
from zconf._kinds.registry import kind_named
from zconf._kinds.sequence_sets.live import LiveSets
from zconf._kinds.sequence_sets.numbering import Counter, counters_in, issuer_of

SETS, TERMS, REASONS, UNITS = "sequenceSets", "paymentTerms", "reasonCodes", "unitsOfMeasure"


def unknown_entries(declaration: Declaration, directory: Directory) -> Iterator[Diagnostic]:
    for path, part in parts_of(declaration.value):
        names = directory.names_in(part)
        for field, text in names:
            if (field, text) not in directory.rows:
                twins = (
                    x for f, x in directory.rows if f == field and folded(str(x)) == folded(text)
                )
                hint = suggestion(text, twins, f"Check it, or create the {directory.noun} first.")
                message = f"The tenant has no {directory.noun} with the {field} {quoted(text)}."
                yield declaration.error((*path, field), message, hint)
        if len({directory.rows[name]["id"] for name in names if name in directory.rows}) > 1:
            message = f"{directory.number} and {directory.id_field} name two {directory.noun}s."
            yield declaration.error((*path, directory.id_field), message, "Keep one.")


def _as_planned(ref: Ref, live: Snapshot, scene: Scene) -> Value | None:
    """The setting once this plan has been applied."""
    held = live.get(ref.name)
    if declared := scene.declaration(ref) if ref in scene.to_write else None:
        return (held.value if held else {}) | declared.value
    if held:
        return held.value

    def is_meant(name: str, own_id: str | None) -> bool:
        # Zuora's own sample names the unit Each as "each".
        return own_id == ref.name or (ref.kind == UNITS and folded(name) == folded(ref.name))

    planned = (x for x in scene.declared.get(ref.kind, {}).values() if x.ref in scene.to_write)
    matches = [each.value for each in live.objects if is_meant(each.name, each.id)]
    return next(iter(matches or [x.value for x in planned if is_meant(x.name, None)]), None)


def unusable_setting(
    declaration: Declaration, path: Path, ref: Ref, live: Snapshot, scene: Scene
) -> Iterator[Diagnostic]:
    title, setting = kind_named(ref.kind).title(ref.name), _as_planned(ref, live, scene)
    if setting is None:
        known = [*live.by_name, *scene.declared.get(ref.kind, ())]
        hint = suggestion(ref.name, known, f"Declare it under {ref.kind}.")
        if scene.declaration(ref):
            hint = f"Add {ref.kind} to --only."
        message = f"The {title} is neither in the tenant nor in this plan."
        yield declaration.error(path, message, hint)
    elif setting.get("isActive", setting.get("active")) is False:
        yield declaration.error(path, f"The {title} is inactive.", "Activate it, or name another.")


def unusable_link(
    declaration: Declaration, path: Path, link: Link, matches: Sequence[Document], scene: Scene
) -> Iterator[Diagnostic]:
    noun = declaration.kind.noun
    if not matches:
        is_declared = scene.declaration(link.ref)
        hint = f"Add {link.to.key} to --only." if is_declared else "Check it, or declare it."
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


def counters_for(document_type: str, scene: Scene, live: Snapshot | None) -> dict[str, Counter]:
    counters = list(cast(LiveSets, live).counters) if live else []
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
            "That can break a bill run. Use a prefix of your own, or a key instead of a number.",
        )
