"""Updating objects of one kind. Every PUT is built from a read made after the last doubt."""

from collections import Counter
from collections.abc import Sequence

from zconf._core.text import listed
from zconf._core.tree import dotted
from zconf._engine.applying.run import Run
from zconf._engine.planning.plan import change_for
from zconf._kinds.contract.capabilities import Updatable
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration
from zconf._zuora.replies import Failure

_ATTEMPTS = 5


def update_all(run: Run, kind: Updatable, declarations: Sequence[Declaration]) -> None:
    client = run.tenant.client
    waiting = {each.name: each for each in declarations}
    accepted: list[Declaration] = []
    attempts: Counter[str] = Counter()
    while waiting:
        scene = run.look(waiting.values())
        changes = [change_for(each, scene, may_update=True) for each in waiting.values()]
        for change in changes:
            if change.action != "update":
                _conclude(run, change)
                del waiting[change.declaration.name]
        changes = [each for each in changes if each.action == "update"]
        for request in kind.updates(changes, scene) if waiting else ():
            (name,) = request.names
            result = run.result(waiting[name])
            client.clock.raise_if_stopped()
            result.record("unconfirmed", note="zconf has not read it back.")
            reply = client.write("PUT", request.path, request.body)
            result.request_id = reply.request_id
            attempts[name] += 1
            if reply.failure and reply.failure.is_transient and attempts[name] < _ATTEMPTS:
                result.record("unconfirmed", reply.failure)
                client.clock.sleep(client.clock.backoff(attempts[name]))
                break
            if reply.failure:
                result.record("failed", reply.failure)
            else:
                accepted.append(waiting[name])
            del waiting[name]
            total = len(declarations)
            client.listener.progress(f"Updating {kind.nouns}", total - len(waiting), total)
    _read_back(run, accepted)


def _read_back(run: Run, accepted: Sequence[Declaration]) -> None:
    changes: list[Change] = []
    for _ in run.moments(run.settle_seconds) if accepted else ():
        scene = run.look(accepted)
        changes = [change_for(each, scene, may_update=True) for each in accepted]
        if all(change.action == "none" for change in changes):
            break
    for change in changes:
        _conclude(run, change)


def _conclude(run: Run, change: Change) -> None:
    result = run.result(change.declaration)
    result.diff = change.diff
    if change.action == "none":
        result.record("created" if result.change.action == "create" else "updated")
    elif change.live is None:
        result.record("failed", Failure("It is no longer in the tenant"))
    else:
        fields = listed(dotted(each.path) for each in change.diff)
        failure = Failure(f"Zuora accepted the update, but did not keep {fields}")
        result.record("failed", failure, "Check in Zuora that the tenant allows this value.")
