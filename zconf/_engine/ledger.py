"""Where each object of one kind stands on its way into the tenant."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from zconf._core.diagnostics import error
from zconf._core.text import listed
from zconf._engine.report import Result
from zconf._engine.run import Run
from zconf._kinds.kind import Kind
from zconf._kinds.objects import Declaration, LiveObject, Request, Scene
from zconf._zuora.replies import Failure


class Ledger:
    """An object is waiting, claimed (Zuora said yes) or confirmed (a read showed it)."""

    def __init__(self, run: Run, kind: Kind, declarations: Sequence[Declaration], scene: Scene):
        self._run = run
        self._kind = kind
        self._scene = scene  # kept as it is, so that a request's body never changes
        self._declarations = {each.name: each for each in declarations}
        self._waiting = set(self._declarations)
        self.claimed: dict[str, Request] = {}
        self.refused: set[str] = set()  # still waiting: see `requests`
        self.alone: set[str] = set()  # to be sent one to a call
        self.setbacks: Counter[str] = Counter()
        self._is_torn = False

    def result(self, name: str) -> Result:
        return self._run.result(self._declarations[name])

    def requests(self, names: Iterable[str] | None = None) -> Iterator[Request]:
        """The calls that a fresh run would make now, less those known to be in vain.

        A refused entry keeps its place in the batches. A rerun would not know of the refusal,
        and without it this run's batches would differ from the rerun's.
        """
        wanted = self._waiting if names is None else set(names)
        queue = [each for name, each in self._declarations.items() if name in wanted]
        for declaration in queue:
            if declaration.name in self.alone and declaration.name not in self.refused:
                yield from self._kind.creates([declaration], self._scene)
        together = [each for each in queue if each.name not in self.alone]
        for request in self._kind.creates(together, self._scene):
            if not self.refused.issuperset(request.names):
                yield request

    @property
    def has_work(self) -> bool:
        return not self._waiting <= self.refused

    def still_waiting(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in self._waiting]

    def show_progress(self) -> None:
        total = len(self._declarations)
        activity = f"Creating {self._kind.nouns}"
        self._run.tenant.client.listener.progress(activity, total - len(self._waiting), total)

    def doubt(self, names: Iterable[str], failure: Failure | None) -> None:
        for name in self.still_waiting(names):
            self.result(name).record("unconfirmed", failure, "The next run reads before it sends.")

    def claim(
        self, name: str, request: Request, known_id: str | None, request_id: str | None
    ) -> None:
        result = self.result(name)
        result.record("unconfirmed", note="Zuora accepted it, but zconf has not read it back.")
        result.id, result.request_id = known_id, request_id
        self._waiting.discard(name)
        self.refused.discard(name)
        self.claimed[name] = request

    def refuse(self, name: str, failure: Failure) -> None:
        self.result(name).record("failed", failure)
        self.refused.add(name)

    def reopen(self, name: str) -> None:
        self.claimed.pop(name, None)
        self.refused.discard(name)
        self._waiting.add(name)

    def observe(self, names: Sequence[str]) -> list[str]:
        """Read the tenant, confirm what it shows, and return what it does not."""
        scene = self._run.look(self._declarations[name] for name in names)
        missing = []
        for name in names:
            matches = scene.live[self._kind.key].by_name.get(name)
            if not matches:
                missing.append(name)
                continue
            declaration = self._declarations[name]
            self._confirm(name, matches[0]).diff = self._kind.compare(
                declaration.value, matches[0], scene
            )
            if len(matches) > 1:
                message = f"The tenant now has the {declaration} more than once: "
                hint = "Something else created it at the same time. In Zuora, keep only one."
                ids = listed(f"id {live.id}" for live in matches)
                self._run.report.errors.append(error(f"{message}{ids}.", hint, declaration.place))
        return missing

    def catch_up(self) -> None:
        """Once a read has shown some waiting objects, read all, as a fresh run would.

        A rival may have created more of them, and the two must pack the same batches.
        """
        if self._is_torn and self.has_work:
            self.observe([name for name in self._declarations if name in self._waiting])
        self._is_torn = False

    def settle(self, names: Sequence[str]) -> list[str]:
        """What is still missing once the settling time has passed with nothing new showing."""
        missing = self._watch(names)
        answers = self._run.tenant.client.each(self._ask_again, missing)
        unlisted = {name: live for name, live in zip(missing, answers, strict=True) if live}
        for name in self._watch(list(unlisted)):  # most likely they have only just landed
            result = self._confirm(name, unlisted[name])
            result.note, result.is_readable = "It exists, but bulk reads do not show it yet.", False
        return [name for name in missing if name not in unlisted]

    def _watch(self, names: Sequence[str]) -> list[str]:
        missing, before = list(names), None
        while missing and len(missing) != before:
            before = len(missing)
            for _ in self._run.moments(self._run.settle_seconds):
                missing = self.observe(missing)
                if len(missing) < before:
                    break
        return missing

    def _ask_again(self, name: str) -> LiveObject | None:
        client, known_id = self._run.tenant.client, self.result(name).id
        return self._kind.find_unlisted(client, self._declarations[name], known_id, self._scene)

    def _confirm(self, name: str, live: LiveObject) -> Result:
        self._is_torn |= name in self._waiting
        self._waiting.discard(name)
        self.claimed.pop(name, None)
        self.refused.discard(name)
        result = self.result(name)
        result.record("created")
        result.id, result.number = live.id, live.number
        return result
