"""What follows a reply to a create. This only decides; creating.py sends, waits and reads.

`next_step` is the table in docs/guarantees.md. To see that it is safe, check two things: no
answer that may have written leads to a send while the tenant is UNREAD, and a key is left only
once Zuora has answered under it.
"""
# ruff: noqa: E701

from collections.abc import Sequence
from enum import Enum, auto

from zconf._zuora.replies import Reply

_UNCLEAR_REPLIES = 5
_IN_PROGRESS_REPLIES = 12  # with their waits, longer than the 120 seconds a request may take


class Answer(Enum):
    """What the replies under one idempotency key come to."""

    ACCEPTED = auto()  # each object has a clear yes or no
    # Nothing was written:
    CALL_REFUSED = auto()  # whatever it carries
    REFUSED = auto()  # one object, or one transaction
    HALF_REFUSED = auto()  # for the same cause as its whole batch, of which Zuora kept nothing
    # Any part may have been written:
    BATCH_REFUSED = auto()
    ENTRY_FAILED = auto()  # accepted, but some object met a lock or an internal error
    FAILED = auto()  # Zuora has finished with the request
    STORED = auto()  # a failure that Zuora provably replays
    REPEATED = auto()  # a failure that it probably replays
    UNCLEAR = auto()  # the request may still be running
    STILL_UNCLEAR = auto()  # after every try


class Shown(Enum):
    """How much of the request the tenant shows, once the settling time has passed."""

    UNREAD = auto()
    NONE = auto()
    PART = auto()
    ALL = auto()


class Key(Enum):
    COUNTED = auto()  # an answer under it may be a day old
    TIMED = auto()  # an answer under it is fresh
    LAST = auto()  # timed, and the last that one run tries


class Step(Enum):
    GO_ON = auto()
    ASK_LATER = auto()  # go on, and in the end ask once more under a timed key
    READ = auto()  # for the settling time, then decide again
    RESEND = auto()  # what is missing, under the same key
    REPACK = auto()  # read all that is left, and pack it as a fresh run would
    HALVE = auto()
    NEXT_KEY = auto()
    TIMED_KEY = auto()
    FAIL = auto()  # these objects
    SKIP_KIND = auto()
    GIVE_UP = auto()  # fail them, and end the run
    STOP = auto()  # end the run, with their fate unknown


def next_step(answer: Answer, shown: Shown, key: Key) -> Step:
    # fmt: off
    match answer, shown, key:
        case Answer.ACCEPTED,      _,            _:            return Step.GO_ON
        case Answer.CALL_REFUSED,  _,            Key.COUNTED:  return Step.TIMED_KEY
        case Answer.CALL_REFUSED,  _,            _:            return Step.SKIP_KIND
        case Answer.REFUSED,       _,            Key.COUNTED:  return Step.ASK_LATER
        case Answer.REFUSED,       _,            _:            return Step.FAIL
        case Answer.HALF_REFUSED,  _,            _:            return Step.HALVE

        case _,                    Shown.UNREAD, _:            return Step.READ
        case _,                    Shown.ALL,    _:            return Step.REPACK
        case Answer.UNCLEAR,       _,            _:            return Step.RESEND
        case Answer.STILL_UNCLEAR, _,            _:            return Step.STOP
        case _,                    Shown.PART,   _:            return Step.REPACK

        # Zuora has answered, and the tenant shows none of it.
        case Answer.FAILED,        _,            _:            return Step.RESEND
        case Answer.BATCH_REFUSED, _,            Key.COUNTED:  return Step.TIMED_KEY
        case Answer.BATCH_REFUSED, _,            _:            return Step.HALVE
        case Answer.REPEATED,      _,            Key.COUNTED:  return Step.TIMED_KEY
        case Answer.REPEATED,      _,            _:            return Step.GIVE_UP
        case Answer.ENTRY_FAILED,  _,            Key.LAST:     return Step.FAIL
        case Answer.STORED,        _,            Key.LAST:     return Step.GIVE_UP
        case _:                                                return Step.NEXT_KEY
    # fmt: on


def after_failures(replies: Sequence[Reply]) -> Answer:
    """For the replies under one key, of which the last is a failure and no clear refusal."""
    last, failure = replies[-1], replies[-1].failure
    assert failure

    def ends_alike(count: int) -> bool:
        return failure.has_ended and [x.body for x in replies[-count:]] == [last.body] * count

    # An id that comes again, in the headers or in the body, proves a replay.
    has_own_id = isinstance(last.body, dict) and bool(last.body.keys() & {"processId", "requestId"})
    if last.is_replay or (has_own_id and ends_alike(2)):
        return Answer.STORED
    # Without proof it takes a long run: leaving a key would part this run from a rival on it.
    # The client has already repeated a rate limit.
    if ends_alike(2 if failure.is_rate_limit else _UNCLEAR_REPLIES):
        return Answer.REPEATED
    if len(replies) >= (_IN_PROGRESS_REPLIES if failure.is_in_progress else _UNCLEAR_REPLIES):
        return Answer.STILL_UNCLEAR
    return Answer.FAILED if failure.has_ended else Answer.UNCLEAR
