"""Watching the tenant for objects that were sent, under any name that Zuora gave them."""

from collections.abc import Sequence

from zconf._core.diagnostics import Diagnostic, error, refusal
from zconf._core.text import folded, listed, quoted
from zconf._engine.applying.ledger import Ledger, State
from zconf._engine.applying.report import Result
from zconf._engine.applying.run import Run
from zconf._kinds.contract.capabilities import Creatable
from zconf._kinds.contract.objects import LiveObject, Scene


class Lookout:
    def __init__(self, run: Run, kind: Creatable, ledger: Ledger, scene: Scene) -> None:
        self._run, self._kind, self._ledger, self._scene = run, kind, ledger, scene
        self._latest = scene.live[kind.key]
        self.known_ids = {live.id for live in self._latest.objects}
        self.respelt: list[Diagnostic] = []

    def result(self, name: str) -> Result:
        return self._run.result(self._ledger.declarations[name])

    def observe(self, names: Sequence[str]) -> list[str]:
        """Read the tenant once, confirm what it shows, and return what it does not."""
        if not names:
            return []
        declarations = [self._ledger.declarations[name] for name in names]
        scene = self._run.look(declarations)
        self._latest = snapshot = scene.live[self._kind.key]
        alike = {folded(live.name): live for live in self._strangers()}
        for declaration in declarations:
            name, result = declaration.name, self._run.result(declaration)
            matches = snapshot.matches(name)
            if matches:
                self._confirm(name, matches[0])
                result.diff = self._kind.compare(declaration.value, matches[0], scene)
            elif live := alike.get(folded(name)) or snapshot.by_id.get(result.id or ""):
                self._confirm(name, live)
            if len(matches) > 1:
                message = f"The tenant now has the {declaration} more than once: "
                hint = "Something else created it at the same time. In Zuora, keep only one."
                ids = listed(f"id {live.id}" for live in matches)
                self._run.report.errors.append(error(f"{message}{ids}.", hint, declaration.place))
        return self._ledger.names(~State.CONFIRMED, names)

    def catch_up(self, names: Sequence[str]) -> list[str]:
        """As `observe`, for those about to be sent, which a rival may have sent meanwhile."""
        missing = self.observe(names)
        self._require_absent(missing)
        return missing

    def settle(self, names: Sequence[str]) -> list[str]:
        """What is still missing once the settling time has passed with nothing new showing."""
        missing = self._watch(names)
        answers = self._run.tenant.client.each(self._ask_again, missing)
        unlisted = {name: live for name, live in zip(missing, answers, strict=True) if live}
        for name in self._watch(list(unlisted)):  # most likely they have only just landed
            result = self._confirm(name, unlisted[name])
            result.note = result.note or "It exists, but bulk reads do not show it yet."
            result.is_readable = False
        missing = [name for name in missing if name not in unlisted]
        untraced = [name for name in missing if not self.result(name).id]
        self._require_absent(untraced)
        if untraced and (strangers := self._strangers()):
            raise refusal(
                f"The tenant does not show the {self._kind.title(untraced[0])}, but has gained "
                f"{listed(map(str, strangers[:3]))}, which may be Zuora's spelling of it.",
                "Nothing more was sent. If it is, spell it so in the files before you run again.",
            )
        return missing

    def _watch(self, names: Sequence[str]) -> list[str]:
        missing, before = list(names), None
        while missing and len(missing) != before:
            before = len(missing)
            for _ in self._run.moments(self._run.settle_seconds):
                missing = self.observe(missing)
                if len(missing) < before:
                    break
        return missing

    def _require_absent(self, names: Sequence[str]) -> None:
        declarations = [self._ledger.declarations[name] for name in names]
        self._kind.require_absent(self._run.tenant.client, declarations, self._scene)

    def _strangers(self) -> list[LiveObject]:
        """What the tenant has gained since the plan, under a name that no file declares."""
        declared = self._scene.declared[self._kind.key]
        gained = (live for live in self._latest.objects if live.id not in self.known_ids)
        return [live for live in gained if live.name not in declared]

    def _ask_again(self, name: str) -> LiveObject | None:
        client, declaration = self._run.tenant.client, self._ledger.declarations[name]
        return self._kind.find_unlisted(client, declaration, self.result(name).id, self._scene)

    def _confirm(self, name: str, live: LiveObject) -> Result:
        self._ledger.mark([name], State.CONFIRMED)
        self.known_ids.add(live.id)
        result, declaration = self.result(name), self._ledger.declarations[name]
        result.record("created")
        result.id, result.number = live.id, live.number
        if live.name not in (name, *self._latest.formerly.get(name, ())):
            held = listed(map(quoted, dict.fromkeys(filter(None, [live.name, live.number]))))
            result.note = f"Zuora holds it as {held}."
            message = f"Zuora created the {declaration}, but holds it as {held} (id {live.id})."
            remedy = self._kind.respelt_advice
            hint = f"zconf cannot find it as declared. Before the next apply, {remedy}."
            self.respelt.append(error(message, hint, declaration.place))
        return result
