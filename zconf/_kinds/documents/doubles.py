"""Refusing a create that would double a document or a number."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic, only_warnings
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.documents import issuing, references
from zconf._kinds.documents.described import Described
from zconf._kinds.documents.latest import latest_near
from zconf._kinds.documents.live import Document, LiveDocuments
from zconf._kinds.documents.look_alikes import LookAlikes
from zconf._kinds.documents.matching import Matcher
from zconf._kinds.documents.renames import unsaid_renames
from zconf._kinds.sequence_sets.numbering import Counter
from zconf._zuora.client import Client


def foreseen(kind: Described, creates: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
    yield from references.numbers_in_the_way(creates, kind.spelling.number, _counters(kind, scene))
    yield from issuing.clashes(kind, creates, scene)
    yield from _look_alikes(kind, creates, kind.found(scene).unclaimed, scene)
    yield from unsaid_renames(kind, creates, scene)


def require_not_renumbered(
    kind: Described, client: Client, declarations: Sequence[Declaration], scene: Scene
) -> None:
    """After an unclear write, or a rival's, a draft may be there under a number never told."""
    numbered = (each for each in declarations if "key" not in each.value)
    if drafts := [each for each in numbered if kind.as_planned(each, scene).status == "Draft"]:
        rows = latest_near(client, kind.spelling, drafts, kind.found(scene).accounts)
        now = LiveDocuments()
        Matcher(kind.spelling, scene).assign((Document.of(x, kind.spelling) for x in rows), {}, now)
        only_warnings(_look_alikes(kind, drafts, now.unclaimed, scene))


def _counters(kind: Described, scene: Scene) -> dict[str, Counter]:
    sets = kind.found(scene).sets
    return (
        references.counters_for(kind.numbered_as, scene, sets) if kind.numbered_as and sets else {}
    )


def _look_alikes(
    kind: Described, creates: Sequence[Declaration], unclaimed: list[Document], scene: Scene
) -> Iterator[Diagnostic]:
    alike = LookAlikes(kind.spelling, unclaimed, scene.key_field, _counters(kind, scene))
    for each in creates if unclaimed else ():
        home = kind.home(each.value, kind.found(scene))
        yield from alike.check(each, kind.as_planned(each, scene), home)
