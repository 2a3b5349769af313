"""The model of environment.yaml."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from zconf._config.reading import variables
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Text, Whole
from zconf._kinds.contract.limits import OneOf, between, matching
from zconf._zuora.hosts import BASE_URL

_VariableName = Annotated[
    Name, matching("[A-Za-z_][A-Za-z0-9_]*", "Name an environment variable; never write a secret.")
]
_Id = Annotated[Name, matching("[A-Za-z0-9_-]+", "Use one id, as Zuora shows it.")]


def _base_url(text: str) -> str:
    url = text.lower().rstrip("/")
    if not BASE_URL.fullmatch(url):
        raise Invalid("is not a base URL", "Write it like https://rest.test.zuora.com, no path.")
    return url


class TenantSettings(Model):
    """A real tenant at `url`, or the emulator on the database `local`."""

    url: Annotated[Name, AfterValidator(_base_url)] | None = None
    local: Name | None = Field(None, description="A database file, relative to this file.")
    client_id_env: _VariableName = "ZUORA_CLIENT_ID"
    client_secret_env: _VariableName = "ZUORA_CLIENT_SECRET"
    tenant_id: _Id | None = Field(None, description="Refuse to work on any other tenant.")
    entity_id: _Id | None = None
    org_ids: list[_Id] = Field([], description="Multi-Org only.")
    concurrency: Annotated[Whole, between(1, 40)] = Field(10, description="Most calls at once.")
    settle_seconds: Annotated[Whole, between(0, 600)] | None = Field(
        None, description="How long a write may stay invisible to reads: 15, or 0 if local."
    )

    @model_validator(mode="after")
    def _is_one_tenant(self) -> Self:
        if bool(self.url) == bool(self.local):
            raise Invalid(
                "needs exactly one of url and local",
                "Use url for a real tenant, or local: .zconf/dev.db for the emulator.",
            )
        return self


class EnvironmentSettings(Model):
    """One environment: its tenant, its layers and what zconf may do there."""

    tenant: TenantSettings | None = Field(None, description="Left out, this is only a layer.")
    extends: list[Name] = Field([], description="Folders whose declarations apply first.")
    policy: Annotated[Name, OneOf("create-only", "upsert")] = "create-only"
    allow_documents: Flag = Field(False, description="Allow invoices, memos and schedules.")
    allow_custom_field_writes: Flag = Field(
        False, description="Allow adding and changing custom fields, which rewrites their object."
    )
    key_field: (
        Annotated[Name, matching(r"[A-Za-z]\w*__c", "Name a custom field, like Key__c.")] | None
    ) = Field(None, description="The custom field that holds a document's key.")
    default: Flag = Field(False, description="Use this environment when none is named.")
    vars: dict[
        Annotated[str, matching(variables.NAME, "Use letters, digits, _ and -, a letter first.")],
        Text,
    ] = Field({}, description="Values for ${name}.")
    keep: list[Name] = Field([], description="KIND/NAME/FIELD, or KIND/FIELD: meant to differ.")
    ignore: list[Name] = Field(
        [], description="KIND or KIND/NAME: never exported, compared or promoted."
    )

    @property
    def allowed(self) -> frozenset[str]:
        """The allow... switches that are on."""
        values = self.model_dump(by_alias=True)
        return frozenset(name for name in values if name.startswith("allow") and values[name])
