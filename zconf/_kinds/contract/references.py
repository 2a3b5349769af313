"""One object naming another, declared once: `Annotated[Name, Refers("paymentTerms")]`.

From that follow the reads that a plan needs, the error for a name that leads nowhere, what must
be written first, and the translation between names and a tenant's ids.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache, partial
from typing import Any, NamedTuple, cast, get_origin

from pydantic import BaseModel

from zconf._core.tree import Step
from zconf._kinds.contract.fields import fields_of

Holder = Mapping[str, Any]  # the object, or the part of one, that a field is in
Shape = type[BaseModel]
Translator = Callable[["Refers", Holder, Any], Any]


class Ref(NamedTuple):
    kind: str
    name: str


@dataclass(frozen=True)
class Refers:
    kind: str
    name: str = "{}"  # from the field's text and its neighbours: "{objectType}/{}"
    _: KW_ONLY
    id_field: str | None = None  # Zuora's field, if calls carry an id in place of this one
    spelt: Callable[[str], str] | None = None  # two names are one if this makes them so
    part: str = ""  # the target's field that it gives, if that is only a part of its name
    when: Callable[[Holder], bool] | None = None  # otherwise the field refers to nothing
    or_kind: str | None = None  # the name may be one of this kind instead
    may_be_inactive: bool = False
    is_checked: bool = True  # False: the kind finds and judges its target by itself

    def target(self, held: Any, holder: Holder) -> Ref:
        return Ref(self.kind, self.name.format(held, **holder))


class Reference(NamedTuple):
    path: tuple[Step, ...]
    to: Ref
    how: Refers
    held: Any  # as it is declared

    @property
    def alternative(self) -> "Reference | None":
        other = self.how.or_kind
        is_tried = other in (None, self.to.kind)
        return None if is_tried else self._replace(to=Ref(str(other), self.to.name))


@cache
def _referring(model: Shape, of: type = Refers) -> dict[str, Refers | Shape]:
    """The fields that are references, and those that have one somewhere inside."""
    found: dict[str, Refers | Shape] = {}
    for name, field in fields_of(model).items():
        if how := next((cast(Refers, x) for x in field.notes if isinstance(x, of)), None):
            found[name] = how
        elif field.model and _referring(field.model, of):
            found[name] = field.model
    return found


def _entries(model: Shape, name: str, held: Any) -> Iterable[tuple[Step | None, Any]]:
    if isinstance(held, list):
        return enumerate(held)
    origins: Iterable[Any] = map(get_origin, fields_of(model)[name].notes)
    is_keyed = isinstance(held, dict) and dict in origins
    return held.items() if is_keyed else [(None, held)]


def references_in(
    model: Shape, value: Holder, *path: Step, of: type = Refers
) -> Iterator[Reference]:
    for name, how in _referring(model, of).items():
        if not (held := value.get(name)):
            continue
        for index, each in _entries(model, name, held):
            at = (*path, name) if index is None else (*path, name, index)
            if not isinstance(how, Refers):
                yield from references_in(how, each, *at, of=of)
            elif not how.when or how.when(value):
                yield Reference(at, how.target(each, value), how, each)


def known_by_id(model: Shape) -> Iterator[str]:
    """The kinds without which this model's objects can be neither read nor written."""
    for how in _referring(model).values():
        if not isinstance(how, Refers):
            yield from known_by_id(how)
        elif how.id_field:
            yield how.kind


def translated(
    model: Shape, value: Holder, translate: Translator, *, to_ids: bool
) -> dict[str, Any]:
    """With ids in place of names, or names in place of ids."""
    result = dict(value)
    for name, how in _referring(model).items():
        old = new = name
        change: Callable[[Any], Any]
        if not isinstance(how, Refers):
            change = partial(translated, how, translate=translate, to_ids=to_ids)
        elif how.id_field:
            old, new = (name, how.id_field) if to_ids else (how.id_field, name)
            change = partial(translate, how, value)
        else:
            continue
        if held := result.pop(old, None):
            result[new] = [*map(change, held)] if isinstance(held, list) else change(held)
        elif old in value:
            result[new] = held
    return result
