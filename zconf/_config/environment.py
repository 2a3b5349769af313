"""An environment: its settings, its layers and its variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from zconf._config import discovery
from zconf._config.patterns import Pattern, field_pattern, object_pattern
from zconf._config.reading.budget import Budget, Findings
from zconf._config.reading.decoding import decode, read_bytes
from zconf._config.reading.parser import parse
from zconf._config.reading.validation import validated
from zconf._config.reading.variables import Variables
from zconf._config.settings import EnvironmentSettings
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, ZconfError, error, only_warnings, refusal
from zconf._core.text import quoted
from zconf._core.tree import Map, Origin, Seq
from zconf._zuora.target import Target

_SETTLE_SECONDS = 15


class Environment(NamedTuple):
    name: str
    folder: Path
    root: Path
    layers: list[Path]  # in order, its own folder last
    variables: Variables
    settings: EnvironmentSettings
    origin: Origin
    diagnostics: list[Diagnostic]  # about the settings; held so that one run reports all
    keep: list[Pattern]  # its layers' too
    ignore: list[Pattern]

    @property
    def target(self) -> Target:
        only_warnings(self.diagnostics)
        tenant = self.settings.tenant
        assert tenant
        settling, usual = tenant.settle_seconds, 0 if tenant.local else _SETTLE_SECONDS
        return Target(
            url=tenant.url or f"local:{tenant.local}",
            database=self.folder / tenant.local if tenant.local else None,
            credential_names=(tenant.client_id_env, tenant.client_secret_env),
            tenant_id=tenant.tenant_id,
            entity_id=tenant.entity_id,
            org_ids=tuple(tenant.org_ids),
            concurrency=tenant.concurrency,
            settle_seconds=usual if settling is None else settling,
            place=self.origin.at("tenant", "url"),
            pin_place=self.origin.at("tenant", "tenantId"),
        )


def _read_settings(
    folder: Path, root: Path, values: Mapping[str, str] | None, found: list[Diagnostic]
) -> Origin | None:
    path = discovery.settings_file(folder)
    if not path:
        return None
    if problem := discovery.escaping_link(path, root):
        raise ZconfError(problem)
    source, _ = decode(path, read_bytes(path), found)
    documents = parse(source, values, Budget(), found)
    if len(documents) > 1:
        raise refusal(f"{path.name} holds a second document.", "Remove the ---.", documents[1].at())
    return documents[0] if documents else Origin(Map(), (source, 0, 0, 0, 0))


def entries_under(settings: Origin, key: str) -> list[Origin]:
    own = settings.child(key)
    if not own or not isinstance(own.node, Seq):
        return []
    entries = (own.nearest([index]) for index in range(len(own.node)))
    return [entry for entry in entries if entry.node and isinstance(entry.node, str)]


@dataclass(eq=False, repr=False)
class _Layers:
    """Follows `extends`. A layer with settings of its own passes on its layers and its vars."""

    root: Path
    found: list[Diagnostic]
    folders: list[Path] = field(default_factory=list)
    variables: dict[str, str] = field(default_factory=dict)

    def add(self, folder: Path, trail: list[Path]) -> None:
        if settings := _read_settings(folder, self.root, None, self.found):
            for entry in entries_under(settings, "extends"):
                self._follow(entry, [*trail, folder])
            own = settings.child("vars")
            if own and isinstance(own.node, Map):
                self._take_variables(own)
        self.folders.append(folder)

    def _take_variables(self, own: Origin) -> None:
        for name, text in own.node.items():
            if not isinstance(text, str):
                continue  # the model reports it
            if "${" in text.replace("$${", ""):
                message = f"The variable {quoted(name)} refers to another variable."
                self.found.append(error(message, "Write its value out.", own.at(name)))
            self.variables[name] = text.replace("$${", "${")

    def _follow(self, entry: Origin, trail: list[Path]) -> None:
        named = quoted(entry.node)
        folder = discovery.real(trail[-1] / entry.node.replace("\\", "/").replace("\0", ""))
        if folder in trail:
            loop = " -> ".join(each.name for each in [*trail[trail.index(folder) :], folder])
            problem = (f"extends goes round in a loop: {loop}.", "Remove one of these links.")
        elif len(trail) > limits.EXTENDS_DEPTH:
            problem = (
                f"extends is deeper than the limit of {limits.EXTENDS_DEPTH} layers.",
                "List the layers side by side instead.",
            )
        elif not discovery.is_within(folder, self.root):
            problem = (f"{named} is outside the repository, or hidden.", "Move the layer into it.")
        elif not discovery.is_folder(folder):
            problem = (f"There is no folder {named}.", "The path is relative to this file.")
        else:
            if folder not in self.folders:
                self.add(folder, trail)
            return
        self.found.append(error(*problem, entry.at()))


def layers_of(folder: Path) -> list[Path]:
    layers = _Layers(_root_of(folder), Findings())
    layers.add(discovery.real(folder), [])
    return layers.folders


def peek(folder: Path) -> Origin | None:
    """Its settings as they are typed. Any mistake is reported when it is opened."""
    try:
        return _read_settings(folder, _root_of(folder), None, Findings())
    except ZconfError:
        return None


def _root_of(folder: Path) -> Path:
    return discovery.real(discovery.repository_root(folder))


def _validated_settings(origin: Origin, found: list[Diagnostic]) -> EnvironmentSettings | None:
    if isinstance(origin.node, Map):
        for key in ("extends", "vars", "keep", "ignore"):  # a heading with nothing under it
            if not origin.node.get(key):
                origin.node.pop(key, None)
    return validated(EnvironmentSettings, origin, discovery.SETTINGS_FILE, found)


def open_environment(folder: Path, overrides: Mapping[str, str]) -> Environment:
    """Mistakes that leave the declarations readable are kept in `diagnostics`, not raised."""
    found = Findings()
    name, root = discovery.name_of(folder), _root_of(folder)
    if problem := discovery.escaping_link(folder, root):
        raise ZconfError(problem)
    folder = discovery.real(folder)
    layers = _Layers(root, found)
    layers.add(folder, [])
    values = Variables(layers.variables, overrides)
    settings, origin, keep, ignore = None, None, [], []
    for layer in layers.folders:  # the environment's own come last
        if origin := _read_settings(layer, root, values, found):
            settings = _validated_settings(origin, found)
            keep += [
                field_pattern("keep", x.node, found, x.at()) for x in entries_under(origin, "keep")
            ]
            for entry in entries_under(origin, "ignore"):
                ignore.append(object_pattern("ignore", entry.node, found, entry.at()))
    assert origin
    values.in_settings, values.used = values.used, set()
    if settings and not settings.tenant:
        hint = "Add tenant: {url: ...} for a real one, or tenant: {local: .zconf/dev.db}."
        found.append(error("This environment names no tenant.", hint, origin.at()))
    # With broken settings, allow everything, so that only the real mistakes are reported.
    settings = settings or EnvironmentSettings.model_construct(allow_documents=True)
    return Environment(
        name, folder, root, layers.folders, values, settings, origin, found, keep, ignore
    )
