"""The numbers that Zuora will give a plan's keyed documents, against those that are declared."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import counted, folded, quoted
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.documents.described import Described
from zconf._kinds.documents.live import LiveDocuments
from zconf._kinds.documents.references import SETS
from zconf._kinds.sequence_sets.live import DEFAULT, LiveSets
from zconf._kinds.sequence_sets.numbering import number

_SCHEDULE_PREFIX = "PS-"

_Stretch = tuple[str, int, int]  # a prefix, its next number, and how many the plan will take


def clashes(kind: Described, creates: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
    found, declared = kind.found(scene), scene.declared[kind.key].values()
    keyed = [each for each in creates if "key" in each.value]
    numbered = {folded(each.name): each for each in declared if "key" not in each.value}
    if not (keyed and numbered):
        return
    if kind.numbered_as and found.sets:
        stretches = _from_sets(keyed, kind.numbered_as, found.sets, scene)
    else:
        stretches = [(_SCHEDULE_PREFIX, _last_schedule(found) + 1, len(keyed))]
    for prefix, start, count in stretches:
        issued = (folded(number(prefix, each)) for each in range(start, start + count))
        for declaration in filter(None, map(numbered.get, issued)):
            hint = (
                "Look in Zuora first: an apply may have only just created it. If it is not there, "
                "give it a prefix of your own, or a key instead of a number."
            )
            if found.get(declaration.name):
                hint = "The tenant has it already. Move the sequence set's next number past it."
            yield declaration.error(
                (kind.spelling.number,),
                f"The number {quoted(declaration.name)} is declared here, but Zuora would also "
                f"issue it: this plan creates {counted(count, f'keyed {kind.noun}')}, numbered "
                f"from {number(prefix, start)}.",
                hint,
            )


def _from_sets(
    keyed: Sequence[Declaration], document_type: str, sets: LiveSets, scene: Scene
) -> list[_Stretch]:
    written = [x for x in scene.declared.get(SETS, {}).values() if x.ref in scene.to_write]
    parts = {each.name: each.value.get(document_type) for each in sets.objects}
    parts |= {x.name: x.value[document_type] for x in written if document_type in x.value}
    parts |= {each.id: parts[each.name] for each in sets.objects if each.id}
    used = (parts.get(_set_of(each, scene)) or parts.get(DEFAULT) for each in keyed)
    starts, counts = sets.floors(written), Counter(part["prefix"] for part in used if part)
    return [(prefix, starts[prefix], count) for prefix, count in counts.items()]


def _set_of(declaration: Declaration, scene: Scene) -> str:
    """By name or id: the document's own, or else its invoice's, or else its account's."""
    kind, value = cast(Described, declaration.kind), declaration.value
    found = kind.found(scene)
    account = found.accounts.named_by(value) or {}
    for _, link in kind.links(value):
        if invoice := found.target(link):
            return str(invoice.row.get("sequenceSetId"))
        if link.by != "id" and (planned := scene.declaration(link.ref)):
            return _set_of(planned, scene)
    return str(value.get("sequenceSet") or account.get("sequenceSetId"))


def _last_schedule(found: LiveDocuments) -> int:
    """No call shows the counter for schedules, so it is judged by those that have been read."""
    seen = (each.number for each in (*found.unclaimed, *found.documents.values()))
    matches = (re.fullmatch(f"{_SCHEDULE_PREFIX}([0-9]{{8}})", each) for each in seen)
    return max((int(each[1]) for each in matches if each), default=0)
