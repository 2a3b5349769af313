"""Several environments in one run. Each has its own fate: one that fails hides no other."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from zconf._config.discovery import folder_of, name_of, real
from zconf._config.environment import Environment, open_environment
from zconf._config.reading.variables import unused
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, explained, refusal
from zconf._core.events import Listener
from zconf._core.text import quoted
from zconf._core.threads import side_by_side
from zconf._engine.planning.plan import Plan
from zconf._engine.planning.planner import open_tenant
from zconf._zuora.connection import Tenant
from zconf._zuora.throttle import Neighbours

_AT_ONCE = 32  # environments
_NAMES_SHOWN = 3

Files = TypeVar("Files")


@dataclass(eq=False)
class Member:
    """One environment of a run, as far as it has got."""

    name: str
    folder: Path
    environment: Environment | None = None
    tenant: Tenant | None = None
    plan: Plan | None = None
    problems: list[Diagnostic] = field(default_factory=list)  # what stopped it

    @contextmanager
    def contained(self) -> Iterator[None]:
        """Whatever goes wrong in here is this environment's failure alone."""
        try:
            yield
        except Exception as problem:
            self.problems = explained(problem, "the output for this environment alone")


class _Named(Listener):
    def __init__(self, name: str, listener: Listener) -> None:
        self._name, self._listener = name, listener

    def log(self, message: str) -> None:
        self._listener.log(f"{self._name}: {message}")

    def notice(self, message: str) -> None:
        self._listener.notice(f"{self._name}: {message}")

    def progress(self, activity: str, done: int, total: int) -> None:
        self._listener.progress(f"{self._name}: {activity}", done, total)


def attributed(found: Mapping[str, Iterable[Diagnostic]]) -> list[Diagnostic]:
    """Each once, after the names of its environments: a layer's mistake is found by them all."""
    alike: dict[str, tuple[Diagnostic, list[str]]] = {}
    for name, diagnostics in found.items():
        for each in diagnostics:
            alike.setdefault(str(each), (each, []))[1].append(name)

    def whose(names: list[str]) -> str:
        if len(names) <= _NAMES_SHOWN + 1:
            return ", ".join(names)
        return f"{', '.join(names[:_NAMES_SHOWN])} and {len(names) - _NAMES_SHOWN:,} more"

    return [replace(x, message=f"{whose(names)}: {x.message}") for x, names in alike.values()]


def folders_named(names: Sequence[str]) -> list[Path]:
    """A repeated one is a slip, such as one variable in the place of another."""
    folders = [folder_of(name) for name in names]
    first: dict[Path | str, int] = {}
    for index, folder in enumerate(folders):
        if (twin := first.setdefault(real(folder), index)) != index:
            also = f", also as {quoted(names[index])}" * (names[twin] != names[index])
            message = f"The environment {quoted(names[twin])} is named twice{also}."
            raise refusal(message, "Name each one once.")
        if (twin := first.setdefault(name_of(folder), index)) != index:
            raise refusal(
                f"{quoted(names[twin])} and {quoted(names[index])} are both called "
                f"{quoted(name_of(folder))}, so their results could not be told apart.",
                "Run from inside their repository, or run them one at a time.",
            )
    return folders


class Fleet(ExitStack):
    """Its tenants stay open until it is left."""

    def __init__(self, folders: Sequence[Path], variables: Mapping[str, str]) -> None:
        super().__init__()
        self.members = [Member(name_of(folder), folder) for folder in folders]
        self.diagnostics: list[Diagnostic] = []  # about the run, not one environment
        self.neighbours = Neighbours()
        for member in self.members:
            with member.contained():
                member.environment = open_environment(member.folder, variables)
                with suppress(ZconfError):  # loading reports it, with the other mistakes
                    target = member.environment.target
                    self.neighbours.expect(target.client_key, target.concurrency)

    @property
    def plans(self) -> dict[str, Plan]:
        return {each.name: each.plan for each in self.members if each.plan}

    @property
    def has_failed(self) -> bool:
        of_the_run = any(found.severity == "error" for found in self.diagnostics)
        return of_the_run or any(member.problems for member in self.members)

    def prepare(self, work: Callable[[Member, Environment], object]) -> None:
        """One after another, with those that have not failed. For what needs no tenant."""
        for member in self.members:
            if member.environment and not member.problems:
                with member.contained():
                    work(member, member.environment)

    @contextmanager
    def looking_up(self) -> Iterator[None]:
        """A name that is not found may be in an environment that failed, so say that too."""
        try:
            yield
        except ZconfError as problem:
            failures = attributed({member.name: member.problems for member in self.members})
            raise ZconfError(*failures, *diagnostics_of(problem)) from None

    def note_unused_variables(self) -> None:
        if not self.has_failed:  # or there is no telling what the files use
            self.diagnostics += unused(
                [x.environment.variables for x in self.members if x.environment]
            )

    def read(
        self,
        load: Callable[[Environment], Files],
        work: Callable[[Member, Files, Tenant], object],
        listener: Listener,
    ) -> None:
        """Side by side, with those that have not failed.

        They load in turn, each before its tenant hears anything, while the others wait for replies.
        """
        loading = threading.Lock()

        def read(member: Member) -> None:
            assert member.environment
            with member.contained():
                with loading:
                    files = load(member.environment)
                named = _Named(member.name, listener)
                member.tenant = self.enter_context(open_tenant(member.environment, named))
                member.tenant.sign_in(self.neighbours)
                work(member, files, member.tenant)

        side_by_side(read, (each for each in self.members if not each.problems), _AT_ONCE)
