"""Exporting into a layer, which other environments read too."""

from collections.abc import Iterator
from dataclasses import dataclass

from zconf._config.declarations import Declarations, Layer
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, Place, error, shown_path, warning
from zconf._core.text import listed, quoted
from zconf._core.tree import dotted
from zconf._engine.planning.selection import only_flag
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.edits import Edit, declared_in, edit_for, reached
from zconf._engine.promotion.expressions import variables_in
from zconf._engine.promotion.keeping import is_per_environment
from zconf._engine.promotion.values import (
    Field,
    leaves,
    mentions,
    typed_like,
    value_at,
    with_value,
    without_hidden,
)
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.contract.references import Ref


@dataclass(frozen=True)
class SharedLayer:
    environment: Environment
    whole: Declarations  # the environment's
    layered: Environment  # as far as the layer that is written
    files: Declarations  # likewise
    scene: Scene

    @property
    def later(self) -> list[Layer]:
        """The environment's layers that override the written one."""
        count = len(self.layered.layers)
        is_own = self.environment.layers[:count] == self.layered.layers
        return self.whole.layers[count:] if is_own else []

    def _override(self, ref: Ref, path: Field) -> Place | None:
        origins = (layer[ref] for layer in reversed(self.later) if ref in layer)
        return next((each.at(*path) for each in origins if mentions(each.node, path)), None)

    def sparing_variables(self, ref: Ref, wanted: Value, found: list[Diagnostic]) -> Value:
        """One tenant's value never takes the place of a variable that serves them all."""
        declared = declared_in(self.files, ref)
        if not declared or not any(variables_in(declared.origin.node)):
            return wanted
        edit = edit_for(ref, wanted, self.files, self.scene, drops_fields=True)
        changed = (tuple(reached(wanted, each.path)[0]) for each in (edit and edit.diff) or ())
        for path in dict.fromkeys(changed):
            if text := next(variables_in(value_at(declared.origin.node, path)), None):
                subject = f"{dotted(path)} of the {declared} is {quoted(text.expression)}"
                found.append(self._verdict(ref, path, subject, declared.origin.at(*path)))
                stays = typed_like(value_at(declared.value, path), value_at(wanted, path))
                wanted = with_value(wanted, path, stays)
                if path[:-1] and isinstance(part := value_at(declared.value, path[:-1]), dict):
                    wanted = with_value(wanted, path[:-1], part)  # a number goes with its prefix
        return wanted

    def sparing_own(self, ref: Ref, wanted: Value, found: list[Diagnostic]) -> Value:
        """What each environment has its own of never becomes that of all who extend the layer."""
        declared = declared_in(self.files, ref)
        spared = []
        for path, held in leaves(without_hidden(wanted)) if self.later else ():
            stays = value_at(declared.value, path) if declared else None
            if is_per_environment(ref, path) and held != stays:
                wanted = with_value(wanted, path, stays)
                spared += [] if portable_kind(ref.kind).is_implied(path[0], held) else [path]
        if fields := listed(dotted(x) for x in spared if not self._override(ref, x)):
            title, name = portable_kind(ref.kind).title(ref.name), self.environment.name
            message = f"Each environment has its own {fields} for the {title}: no layer gets it."
            found.append(warning(message, f"`zconf export {name}` writes it for {name} alone."))
        return wanted

    def _verdict(self, ref: Ref, path: Field, subject: str, place: Place) -> Diagnostic:
        name = self.environment.name
        if override := self._override(ref, path):
            message = f"{subject}, which stays: {name} overrides it at {override}."
            return warning(message, f"`zconf export {name}` keeps that override true.", place)
        if self.later:
            remedy = f"run `zconf export {name} {only_flag(ref)}` to override it in {name} alone"
        else:
            remedy = "edit it by hand"
        return error(
            f"{subject} for every environment that reads this file, and the tenant of {name} has "
            "another value.",
            f"Nothing was written. Give the variable that value, or {remedy}.",
            place,
        )

    def overridden(self, edit: Edit) -> Iterator[Diagnostic]:
        identity = edit.result.kind.identity if edit.result else ()
        written = (path for path, _ in leaves(edit.patch) if path[0] not in identity)
        places = {path: place for path in written if (place := self._override(edit.ref, path))}
        if places and edit.result:
            name = self.environment.name
            yield warning(
                f"{name} overrides {listed(map(dotted, places))} of the {edit.result}, so writing "
                f"{shown_path(edit.path)} changes nothing there for {name}.",
                "Remove the override, if the layer is to decide.",
                next(iter(places.values())),
            )
