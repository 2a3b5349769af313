"""Models that take the tenant's own fields beside Zuora's."""

from typing import Any

from pydantic import AfterValidator, ConfigDict

from zconf._kinds.contract.fields import UnknownKey, editor_schema


def ending_in(*suffixes: str) -> AfterValidator:
    """Annotates the keys of such a model's extra fields."""

    def check(key: str) -> str:
        if not key.endswith(suffixes):
            raise UnknownKey
        return key

    return AfterValidator(check)


def open_to(*suffixes: str) -> ConfigDict:
    def describe(schema: dict[str, Any]) -> None:
        schema.pop("propertyNames", None)
        schema["additionalProperties"] = False
        schema["patternProperties"] = {f"{each}$": editor_schema("string") for each in suffixes}

    return ConfigDict(extra="allow", json_schema_extra=describe)
