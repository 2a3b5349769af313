"""Document numbers: what a prefix issues, and when two prefixes issue the same one."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.objects import Declaration, Value

DOCUMENT_TYPES = {
    "invoice": "invoices",
    "creditMemo": "credit memos",
    "debitMemo": "debit memos",
    "payment": "payments",
    "refund": "refunds",
}
BUILT_IN = {"payment": "P-", "refund": "R-"}  # DEFAULT's, whether or not a listing shows them
RESERVED = ("PREVIEW-", "TMP-INV-", "TMP-CM-", "TMP-DM-", "PM-", "PG-", "P-", "R-")
PADDING = 8
LONGEST_COUNTER = 20
_HORIZON = 10**9


class Counter(NamedTuple):
    """One prefix of one sequence set."""

    prefix: str
    start: int
    document_type: str
    set_name: str
    declaration: Declaration | None = None  # None: it is the tenant's

    def __str__(self) -> str:
        whose = "" if self.declaration else "the tenant's "
        where = self.declaration and self.declaration.origin.at(self.document_type, "prefix")
        return (
            f"{DOCUMENT_TYPES[self.document_type]} in {whose}sequence set {quoted(self.set_name)}"
            + (f" ({where})" if where else "")
        )


def parts_in(value: Value) -> list[tuple[str, Value]]:
    """Each document type that a set numbers, with its `prefix` and `startNumber`."""
    return [(each, part) for each in DOCUMENT_TYPES if (part := value.get(each))]


def counters_in(name: str, value: Value, declared: Declaration | None = None) -> list[Counter]:
    return [
        Counter(part["prefix"], part["startNumber"], document_type, name, declared)
        for document_type, part in parts_in(value)
    ]


def stem(prefix: str) -> str:
    """Two prefixes can issue the same number only if they share this."""
    return prefix.rstrip("0123456789")


def number(prefix: str, counter: int) -> str:
    return prefix + str(counter).zfill(PADDING)


def issuer_of(text: str, counters: Mapping[str, Counter]) -> Counter | None:
    """The counter that will reach `text` within the horizon, if one will."""
    for cut in range(len(stem(text)), len(text) - PADDING + 1):
        if counter := counters.get(text[:cut]):
            reached = int(text[cut:])
            if 0 <= reached - counter.start < _HORIZON and number(counter.prefix, reached) == text:
                return counter
    return None


def _first_collision(short: Counter, long: Counter) -> str | None:
    """`long` is `short` and some digits, which `short`'s counter spells once it is big enough."""
    digits = long.prefix[len(short.prefix) :]
    if digits[0] == "0":
        return None  # a counter is only padded up to eight digits
    for width in range(PADDING, LONGEST_COUNTER + 1 - len(digits)):
        offset = int(digits) * 10**width
        narrowest = 10 ** (width - 1) if width > PADDING else 0
        first = max(long.start, short.start - offset, narrowest)
        if first < min(long.start + _HORIZON, short.start + _HORIZON - offset, 10**width):
            return number(long.prefix, first)
        if offset > short.start + _HORIZON:
            break
    return None


def _pairs(counters: Iterable[Counter]) -> Iterator[tuple[Counter, Counter]]:
    """Counters that share a prefix, or whose prefixes differ by trailing digits. Linear."""
    holders: dict[str, Counter] = {}
    for counter in counters:
        holder = holders.setdefault(counter.prefix, counter)
        if holder is not counter:
            yield holder, counter
    lengths = sorted(set(map(len, holders)))
    for prefix, long in holders.items():
        for cut in lengths:
            if cut >= len(prefix):
                break
            if (short := holders.get(prefix[:cut])) and stem(short.prefix) == stem(prefix):
                yield short, long


def clashes(declared: Iterable[Counter], live: Iterable[Counter] | None = None) -> list[Diagnostic]:
    """Among the declared counters; or, given `live`, between them and the tenant's."""
    found = []
    for first, second in _pairs([*(live or ()), *declared]):
        mine, other = (second, first) if second.declaration else (first, second)
        if not mine.declaration or (live is not None and other.declaration):
            continue
        path = (mine.document_type, "prefix")
        if first.prefix != second.prefix:
            if collision := _first_collision(first, second):
                message = (
                    f"The prefix {quoted(mine.prefix)} can issue the number {collision}, and so "
                    f"can {quoted(other.prefix)}, the prefix for {other}."
                )
                hint = "Zuora would refuse that document. End a prefix with a letter or a dash."
                found.append(mine.declaration.warning(path, message, hint))
            continue
        message = f"The prefix {quoted(mine.prefix)} is already used for {other}."
        if mine.document_type != other.document_type:
            hint = (
                "A prefix belongs to one document type for good. Give "
                f"{DOCUMENT_TYPES[mine.document_type]} another."
            )
            found.append(mine.declaration.error(path, message, hint))
        elif mine.set_name != other.set_name:
            hint = "Zuora does not say whether two sets may share a prefix. Give each its own."
            found.append(mine.declaration.warning(path, message, hint))
    return found
