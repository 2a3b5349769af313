"""Where a promoted prefix starts. Another tenant's test documents never decide that."""

from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic, warning
from zconf._core.text import quoted
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.sequence_sets.live import LiveSets
from zconf._kinds.sequence_sets.numbering import BUILT_IN, Counter, counters_in


def _declared_start(counter: Counter, declared: Declaration | None) -> int | None:
    part = declared.value.get(counter.document_type, {}) if declared else {}
    if not declared or part.get("prefix") != counter.prefix:
        return None
    is_stated = declared.origin.node[counter.document_type].get("startNumber")
    return part["startNumber"] if is_stated else None


def as_declared(portable: Value, declared: Declaration | None) -> Value:
    """With the numbers that its own files give, or else 1."""
    return portable | {
        each.document_type: {
            "prefix": each.prefix,
            "startNumber": _declared_start(each, declared) or 1,
        }
        for each in counters_in(portable["name"], portable)
    }


def in_target(offered: Value, target: LiveSets, declared: Value | None) -> Value:
    """A prefix that the target has, in its files or its tenant, keeps its number there."""
    live, value = target.get(offered["name"]), dict(offered)
    for prefix, start, field, *_ in counters_in(offered["name"], offered):
        own = (side.get(field, {}) for side in (declared or {}, live.value if live else {}))
        kept = [part["startNumber"] for part in own if part.get("prefix") == prefix]
        kept.append(target.highest.get(prefix, start))
        value[field] = {"prefix": prefix, "startNumber": kept[0]}
    return value


def undeclared(
    portable: Value, declared: Declaration | None, written: Value, target: LiveSets
) -> Iterator[Diagnostic]:
    for counter in counters_in(portable["name"], portable):
        part = written.get(counter.document_type)
        prefix = part.get("prefix") if isinstance(part, dict) else None
        is_new = prefix and prefix not in target.highest and prefix not in BUILT_IN.values()
        if is_new and counter.start > 1 and _declared_start(counter, declared) is None:
            yield warning(
                f"The prefix {quoted(prefix)} of the sequence set {quoted(counter.set_name)} "
                f"starts at 1. The tenant that it comes from has reached {counter.start}, but its "
                "files declare no start number for that prefix.",
                "If it is to start higher, change startNumber before you apply. It can be raised "
                "later, but never lowered.",
            )
