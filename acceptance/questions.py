"""What Zuora's documentation leaves open, put to the tenant in plain calls.

Each question writes, and returns a function that words the answer from what the tenant holds once
all the writes have had time to show. So the run waits once.
"""

from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote

from acceptance.sandbox import SETS, UNITS, Sandbox, Unanswered, new_key, status_of, verdict
from zconf._core.text import counted
from zconf._zuora.paging import PAGE_SIZE, Row
from zconf._zuora.replies import ReadError, Reply

_LONGEST_LAG = 60


class Held(NamedTuple):
    """The objects of this run."""

    sets: list[Row]
    units: list[Row]


Answer = Callable[[Held], str]


class Question(NamedTuple):
    text: str
    ask: Callable[[Sandbox], Answer]
    sets: int = 0  # the most that it can leave behind
    units: int = 0


def _named(rows: list[Row], name: str) -> list[Row]:
    return [row for row in rows if row["name"].upper() == name]


def _only(rows: list[Row], name: str) -> Row:
    if len(found := _named(rows, name)) != 1:
        raise Unanswered(f"the tenant lists the object {len(found)} times")
    return found[0]


def _copies(rows: list[Row], name: str) -> str:
    if not (found := _named(rows, name)):
        raise Unanswered("the tenant does not list what it accepted")
    return f"the tenant holds {counted(len(found), 'copy', 'copies')}"


def _lag(sandbox: Sandbox) -> Answer:
    clock = sandbox.client.clock
    sandbox.create_sets(sandbox.sequence_set("C"))
    waited = 0
    while not _named(sandbox.sets(), sandbox.name("C")):
        if waited >= _LONGEST_LAG:
            raise Unanswered(f"it had not shown after {waited} seconds")
        clock.sleep(step := max(waited, 1))
        sandbox.lag = waited = waited + step
    return lambda _: f"After waiting {counted(waited, 'second')}" if waited else "At once"


def _second_set(label: str, spelt: Callable[[str], str]) -> Callable[[Sandbox], Answer]:
    def ask(sandbox: Sandbox) -> Answer:
        name = sandbox.name(label)
        sandbox.create_sets(sandbox.sequence_set(label))
        reply = sandbox.post_sets(sandbox.sequence_set(f"{label}2", name=spelt(name)))
        return lambda held: f"{verdict(reply)}; {_copies(held.sets, name)}"

    return ask


def _second_unit(sandbox: Sandbox) -> Answer:
    sandbox.create_unit(sandbox.unit("D"))
    reply = sandbox.write("POST", UNITS, sandbox.unit("D2", name=sandbox.name("D")))
    return lambda held: f"{verdict(reply)}; {_copies(held.units, sandbox.name('D'))}"


def _shared_prefix(sandbox: Sandbox) -> Answer:
    first = sandbox.sequence_set("F")
    sandbox.create_sets(first)
    reply = sandbox.post_sets(sandbox.sequence_set("G", invoice=first["invoice"]))
    return lambda _: verdict(reply)


def _replay(first_id: str, again: Reply) -> str:
    if again.failure:
        return f"Not replayed, but refused ({status_of(again.failure)})"
    return "Replayed" if first_id in str(again.body) else "Not replayed, but run again"


def _replayed_set(sandbox: Sandbox) -> Answer:
    wanted, key = sandbox.sequence_set("H"), new_key()
    (first,) = sandbox.create_sets(wanted, key=key)
    again = sandbox.post_sets(wanted, key=key)
    return lambda held: f"{_replay(first['id'], again)}; {_copies(held.sets, wanted['name'])}"


def _replayed_unit(sandbox: Sandbox) -> Answer:
    wanted, key = sandbox.unit("H"), new_key()
    first = sandbox.create_unit(wanted, key)
    again = sandbox.write("POST", UNITS, wanted, key)
    return lambda held: f"{_replay(first['id'], again)}; {_copies(held.units, wanted['name'])}"


def _bad_batch(sandbox: Sandbox) -> Answer:
    # A prefix belongs to one type of document. No check of the request's form can see that.
    owner = sandbox.sequence_set("J")
    sandbox.create_sets(owner)
    bad = sandbox.sequence_set("L", payment=owner["invoice"])
    batch = {"first": sandbox.sequence_set("K"), "bad": bad, "last": sandbox.sequence_set("M")}
    reply = sandbox.post_sets(*batch.values())

    def answer(held: Held) -> str:
        kept = [which for which, each in batch.items() if _named(held.sets, each["name"])]
        if "bad" in kept:
            raise Unanswered("the tenant let payments take an invoice prefix, so nothing was bad")
        fate = (
            f"not atomic: it kept the {' and the '.join(kept)}" if kept else "atomic: it kept none"
        )
        return f"{verdict(reply)}; {fate} of three"

    return answer


def _order(sandbox: Sandbox) -> Answer:
    batch = [sandbox.sequence_set(label) for label in "PNQ"]
    names = [row["name"] for row in sandbox.create_sets(*batch)]
    return lambda _: "Yes" if names == [each["name"] for each in batch] else "No"


def _prefix_alone(sandbox: Sandbox) -> Answer:
    wanted, prefix = sandbox.sequence_set("R"), sandbox.numbering("R2I")["prefix"]
    (made,) = sandbox.create_sets(wanted)
    reply = sandbox.write("PUT", _path(SETS, made), {"invoice": {"prefix": prefix}})

    def answer(held: Held) -> str:
        now, before = _only(held.sets, wanted["name"])["invoice"], wanted["invoice"]["startNumber"]
        if now["prefix"] != prefix:
            return f"{verdict(reply)}; the prefix is unchanged"
        return f"{verdict(reply)}; the start number was {before} and is {now['startNumber']}"

    return answer


def _merging(sandbox: Sandbox) -> Answer:
    whole = sandbox.unit("S", usageLogFileLabel=sandbox.name("S2"))
    reply = sandbox.write("PUT", _path(UNITS, sandbox.create_unit(whole)), sandbox.unit("S"))

    def answer(held: Held) -> str:
        label = _only(held.units, whole["name"]).get("usageLogFileLabel")
        fate = "kept" if label == whole["usageLogFileLabel"] else "lost"
        return verdict(reply) + (f"; the field was {fate}" if not reply.failure else "")

    return answer


def _past_the_end(sandbox: Sandbox) -> Answer:
    try:
        body = sandbox.client.read(SETS, [("pageSize", PAGE_SIZE), ("page", 5_000)])
    except ReadError as problem:
        if problem.failure.is_transient:
            raise
        said = f"A refusal ({status_of(problem.failure)})"
    else:
        rows = body.get("sequenceSets") if isinstance(body, dict) else None
        said = "No list" if rows is None else "Sets again" if rows else "An empty list"
    return lambda _: said


def _path(collection: str, row: Row) -> str:
    return f"{collection}/{quote(row['id'], safe='')}"


QUESTIONS = [
    Question("How soon does a new sequence set show in the list?", _lag, sets=1),
    Question("Is a duplicate name of a sequence set refused?", _second_set("D", str), sets=2),
    Question("Is one that differs only in letter case?", _second_set("E", str.lower), sets=2),
    Question("Is a duplicate name of a setting refused?", _second_unit, units=2),
    Question("May two sequence sets share a prefix?", _shared_prefix, sets=2),
    Question("What does a repeated idempotency key do under /v1?", _replayed_set, sets=2),
    Question("What does it do under /settings?", _replayed_unit, units=2),
    Question("What becomes of a batch with one bad sequence set?", _bad_batch, sets=4),
    Question("Is the reply to a batch in order?", _order, sets=3),
    Question("May an update send a prefix without its start number?", _prefix_alone, sets=1),
    Question("What does a settings PUT do with a field left out?", _merging, units=1),
    Question("What does a page past the end of the sequence sets hold?", _past_the_end),
]
