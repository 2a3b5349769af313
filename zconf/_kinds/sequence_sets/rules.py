"""What Zuora would refuse in a sequence set, and what it would accept at a cost."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.sequence_sets.live import DEFAULT, LiveSets
from zconf._kinds.sequence_sets.numbering import (
    BUILT_IN,
    DOCUMENT_TYPES,
    RESERVED,
    Counter,
    clashes,
    counters_in,
    number,
    parts_in,
    stem,
)

_MEMOS = ("creditMemo", "debitMemo")


def check(declarations: Sequence[Declaration]) -> Iterator[Diagnostic]:
    usable = []
    for declaration in declarations:
        for counter in counters_in(declaration.name, declaration.value, declaration):
            is_built_in = BUILT_IN.get(counter.document_type) == counter.prefix
            if counter.prefix not in RESERVED or (is_built_in and declaration.name == DEFAULT):
                usable.append(counter)
            else:
                yield _reserved(declaration, counter.document_type)
        memos = [memo for memo in _MEMOS if declaration.origin.child(memo)]
        if len(memos) == 1:
            (other,) = set(_MEMOS) - set(memos)
            yield declaration.warning(
                (),
                f"The {declaration} has {memos[0]} but no {other}.",
                "Zuora needs both to create a set, or neither without Invoice Settlement.",
            )
    yield from clashes(usable)


def _reserved(declaration: Declaration, document_type: str) -> Diagnostic:
    prefix = declaration.value[document_type]["prefix"]
    fallback = f", or leave {document_type} out to use DEFAULT's" * (document_type in BUILT_IN)
    return declaration.error(
        (document_type, "prefix"),
        f"Zuora reserves the prefix {quoted(prefix)}.",
        f"Choose another{fallback}. Reserved: {listed(RESERVED)}.",
    )


def review(changes: Sequence[Change], sets: LiveSets) -> Iterator[Diagnostic]:
    changes = [change for change in changes if change.action != "none"]
    stems = {stem(prefix) for prefix in sets.highest} if changes else set()
    new_counters = []  # those that could clash with the tenant's
    for change in changes:
        declaration, live = change.declaration, change.live.value if change.live else {}
        new_counters += [
            Counter(part["prefix"], part["startNumber"], field, declaration.name, declaration)
            for field, part in parts_in(declaration.value)
            if stem(part["prefix"]) in stems and part["prefix"] != live.get(field, {}).get("prefix")
        ]
        if change.action == "create" and declaration.name == DEFAULT:
            yield _second_default(declaration, sets)
        if change.is_write:
            yield from _memo_rules(change, sets)
        if change.action == "update":
            yield from _update_rules(change)
    if new_counters:
        yield from clashes(new_counters, sets.counters)


def _second_default(declaration: Declaration, sets: LiveSets) -> Diagnostic:
    prefix = declaration.value["invoice"]["prefix"]
    alike = [quoted(x.name) for x in sets.objects if x.value["invoice"]["prefix"] == prefix]
    guess = f", probably {alike[0]}" if len(alike) == 1 else ""
    return declaration.error(
        ("name",),
        f"The tenant's {DEFAULT} set has been renamed, and a new one would not be the default.",
        f"Declare it under the name that it has now{guess}.",
    )


def _memo_rules(change: Change, sets: LiveSets) -> Iterator[Diagnostic]:
    declaration = change.declaration
    missing = [memo for memo in _MEMOS if memo not in declaration.value]
    if sets.has_memos and missing and change.action == "create":
        yield declaration.error(
            (),
            f"The {declaration} has no {listed(missing, 'or')}, which this tenant needs: its "
            "default set has memo prefixes.",
            f"Add {listed(f'{memo}: {{prefix: ...}}' for memo in missing)}.",
        )
    elif not sets.has_memos and len(missing) < len(_MEMOS):
        yield declaration.warning(
            (),
            f"The {declaration} has memo prefixes, but the tenant's default set has none.",
            "Without Invoice Settlement, Zuora may refuse or drop them.",
        )


def _update_rules(change: Change) -> Iterator[Diagnostic]:
    declaration = change.declaration
    live = change.live.value if change.live else {}
    for document_type in dict.fromkeys(str(each.path[0]) for each in change.diff):
        if document_type == "name":
            continue
        if document_type not in DOCUMENT_TYPES:
            yield declaration.error(
                (document_type,),
                f"An update cannot change the {document_type} of the {declaration}.",
                "Declare the value that the tenant has, or leave the field out.",
            )
            continue
        new, old = declaration.value[document_type], live.get(document_type, {})
        documents = DOCUMENT_TYPES[document_type]
        if new["prefix"] == old.get("prefix"):
            first, last = old["startNumber"], new["startNumber"] - 1
            yield declaration.warning(
                (document_type, "startNumber"),
                f"Raising this start number leaves a gap: any {documents} from "
                f"{number(new['prefix'], first)} to {number(new['prefix'], last)} that have not "
                "been issued never will be.",
                "It cannot be lowered again. Check that your tax rules allow a gap.",
            )
        elif new["prefix"] in RESERVED:
            yield _reserved(declaration, document_type)
        elif document_type in BUILT_IN:
            yield declaration.warning(
                (document_type, "prefix"),
                f"The {declaration} gets a new prefix for {documents}.",
                "That can break reconciliation with your payment gateway. Check it first.",
            )
