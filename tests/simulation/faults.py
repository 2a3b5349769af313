"""What can go wrong with one call. Each fault takes the world, the call and a way to forward it."""

import json
from contextlib import suppress

import simplejson

from tests.simulation.machine import Killed
from tests.support.tenant import Lost, refused, reply
from zconf._emulator import Refusal

INTERNAL = (500, 50000060, "Internal error")
LOCK = (409, 50000050, "The object is locked")


def _gateway(world):
    return reply("<html>The gateway gave up</html>", world.random.choice([502, 504]))


def _no_answer(world):
    """One of the ways in which a reply can say nothing of the outcome."""
    choice = world.random.randrange(3)
    if choice == 0:
        raise Lost
    return _gateway(world) if choice == 1 else refused(*INTERNAL)


def _stored(world, forward, status, code, message):
    """A failure that Zuora keeps under the call's idempotency key."""

    def refuse():
        raise Refusal(status, code, message)

    return world.weather.with_hook(refuse, forward)


def _slow_work(world, call):
    """Under a timed key, the guarantee covers only a write that shows within the settling time."""
    longest = 3 if "-t" in call.key else 60
    return lambda: world.time.advance(world.random.uniform(1, longest))


def unclear_before_the_work(world, call, forward):
    return _no_answer(world)


def unclear_after_the_work(world, call, forward):
    forward()
    return _no_answer(world)


def rate_limit(world, call, forward):
    headers = world.random.choice([{}, {"Retry-After": "7"}])
    return refused(429, 50000070, "Too many requests", headers)


def lock_contention(world, call, forward):
    return refused(world.random.choice([409, 200]), *LOCK[1:])


def expired_token(world, call, forward):
    return reply({"message": "Authentication error"}, 401)


def kill(world, call, forward):
    if world.random.random() < 0.5:
        forward()
    world.start_pipeline(delay=world.random.uniform(0, 2))
    raise Killed


def kill_in_flight(world, call, forward):
    world.start_pipeline(delay=world.random.uniform(0, 2))
    world.weather.with_hook(_slow_work(world, call), forward)
    raise Killed


def timeout_while_the_work_goes_on(world, call, forward):
    def slowly():
        world.weather.with_hook(_slow_work(world, call), forward)

    world.time.spawn(slowly)
    return _gateway(world)


def key_in_progress(world, call, forward):
    return reply({"message": "The request is still in progress"}, 409)


def stored_failure(world, call, forward):
    cause = world.random.choice([INTERNAL, LOCK, (400, 50000030, "Refused, for now")])
    return _stored(world, forward, *cause)


def failure_after_all_or_part_of_the_work(world, call, forward):
    def work_then_fail():
        body = call.body
        for key, entries in body.items() if call.path.startswith("/v1") else ():
            if isinstance(entries, list):
                body = body | {key: entries[: world.random.randint(1, len(entries))]}
        with suppress(AssertionError):  # Zuora may refuse a part of it
            world.tenant.by_hand("POST", call.path, body)
        raise Refusal(*INTERNAL)

    answer = world.weather.with_hook(work_then_fail, forward)
    return answer if world.random.random() < 0.7 else _no_answer(world)


def one_entry_refused(world, call, forward):
    body = call.body
    if entries := body.get("invoices") or body.get("memos"):
        world.random.choice(entries)["accountId"] = "closed for now"
        call.content = simplejson.dumps(body).encode()
    return forward()


def listing_cut_short(world, call, forward):
    answer = forward()
    is_searched = "sequence-sets" in call.path or call.path.endswith(("invoices", "memos"))
    body = json.loads(answer.data) if is_searched else {}  # Describe answers in XML
    for key in ("sequenceSets", "data"):
        if body.get(key) and not world.weather.has_cut:
            world.weather.has_cut = True
            return reply(body | {key: body[key][:-1]})
    return answer


_ANY_CALL = [unclear_before_the_work, rate_limit, lock_contention, expired_token]
READS = [*_ANY_CALL, listing_cut_short, kill]
UPDATES = [*_ANY_CALL, unclear_after_the_work, kill]
CREATES = [
    *UPDATES,
    unclear_after_the_work,
    key_in_progress,
    stored_failure,
    one_entry_refused,
    failure_after_all_or_part_of_the_work,
    failure_after_all_or_part_of_the_work,
    kill_in_flight,
    timeout_while_the_work_goes_on,
]
# Only Zuora's replay can tell two processes, or a process and its own slow request, apart.
NEED_REPLAY = {kill, kill_in_flight, timeout_while_the_work_goes_on}
# Under a timed key, these move the write into the slot of a rival's next key.
PUT_OFF_THE_WRITE = {unclear_before_the_work, rate_limit, lock_contention, key_in_progress}
