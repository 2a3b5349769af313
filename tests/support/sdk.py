"""Zuora's SDK models as a judge.

The models skip validation when they are built, so each field is checked here against the type
that the model declares for it.
"""

import json
from functools import cache
from typing import Annotated, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError


def _model_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


@cache
def _adapter(model, name):
    field = model.model_fields[name]
    return TypeAdapter(Annotated[field.annotation, None, *field.metadata])


def faults(model, data):
    """What `model` has against a JSON object, as "Model.field: cause"."""
    fields = {field.alias or name: name for name, field in model.model_fields.items()}
    found = {f"{model.__name__}.{key}: unknown" for key in data if key not in fields}
    for key, name in fields.items():
        field, value = model.model_fields[name], data.get(key)
        if value is None:
            found |= {f"{model.__name__}.{key}: missing"} if field.is_required() else set()
        elif inner := _model_in(field.annotation):
            if "Dict[" in str(field.annotation):
                value = list(value.values())
            for each in value if isinstance(value, list) else [value]:
                found |= faults(inner, each)
        else:
            try:
                _adapter(model, name).validate_json(json.dumps(value))
            except ValidationError as problem:
                found.add(f"{model.__name__}.{key}: {problem.errors()[0]['type']}")
    return found
