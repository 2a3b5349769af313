"""An environment's declarations: read, merged across layers and checked."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from zconf._config import lineage, nesting
from zconf._config.contents import load_contents
from zconf._config.discovery import declaration_files, is_declaration_file
from zconf._config.environment import Environment
from zconf._config.named_files import NamedFiles
from zconf._config.reading.budget import Budget, Findings, OverLimit
from zconf._config.reading.decoding import decode, read_bytes
from zconf._config.reading.parser import parse
from zconf._config.reading.validation import unknown_key, validated, wrong_shape
from zconf._config.tables.loading import TABLES, Tables
from zconf._core.diagnostics import (
    Diagnostic,
    ZconfError,
    diagnostics_of,
    error,
    only_warnings,
    warning,
)
from zconf._core.text import folded, quoted
from zconf._core.tree import Map, Origin, Seq
from zconf._kinds.contract.capabilities import Declarable, Wrapped
from zconf._kinds.contract.nesting import Nested
from zconf._kinds.contract.objects import Declaration, Declared, Scene, Stage
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, WRAPPED, kind_named

if TYPE_CHECKING:
    from zconf._config.reading.shelf import Shelf

Layer = dict[Ref, Origin]
_TOP_KEYS = (*KEYS, TABLES)


class Declarations(NamedTuple):
    by_kind: Declared  # in the registry's order; a kind with an empty list is present
    warnings: list[Diagnostic]
    layers: list[Layer]  # what each layer says, before merging
    tables: Tables


@dataclass(eq=False, repr=False)
class _Loader:
    environment: Environment
    drafts: Mapping[Path, bytes]
    found: list[Diagnostic]
    shelf: "Shelf | None"
    files: NamedFiles
    tables: Tables
    budget: Budget = field(default_factory=Budget)
    kinds: set[str] = field(default_factory=set)
    has_unread: bool = False

    def read_layer(self, folder: Path) -> Layer:
        layer: Layer = {}
        paths = list(declaration_files(folder, self.environment.root, self.found, self.tables.met))
        paths += [x for x in self.drafts if is_declaration_file(x, folder) and x not in paths]
        for path in paths:
            for kind, origin in self._objects_in(path):
                self._add(layer, kind, origin)
        return layer

    def declare(self, kind: Declarable, name: str, origin: Origin) -> Declaration | None:
        """What no variable or layer has altered is validated once for all environments."""
        if not self.shelf:
            return declare(kind, name, origin, self.found)
        known, problems = self.shelf.valid.get(origin.mark), len(self.found)
        if known and known.kind is kind and known.origin.node == origin.node:
            return replace(known, origin=origin)
        declaration = declare(kind, name, origin, self.found)
        if declaration and len(self.found) == problems:
            self.shelf.valid[origin.mark] = declaration
        return declaration

    def _documents(self, path: Path) -> list[Origin]:
        terms = (self.environment.variables, self.budget, self.found)
        if self.shelf and (shared := self.shelf.documents(path, *terms)) is not None:
            return shared
        source, _ = decode(path, self.drafts.get(path) or read_bytes(path), self.found)
        return parse(source, *terms)

    def _objects_in(self, path: Path) -> Iterator[tuple[Declarable, Origin]]:
        try:
            documents = self._documents(path)
        except OverLimit:
            raise
        except ZconfError as problem:
            self.found.extend(diagnostics_of(problem))
            self.has_unread = True
            return
        for document in documents:
            if isinstance(document.node, Map):
                yield from self._objects_of(document)
            else:
                hint = "Start the file with a kind, such as sequenceSets:, and list them under it."
                self.found.append(wrong_shape(document, "A file", "a mapping of kinds", hint))

    def _objects_of(self, document: Origin) -> Iterator[tuple[Declarable, Origin]]:
        if not all(key in _TOP_KEYS or _is_aside(key) for key in document.node):
            for kind in map(kind_named, WRAPPED):
                if isinstance(kind, Wrapped):
                    kind.unwrap(document, _TOP_KEYS, self.found)
        for key, node in document.node.items():
            if key == TABLES:
                yield from self._rows_of(document.nearest([key]))
                continue
            if key not in KEYS:
                if not _is_aside(key):
                    self.found.append(unknown_key(document, key, _TOP_KEYS, "the file"))
                continue
            kind, origin = kind_named(key), document.nearest([key])
            self.kinds.add(key)
            if not node:
                continue
            if not kind.identity:
                yield kind, origin
            elif isinstance(node, Seq):
                yield from ((kind, Origin(*each)) for each in zip(node, node.marks, strict=True))
            else:
                hint = f"Start each {kind.noun} with a dash."
                self.found.append(wrong_shape(origin, key, "a list", hint))

    def _rows_of(self, entries: Origin) -> Iterator[tuple[Declarable, Origin]]:
        for table in self.tables.read(entries, self.files, self.budget, self.found):
            self.kinds.add(table.kind.key)
            yield from ((table.kind, origin) for origin in table.objects.values())

    def _add(self, layer: Layer, kind: Declarable, origin: Origin) -> None:
        if kind.bare and not isinstance(origin.node, Map):
            origin = origin.under(kind.bare)
        origin = load_contents(kind, origin, self.files, self.environment.layers, self.found)
        name = kind.identify(origin.node) if isinstance(origin.node, Map) else None
        if name is None and isinstance(kind, Nested) and isinstance(origin.node, Map):
            origin = nesting.own_part(kind, origin, 0, self.found)
        if name is None:
            own, _ = lineage.split(kind, origin, self.found)
            validated(kind.model, own, f"the {kind.noun}", self.found)
            return
        first = layer.setdefault(Ref(kind.key, name), origin)
        if first is not origin:
            message = f"The {kind.title(name)} is declared twice: here and at {first.at()}."
            hint = "Keep one. Only a later layer can override an object."
            self.found.append(error(message, hint, origin.at()))


def _is_aside(key: str) -> bool:
    """Top-level keys that declare nothing: an editor's schema, and a home for anchors."""
    return key == "$schema" or key.startswith("x-")


def _merged(earlier: Any, later: Any) -> Any:
    if not (isinstance(earlier, Map) and isinstance(later, Map)):
        return later
    both = Map()
    both.update(earlier)
    both.update({key: _merged(earlier.get(key), value) for key, value in later.items()})
    both.marks = earlier.marks | later.marks
    return both


def _renamed(merged: Layer, layer: Layer, ref: Ref) -> Origin | None:
    """Takes out what the earlier layers declare under a name that this one renames."""
    olds = (Ref(ref.kind, x) for x in lineage.former_names(kind_named(ref.kind), layer[ref]))
    return next((merged.pop(old) for old in olds if old in merged and old not in layer), None)


def declare(
    kind: Declarable, name: str, origin: Origin, found: list[Diagnostic]
) -> Declaration | None:
    own, said = lineage.split(kind, origin, found)
    model = validated(kind.model_of(name), own, f"the {kind.title(name)}", found)
    if model is None:
        return None
    value = model.model_dump(by_alias=True, exclude_none=True)
    return Declaration(kind, name, value, origin, tuple(kind.references(name, value)), **said)


def scene_of(environment: Environment, declared: Declared, **facts: Any) -> Scene:
    settings = environment.settings
    backups = environment.folder / ".zconf" / "backups"
    return Scene(declared, environment.name, settings.allowed, settings.key_field, backups, **facts)


def check(scene: Scene) -> Iterator[Diagnostic]:
    """The rules that need no tenant."""
    for key, by_name in scene.declared.items():
        kind, declarations = kind_named(key), list(by_name.values())
        twins: dict[str, Declaration] = {}
        for declaration in declarations:
            twin = twins.setdefault(folded(declaration.name), declaration)
            if twin is not declaration:
                yield error(
                    f"The {declaration} and {quoted(twin.name)} ({twin.place}) differ only in "
                    "letter case or typography.",
                    "Zuora may take them for one. Spell them alike, or rename one.",
                    declaration.place,
                )
        yield from lineage.check_renames(by_name)
        yield from kind.check(declarations, scene)


def load_declarations(
    environment: Environment,
    *,
    stage: Stage = "plan",
    drafts: Mapping[Path, bytes] | None = None,
    shelf: "Shelf | None" = None,
) -> Declarations:
    """Raises every mistake at once. `drafts` stand in for files that are about to be written."""
    found = Findings(environment.diagnostics)
    files = NamedFiles(environment.root, drafts or {})
    loader = _Loader(environment, drafts or {}, found, shelf, files, Tables(shelf))
    layers = [loader.read_layer(folder) for folder in environment.layers]
    nested = [x for x in map(kind_named, loader.kinds) if isinstance(x, Nested)]
    for each in nested:
        nesting.take_apart(each, layers, found)
    merged = dict(layers[0])
    for layer in layers[1:]:
        for ref, origin in layer.items():
            earlier = merged.get(ref) or _renamed(merged, layer, ref)
            merged[ref] = (
                Origin(_merged(earlier.node, origin.node), origin.mark) if earlier else origin
            )
    for each in nested:
        nesting.inherit(each, merged)

    declared: Declared = {key: {} for key in KEYS if key in loader.kinds}
    invalid = set()
    for ref, origin in merged.items():
        kind = kind_named(ref.kind)
        declaration = loader.declare(kind, ref.name, origin)
        if declaration is None:
            invalid.add(ref)
            if (part := kind.salvage(origin.node)) is None:
                continue
            declaration = Declaration(kind, ref.name, part, origin)
        declared[ref.kind][ref.name] = declaration
    has_unread = loader.has_unread or loader.tables.has_unread
    scene = scene_of(
        environment, declared, stage=stage, invalid=frozenset(invalid), has_unread=has_unread
    )
    found.extend(check(scene))
    found.extend(loader.tables.check(scene))
    if all(each.severity == "warning" for each in found):  # or there is no telling what is named
        found.extend(loader.tables.unnamed(loader.files))
    if not declared and not found:  # whatever was found says why
        message = f"The environment {quoted(environment.name)} declares nothing."
        hint = "Add a YAML or JSON file to its folder, or a layer under extends."
        found.append(warning(message, hint, environment.origin.at()))
    return Declarations(declared, only_warnings(found), layers, loader.tables)
