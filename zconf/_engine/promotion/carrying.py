"""One object on its way from FROM to TO: what of it travels, and what TO keeps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from zconf._config.editing.matching import says
from zconf._core.diagnostics import Diagnostic, shown_path, warning
from zconf._core.text import listed, quoted
from zconf._core.tree import dotted
from zconf._engine.promotion.comparison import Comparison, Pair
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.edits import Edit, declared_in, edit_for
from zconf._engine.promotion.expressions import (
    expressions_of,
    lapsed,
    replaced,
    spelt_out,
    variables_in,
)
from zconf._engine.promotion.keeping import Kept, Reason, is_per_environment
from zconf._engine.promotion.renames import with_lineage
from zconf._engine.promotion.values import (
    Field,
    hidden_beyond,
    leaves,
    mentions,
    typed_like,
    value_at,
    with_value,
)
from zconf._kinds.contract.objects import Value


@dataclass
class Passage:
    comparison: Comparison
    pair: Pair
    overwrite: bool

    def __post_init__(self) -> None:
        source, target, ref = self.comparison.source, self.comparison.target, self.pair.ref
        self._ref, self._kind = ref, portable_kind(ref.kind)
        self._source_files, self._target_files = self.comparison.as_renamed
        self._snapshot = target.scene.live[ref.kind]
        self._portable = source.portable(ref)
        self._source_declared = declared_in(self._source_files, ref)
        self._offered = self._kind.offered(self._portable, self._source_declared)
        self._declared = declared_in(self._target_files, ref)
        self._own = self._declared.value if self._declared else {}
        self._live = target.objects.get(ref)
        self._held = target.portable(ref) if self._live else {}
        self._copy = self._promoted(self._offered)  # what TO would get if nothing were kept

    def _promoted(self, value: Value) -> Value:
        return self._kind.promoted(value, self._snapshot, self._own or None)

    @cached_property
    def kept(self) -> list[Kept]:
        if not (self._declared or self._live):
            return []
        found = []
        for path in dict([*leaves(self._copy), *leaves(self._held), *leaves(self._own)]):
            if path[0] in self._copy and path[0] not in self._kind.identity:
                offered, held = value_at(self._copy, path), value_at(self._held, path)
                stays = typed_like(value_at(self._own, path), offered)
                stays = held if stays is None else stays
                if offered != stays and (reason := self._reason(path)):
                    found.append(Kept(self._ref, path, offered, stays, reason))
        return found

    def _reason(self, path: Field) -> Reason | None:
        if not self.overwrite and self._declared:
            if text := next(variables_in(value_at(self._declared.origin.node, path)), None):
                return Reason("variable", f"it is declared as {quoted(text.expression)}")
            if reason := self._override(path):
                return reason
        return self.comparison.keeps.reason(self._ref, path)

    def _override(self, path: Field) -> Reason | None:
        """FROM has nothing new to say: it only has the value that TO has chosen to replace."""
        comparison, ref = self.comparison, self._ref
        counted = map(self._kind.comparable, (self._portable, self._held or self._portable))
        if value_at(self._portable, path) is not None and not any(
            mentions(x, path) for x in counted
        ):
            return None  # such as a counter, which a tenant is not expected to have still
        # As FROM reads them, with its own variables.
        theirs = dict(
            zip(comparison.source.environment.layers, self._source_files.layers, strict=True)
        )
        mine = zip(comparison.target.environment.layers, self._target_files.layers, strict=True)
        declaring = [(folder, layer[ref].node) for folder, layer in mine if ref in layer]
        stating = [folder for folder, node in declaring if mentions(node, path)]
        shared = [x for x, _ in declaring if ref in theirs.get(x, ())]
        if not (stating and shared) or stating[-1] in shared:
            return None
        folder = next((x for x in reversed(stating) if x in shared), shared[-1])
        if says(value_at(theirs[folder][ref].node, path), value_at(self._portable, path)):
            return Reason("override", f"it overrides {shown_path(folder)}")
        return None

    def edit(self, found: list[Diagnostic]) -> Edit | None:
        """`found` gets the errors that stop the whole promotion."""
        return with_lineage(self._edit(found), self._source_declared, self._declared)

    def _edit(self, found: list[Diagnostic]) -> Edit | None:
        target = self.comparison.target
        if self._live and self._live.name == self._ref.name and not self._has_news():
            return None
        expressions = [
            each
            for each in expressions_of(self._source_declared, self._offered, target.environment)
            if not any(each.path[: len(x.path)] == x.path for x in self.kept)
        ]
        value = self._offered
        for each in expressions:
            value = replaced(value, each.path, each.value)
        for path in self._unanswered:
            value = with_value(value, path, None)
        # Before, so that a kept prefix brings its own number; after, so that nothing undoes it.
        value = self._without_undeclared(self._restored(self._promoted(self._restored(value))))
        files = self._target_files
        if edit := edit_for(self._ref, value, files, target.scene, drops_fields=False):
            edit.patch = spelt_out(edit.patch, expressions, found)
        return edit

    def _has_news(self) -> bool:
        assert self._live
        kept = {each.path for each in self.kept}
        mine, theirs = map(self._kind.comparable, (self._portable, self._held))
        paths = dict([*leaves(mine), *leaves(theirs)]).keys() - kept
        differs = any(value_at(mine, path) != value_at(theirs, path) for path in paths)
        differs = differs or not self.pair.own_fields.isdisjoint(self._copy)
        scene = self.comparison.target.scene
        return differs and bool(self._kind.compare(self._copy, self._live, scene))

    def _restored(self, value: Value) -> Value:
        for each in self.kept:
            value = with_value(value, each.path, each.target)
        comparable = self._kind.comparable(self._portable)
        for name in {each.path[0] for each in self.kept if each.target is None}:
            inside = {path for path, _ in leaves({name: comparable.get(name)})}
            if inside <= {each.path for each in self.kept if each.target is None}:
                value = with_value(value, (name,), None)  # a counter is nothing without its prefix
        return value

    def _without_undeclared(self, value: Value) -> Value:
        """A kept field that TO's files do not manage stays unmanaged, if the object allows."""
        fields = self._kind.model_of(self._ref.name).model_fields.values()
        needed = {*self._own, *(x.alias for x in fields if x.is_required())}
        unmanaged = {each.path[0] for each in self.kept if len(each.path) == 1} - needed
        return {name: each for name, each in value.items() if name not in unmanaged}

    @cached_property
    def _unanswered(self) -> list[Field]:
        """Fields that are never copied, and that TO has yet to be given."""
        target = self.comparison.target.environment
        travelling = {x.path for x in expressions_of(self._source_declared, self._offered, target)}
        return [
            path
            for path, value in leaves(self._copy)
            if is_per_environment(self._ref, path)
            and not self._kind.is_implied(path[0], value)
            and all(value_at(side, path) is None for side in (self._own, self._held))
            and path not in travelling
        ]

    @property
    def left_out(self) -> list[str]:
        """Fields that differ, and that TO's tenant does not take."""
        differing = {str(x.path[0]) for x in self.pair.diff} if self._live else set(self._portable)
        return sorted((differing & self._offered.keys()) - self._copy.keys())

    def warnings(self, edit: Edit | None) -> Iterator[Diagnostic]:
        name, title = self.comparison.target.environment.name, self._kind.title(self._ref.name)
        if self.left_out:
            yield warning(
                f"The tenant of {name} takes no {listed(self.left_out, 'or')}, so the {title} is "
                "promoted without.",
                "It may lack a feature, or run an older release.",
            )
        if self._unanswered:
            fields = listed(map(dotted, self._unanswered))
            message = f"Each environment has its own {fields} for the {title}: none is copied."
            yield warning(message, f"Declare what {name} should have.")
        hidden = hidden_beyond(self._copy, self._held, self._own)
        if fields := listed(dotted(x) for x in hidden if not self._reason(x)):
            message = f"The {title} differs in {fields}, which may be secret: none is copied."
            yield warning(message, f"Declare what {name} should have.")
        if not edit:
            return
        yield from lapsed(self._source_declared, edit.patch)
        yield from self._kind.cautions(
            self._portable, self._source_declared, edit.patch, self._snapshot
        )
        for path, value in leaves(edit.patch) if not (self._declared or self._live) else ():
            reason = self.comparison.keeps.reason(self._ref, path)
            if reason and path[0] not in self._kind.identity and not any(variables_in(value)):
                yield warning(
                    f"The {title} is new to {name}, which has no {dotted(path)} of its own to "
                    "keep, so it is copied.",
                    "If it is to differ, change it before you apply.",
                    reason.place,
                )
