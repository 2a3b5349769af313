"""What a page shows. It is all plain text: the template alone writes markup."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from zconf._config.environment import Environment
from zconf._core.git import current_commit
from zconf._engine.planning.plan import Total
from zconf._views.lines import Look
from zconf._zuora.identity import Identity

PERMANENT, COLLECTS, SENDS = "Cannot be undone", "Collects money", "Writes to customers or systems"

_MANY = 2_000  # entries, beyond which a page could pass 5 MB

Table = Sequence[Sequence[str]]  # its first row is the header


@dataclass
class Site:
    """An environment and its tenant."""

    name: str
    url: str = ""
    tenant: str = ""
    is_production: bool | None = None  # None: it could not be opened
    policy: str = ""
    commit: str | None = None
    role: str = ""
    result: str = ""

    @classmethod
    def of(cls, environment: Environment, identity: Identity | None, role: str = "") -> "Site":
        target, policy = environment.target, environment.settings.policy
        facts = [identity.name, identity.tenant_id or "unidentified"] if identity else []
        facts += [target.entity_id and f"entity {target.entity_id}"]
        tenant = ", ".join(filter(None, [*facts, *(f"org {each}" for each in target.org_ids)]))
        commit = current_commit(environment.folder)
        return cls(environment.name, target.url, tenant, target.is_production, policy, commit, role)


@dataclass
class Entry:
    """One object, and what happens to it."""

    environment: str
    kind: str
    title: str
    look: Look
    file: str = ""
    line: int | None = None
    values: Table = ()
    prices: Table = ()
    details: Sequence[tuple[str, str]] = ()
    notes: Sequence[str] = ()
    cautions: dict[str, str] = field(default_factory=dict)  # why, by heading


class Cell(NamedTuple):
    text: str
    differs: bool


class MatrixRow(NamedTuple):
    kind: str
    title: str
    path: str
    cells: Sequence[Cell]  # one for each site


class Month(NamedTuple):
    name: str
    amount: Decimal
    share: float  # of the largest, in percent


@dataclass
class Dossier:
    sites: list[Site] = field(default_factory=list)
    counts: Counter[Look] = field(default_factory=Counter)
    cautions: dict[str, list[str]] = field(default_factory=dict)  # by heading; none for a diff
    totals: list[tuple[str, Total]] = field(default_factory=list)  # with their environments
    instalments: dict[tuple[str, str], dict[str, Decimal]] = field(default_factory=dict)
    matrix: list[MatrixRow] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def joined(cls, parts: Iterable["Dossier"]) -> "Dossier":
        """Of several environments, each of which is named wherever it is not evident."""
        whole = cls()
        for part in parts:
            name = part.sites[0].name
            whole.sites += part.sites
            whole.counts.update(part.counts)
            whole.totals += part.totals
            whole.instalments |= part.instalments
            whole.entries += part.entries
            whole.notes += (f"{name}: {note}" for note in part.notes)
            for heading, texts in part.cautions.items():
                whole.cautions.setdefault(heading, []).extend(f"{name}: {x}" for x in texts)
        return whole

    def abridge(self) -> None:
        """A long page gives each folder once, and no details beside a before and after."""
        if len(self.entries) <= _MANY:
            return
        names = {x.file: x.file.rpartition("/")[2] for x in self.entries if "/" in x.file}
        uses = Counter(names.values())
        names = {path: name for path, name in names.items() if uses[name] == 1}
        self.notes += (f"{name} is {path}." for path, name in names.items())
        for entry in self.entries:
            entry.file = names.get(entry.file, entry.file)
            if entry.values and entry.look.tone != "red":  # trouble keeps its ids
                entry.details = ()

    def charts(self) -> dict[tuple[str, str], list[Month]]:
        """By environment and currency."""
        return {key: _months(amounts) for key, amounts in self.instalments.items()}


def _months(amounts: dict[str, Decimal]) -> list[Month]:
    largest = max(amounts.values()) or 1
    return [Month(name, x, float(100 * x / largest)) for name, x in sorted(amounts.items())]
