"""What any named object may say beside its own fields: which other names are, or are not, its."""

from collections.abc import Iterator, Mapping
from typing import Any

from zconf._config.reading.validation import validated
from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._core.tree import Map, Origin
from zconf._kinds.contract.objects import DISTINCT_FROM, RENAMED_FROM, Declaration, Kind


def split(kind: Kind, origin: Origin, found: list[Diagnostic]) -> tuple[Origin, dict[str, Any]]:
    """The kind's own fields, and the rest as arguments of a `Declaration`."""
    node = origin.node
    is_named = kind.identity and isinstance(node, dict)
    if not (is_named and (RENAMED_FROM in node or DISTINCT_FROM in node)):
        return origin, {}
    from zconf._config.lineage_model import Lineage

    own, ours = Map(), Map()
    own.marks = ours.marks = (
        node.marks if isinstance(node, Map) else dict.fromkeys(node, origin.mark)
    )
    for key, value in node.items():
        (ours if key in (RENAMED_FROM, DISTINCT_FROM) else own)[key] = value
    said = validated(Lineage, Origin(ours, origin.mark), f"the {kind.noun}", found)
    return Origin(own, origin.mark), said.model_dump(exclude_none=True) if said else {}


def former_names(kind: Kind, origin: Origin) -> list[str]:
    """Of an object that has a name, but has not been validated."""
    olds = split(kind, origin, [])[1].get("renamed_from", ())
    return [kind.name_with(origin.node, old) for old in olds]


def check_renames(declared: Mapping[str, Declaration]) -> Iterator[Diagnostic]:
    """No name may stand for two declarations of a kind."""
    heirs: dict[str, Declaration] = {}
    for declaration in declared.values():
        for old in declaration.renamed_from:
            name = declaration.kind.name_with(declaration.value, old)
            heir, other = heirs.setdefault(name, declaration), declared.get(name)
            if other is declaration:
                cause, hint = "which is its own name", "Write the name that it had before."
            elif other:
                cause = f"which is still declared at {other.place}"
                hint = "If they are one, give both the new name. If not, remove renamedFrom."
            elif heir is not declaration:
                cause, hint = f"and so is {quoted(heir.name)} ({heir.place})", "Only one can be."
            else:
                continue
            message = f"The {declaration} is renamed from {quoted(old)}, {cause}."
            yield declaration.error((RENAMED_FROM,), message, hint)
