"""The table of what follows a reply, row by row, and the rules that hold for every row."""

from itertools import product

import pytest

from zconf._engine.applying.ledger import first_half
from zconf._engine.applying.steps import Answer, Key, Shown, Step, after_failures, next_step
from zconf._zuora.replies import Failure, Reply

# The step under a counted key, a timed one and the last one; a single step holds for all three.
TABLE = """
ACCEPTED       UNREAD  GO_ON
CALL_REFUSED   UNREAD  TIMED_KEY  SKIP_KIND  SKIP_KIND
REFUSED        UNREAD  ASK_LATER  FAIL       FAIL
HALF_REFUSED   UNREAD  HALVE
BATCH_REFUSED  NONE    TIMED_KEY  HALVE      HALVE
BATCH_REFUSED  PART    REPACK
ENTRY_FAILED   NONE    NEXT_KEY   NEXT_KEY   FAIL
ENTRY_FAILED   PART    REPACK
FAILED         NONE    RESEND
FAILED         PART    REPACK
STORED         NONE    NEXT_KEY   NEXT_KEY   GIVE_UP
STORED         PART    REPACK
REPEATED       NONE    TIMED_KEY  GIVE_UP    GIVE_UP
REPEATED       PART    REPACK
UNCLEAR        NONE    RESEND
UNCLEAR        PART    RESEND
STILL_UNCLEAR  NONE    STOP
STILL_UNCLEAR  PART    STOP
"""
ROWS = [line.split() for line in TABLE.strip().splitlines()]
CLEAR = {Answer.ACCEPTED, Answer.CALL_REFUSED, Answer.REFUSED, Answer.HALF_REFUSED}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(row[:2]))
def test_each_row(row):
    answer, shown, *steps = row
    taken = [next_step(Answer[answer], Shown[shown], key).name for key in Key]
    assert taken == (steps * 3)[:3]


def test_the_table_has_every_answer():
    assert {Answer[row[0]] for row in ROWS} == set(Answer)


def test_whatever_may_have_been_written_is_read_first_and_not_sent_again_once_it_shows():
    for answer, key in product(set(Answer) - CLEAR, Key):
        assert next_step(answer, Shown.UNREAD, key) is Step.READ
        assert next_step(answer, Shown.ALL, key) is Step.REPACK


def failed(status, code=None, is_replay=False, **body):
    failure = Failure("No", status, code, from_zuora=bool(code))
    return Reply(body if status else None, failure, is_replay=is_replay)


LOST, BUSY, INTERNAL = failed(None), failed(409, "Conflict"), failed(500, "50000060")


@pytest.mark.parametrize(
    ("replies", "answer"),
    [
        ([LOST] * 4, Answer.UNCLEAR),
        ([LOST] * 5, Answer.STILL_UNCLEAR),
        ([failed(504, "50000060", processId="a")] * 2, Answer.UNCLEAR),
        ([BUSY] * 11, Answer.UNCLEAR),
        ([BUSY] * 12, Answer.STILL_UNCLEAR),
        ([INTERNAL] * 4, Answer.FAILED),
        ([INTERNAL] * 5, Answer.REPEATED),
        ([LOST, *[INTERNAL] * 4], Answer.STILL_UNCLEAR),
        ([failed(429, "50000070")] * 2, Answer.REPEATED),
        ([failed(500, "50000060", is_replay=True)], Answer.STORED),
        ([failed(500, "50000060", processId="a")] * 2, Answer.STORED),
        ([failed(500, "50000060", processId=x) for x in "ab"], Answer.FAILED),
    ],
)
def test_what_a_run_of_failures_comes_to(replies, answer):
    assert after_failures(replies) is answer


def test_the_first_half_to_be_accepted_does_not_depend_on_where_the_batch_ended():
    def first_accepted(size, culprit):
        while size > culprit:
            size = first_half(size)
        return size

    for culprit in range(1, 100):
        assert len({first_accepted(size, culprit) for size in range(culprit + 1, 101)}) == 1
