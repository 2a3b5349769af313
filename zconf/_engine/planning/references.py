"""Following the references between objects, to the files and to the tenant."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

from zconf._core.diagnostics import Diagnostic
from zconf._core.speller import Speller
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene
from zconf._kinds.contract.references import Ref, Reference, Refers
from zconf._kinds.registry import KEYS, kind_of, readable


class Resolver:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._spellings: dict[tuple[Refers, str], dict[str, str]] = {}
        self._speller = cache(lambda key, part: Speller([*self._names(key, part)]))

    def _names(self, key: str, part: str) -> Iterator[str]:
        objects: Iterable[Declaration | LiveObject] = chain(
            self._scene.live[key].objects, self._scene.declared.get(key, {}).values()
        )
        return (each.value.get(part, each.name) for each in objects)

    def _name(
        self, reference: Reference, objects: Iterable[Declaration | LiveObject], side: str
    ) -> str:
        """Of the one among `objects` that the reference spells in its own way."""
        how, spelt = reference.how, reference.how.spelt or str
        if not (how.spelt or how.part):
            return ""
        if (how, side) not in self._spellings:
            is_inactive = readable(reference.to.kind).is_inactive
            ordered = sorted(objects, key=lambda each: is_inactive(each.value, self._scene))
            self._spellings[how, side] = {
                spelt(x.value.get(how.part, x.name)): x.name for x in reversed(ordered)
            }
        return self._spellings[how, side].get(spelt(reference.to.name), "")

    def declared(self, reference: Reference) -> Declaration | None:
        named = self._scene.declared.get(reference.to.kind, {})
        found = named.get(reference.to.name) or named.get(
            self._name(reference, named.values(), "files")
        )
        return found or (self.declared(other) if (other := reference.alternative) else None)

    def live(self, reference: Reference) -> LiveObject | None:
        held, name = self._scene.live[reference.to.kind], reference.to.name
        found = held.get(name) or held.by_id.get(name)
        found = found or held.get(self._name(reference, held.objects, "tenant"))
        return found or (self.live(other) if (other := reference.alternative) else None)

    def needs(self, declaration: Declaration) -> Iterator[Declaration]:
        named = map(self.declared, declaration.references)
        unnamed = map(self._scene.declaration, declaration.kind.waits_for(declaration, self._scene))
        return (each for each in (*named, *unnamed) if each and each is not declaration)

    def with_context(self, declarations: Iterable[Declaration]) -> list[Declaration]:
        """These, and every declaration that bears on them, however indirectly."""
        scene, reached = self._scene, list(declarations)
        seen, weighed = set(reached), set()
        for declaration in reached:  # grows as it goes
            kind, others = declaration.kind, list(self.needs(declaration))
            is_being_written = scene.stage == "apply" and declaration.ref in scene.to_write
            if kind not in weighed and not is_being_written:
                weighed.add(kind)
                others += kind_of(declaration).peers(scene.declared[kind.key].values())
            for each in others:
                if each not in seen:
                    seen.add(each)
                    reached.append(each)
        return reached

    def review(self, changes: Iterable[Change]) -> Iterator[Diagnostic]:
        """What a write names must be there for it, once this plan has been applied."""
        for change in changes:
            for reference in change.written_references:
                if fault := self._fault(reference):
                    yield change.declaration.error(reference.path, *fault)

    def _misnamed(
        self, reference: Reference, live: LiveObject, *, is_written: bool
    ) -> tuple[str, str] | None:
        """Whether a rename, made or not, leaves the name without its object."""
        key, name = reference.to
        title, formerly = readable(key).title(name), self._scene.live[key].formerly
        if live.name in formerly.get(name, ()) and not (is_written or reference.how.id_field):
            message = f"The {title} is still called {quoted(live.name)} in the tenant."
            return message, "Apply its rename first, or with this: it needs policy: upsert."
        for new, olds in formerly.items():
            if name in olds and Ref(key, new) in self._scene.to_write:
                return f"This plan renames the {title} to {quoted(new)}.", "Use the new name."
        return None

    def _fault(self, reference: Reference) -> tuple[str, str] | None:
        if (other := reference.alternative) and (self.live(other) or self.declared(other)):
            return self._fault(other)
        key, name = reference.to
        title = readable(key).title(name)
        live, declared = self.live(reference), self.declared(reference)
        planned = declared.value if declared and declared.ref in self._scene.to_write else None
        if live and (fault := self._misnamed(reference, live, is_written=bool(planned))):
            return fault
        if reference.how.id_field and len(twins := self._scene.live[key].matches(name)) > 1:
            message = f"The tenant has the {title} {len(twins)} times."
            return message, "zconf cannot tell which is meant. In Zuora, rename all but one."
        if (live or planned) and reference.how.may_be_inactive:
            return None
        if live or planned:
            value = (live.value if live else {}) | (planned or {})
            is_inactive = readable(key).is_inactive(value, self._scene)
            remedy = "Activate it, or name another."
            return (f"The {title} is inactive.", remedy) if is_inactive else None
        keys = f"{key} or {other.to.kind}" if other else key
        remedy = f"Declare it under {keys}." if key in KEYS else "Create it in Zuora first."
        hint = (
            self._scene.how_to_include(declared.ref)
            if declared
            else self._speller(key, reference.how.part).suggestion(name, remedy)
        )
        return f"The {title} is neither in the tenant nor in this plan.", hint
