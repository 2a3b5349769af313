"""Updating objects of one kind. Every call is built from a read made after the last doubt."""

from collections import Counter
from collections.abc import Sequence

from zconf._core.text import listed
from zconf._core.tree import dotted
from zconf._engine.applying.run import Run
from zconf._engine.planning.plan import change_for
from zconf._kinds.contract.capabilities import Creatable, Updatable
from zconf._kinds.contract.changes import Change, Request
from zconf._kinds.contract.objects import Declaration, Scene, Snapshot
from zconf._zuora.replies import Failure

_ATTEMPTS = 5


class Update:
    def __init__(self, run: Run, kind: Updatable, declarations: Sequence[Declaration]) -> None:
        self._run, self._kind, self._client = run, kind, run.tenant.client
        self._declarations = declarations
        self._waiting = {each.name: each for each in declarations}
        self._accepted: list[Declaration] = []
        self._attempts: Counter[str] = Counter()
        self._before: Snapshot | None = None  # what the last call was built from

    def complete(self) -> None:
        waiting, total = self._waiting, len(self._declarations)
        while waiting:
            scene, changes = self._look(list(waiting.values()))
            for change in changes:
                if change.action != self._awaited(change.declaration):
                    self._conclude(change)
                    del waiting[change.declaration.name]
            changes = [each for each in changes if each.declaration.name in waiting]
            for request in self._kind.updates(changes, scene) if changes else ():
                if not all(name in waiting for name in request.names):
                    continue  # an earlier call for it has failed
                self._before = scene.live[self._kind.key]
                if not self._send(request):
                    break
                label = f"Updating {self._kind.nouns}"
                self._client.listener.progress(label, total - len(waiting), total)
        self._read_back()

    def _awaited(self, declaration: Declaration) -> str:
        """A row that was only to be added is not overwritten if it has appeared meanwhile."""
        planned = self._run.result(declaration).change.action
        return "update" if isinstance(self._kind, Creatable) else planned

    def _look(self, declarations: Sequence[Declaration]) -> tuple[Scene, list[Change]]:
        scene = self._run.look(declarations)
        if self._before:
            self._kind.require_intact(self._before, scene.live[self._kind.key], self._attempts)
        return scene, [change_for(each, scene, may_update=True) for each in declarations]

    def _send(self, request: Request) -> bool:
        """Returns whether the read that it was built from still holds."""
        client = self._client
        results = {name: self._run.result(self._waiting[name]) for name in request.names}
        client.clock.raise_if_stopped()
        for result in results.values():
            result.record("unconfirmed", note="zconf has not read it back.")
        self._attempts.update(request.names)
        reply = client.write(
            request.update_method, request.path, request.body, None, request.headers
        )
        refused = {} if reply.failure else self._kind.refused(request, reply, client)
        unclear = []
        for name, result in results.items():
            result.request_id, failure = reply.request_id, reply.failure or refused.get(name)
            if not (failure or request.is_last):
                self._attempts[name] -= 1
            elif not failure:
                self._accepted.append(self._waiting.pop(name))
            elif failure.is_transient and self._attempts[name] < _ATTEMPTS:
                result.record("unconfirmed", failure)
                unclear.append(name)
            else:
                result.record("failed", failure)
                del self._waiting[name]
        if unclear:
            client.clock.sleep(client.clock.backoff(self._attempts[unclear[0]]))
        return not unclear

    def _read_back(self) -> None:
        changes: list[Change] = []
        for _ in self._run.moments(self._run.settle_seconds) if self._accepted else ():
            _, changes = self._look(self._accepted)
            if all(change.action == "none" for change in changes):
                break
        for change in changes:
            self._conclude(change)

    def _conclude(self, change: Change) -> None:
        result = self._run.result(change.declaration)
        result.diff, was_new = change.diff, result.change.action == "create"
        result.id = change.live.id if change.live else result.id
        is_anothers = was_new and change.live and change.declaration.name not in self._attempts
        if change.action == "none" or is_anothers:
            result.record("created" if was_new else "updated")
        elif change.live is None:
            cause = "The tenant does not show it" if was_new else "It is no longer in the tenant"
            result.record("failed", Failure(cause))
        elif change.withheld:
            failure = Failure("It has changed in the tenant since the plan was made")
            result.record("failed", failure, change.withheld)
        else:
            fields = listed(dotted(each.path) for each in change.diff)
            failure = Failure(f"Zuora accepted the update, but did not keep {fields}")
            hint = "Check in Zuora that the tenant allows this value, and who else has edited it."
            result.record("failed", failure, hint)
