"""What a model says of its fields, under Zuora's names for them."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel


class FieldFacts(NamedTuple):
    model: type[BaseModel] | None  # of its value, or of the entries of its list
    notes: tuple[Any, ...]  # all that its annotation holds, at any depth


def _inside(annotation: Any) -> Iterator[Any]:
    yield annotation
    for each in get_args(annotation):
        yield from _inside(each)


@cache
def fields_of(model: type[BaseModel]) -> dict[str, FieldFacts]:
    facts = {}
    for name, info in model.model_fields.items():
        notes = (*info.metadata, *_inside(info.annotation))
        models = (x for x in notes if isinstance(x, type) and issubclass(x, BaseModel))
        facts[info.alias or name] = FieldFacts(next(models, None), notes)
    return facts
