"""Creates that the tenant may have already. A second charge bills each new subscriber twice."""

from collections.abc import Container, Iterator, Mapping, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, quoted
from zconf._kinds.catalog.comparing import differences_of
from zconf._kinds.catalog.live import Catalog
from zconf._kinds.contract.nesting import parent_of
from zconf._kinds.contract.objects import (
    DISTINCT_FROM,
    RENAMED_FROM,
    Declaration,
    LiveObject,
    as_line,
)

New = Mapping[str, Sequence[Declaration]]  # the plan's creates, by their parent


def look_alikes(
    declaration: Declaration, catalog: Catalog, claimed: Container[str | None], new: New
) -> Iterator[Diagnostic]:
    """`claimed` has the ids of the live objects that are declared."""
    value, similar = declaration.value, []
    subject = f"The {declaration} would be created beside the tenant's"
    for live in catalog.inside(parent_of(declaration.name)):
        other = live.value["name"]
        if live.id in claimed or other in declaration.distinct_from:
            continue
        if other == value["name"]:
            message = f"{subject} {quoted(other)}, which is {live.value['type']}."
            hint = "Declare the tenant's type. To have both, declare both."
            yield declaration.error(("type",), message, hint)
        elif folded(live.name) == folded(declaration.name):
            continue  # an error for any kind
        elif folded(other) == folded(value["name"]):
            hint = (
                f"Spell it as the tenant does, in quotes, or add {as_line(RENAMED_FROM, [other])}."
            )
            message = f"{subject} {quoted(other)}, which is the same but for outer spaces."
            yield declaration.error(("name",), message, hint)
        elif _is_alike(declaration, live, catalog, new):
            similar.append(other)
    if similar:
        renamed = as_line(RENAMED_FROM, [*declaration.renamed_from, similar[0]])
        distinct = as_line(DISTINCT_FROM, [*declaration.distinct_from, *similar])
        hint = f"If it was renamed, add {renamed}. If it is new, {distinct} says so."
        message = f"{subject} {quoted(similar[0])}, which is not declared."
        yield declaration.warning(("name",), message, hint)


def _is_alike(declaration: Declaration, live: LiveObject, catalog: Catalog, new: New) -> bool:
    """A charge of the same type, or a product or rate plan with the same contents."""
    if "type" in live.value:
        return bool(live.value["type"] == declaration.value["type"])
    return bool(new.get(declaration.name)) and _holds_the_same(declaration, live, catalog, new)


def _holds_the_same(declaration: Declaration, live: LiveObject, catalog: Catalog, new: New) -> bool:
    for each in new.get(declaration.name, ()):
        held = catalog.get(live.name + each.name.removeprefix(declaration.name))
        if not held or any(differences_of(each.value, held.value, catalog)):
            return False
        if not _holds_the_same(each, held, catalog, new):
            return False
    return True
