from collections.abc import Iterator, Sequence
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._core.secrets import HIDDEN, Hidden
from zconf._kinds.contract.changes import Change, Difference
from zconf._kinds.contract.fields import Flag, Model, Text
from zconf._kinds.contract.limits import OneOf
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.notifications import secret_fields
from zconf._kinds.notifications.on_event import EventResource, OnEvent
from zconf._kinds.notifications.secret_fields import Guarded, Headers, Parameters, Secret, Url
from zconf._zuora.paging import Row

_URL = "calloutBaseurl"
_SWITCHES = {
    "requiredOauth2": "oauth2ProviderId",
    "useCustomRequestBody": "customRequestBody",
    "hmacAlgorithm": "hmacSecret",
}
_ALGORITHMS = ("MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512")


class CalloutAuth(Model):
    username: Guarded | None = None
    password: Secret | None = None
    domain: Text | None = None
    preemptive: Flag | None = None


class CalloutTemplate(OnEvent):
    """A request to another system."""

    callout_baseurl: Url | None = None  # which an export leaves out
    http_method: Annotated[Text, OneOf("POST", "GET", "PUT", "PATCH", "DELETE")]
    callout_params: Parameters | None = None
    callout_headers: Headers | None = None
    callout_retry: Flag | None = None
    use_custom_request_body: Flag | None = None
    custom_request_body: Guarded | None = None
    certificate: Text | None = None
    required_auth: Flag | None = None
    callout_auth: CalloutAuth | None = None
    required_oauth2: Flag | None = None
    oauth2_provider_id: Text | None = None
    hmac_algorithm: Annotated[Text, OneOf(*_ALGORITHMS)] | None = None
    hmac_data: Text | None = None
    hmac_key: Text | None = None
    hmac_value: Guarded | None = None
    hmac_output_format: Annotated[Text, OneOf("BASE64", "HEX")] | None = None
    hmac_secret: Secret | None = None


class Callouts(EventResource):
    def from_zuora(self, row: Row) -> Row:
        """A tenant may leave out a secret that it has."""
        row = dict(super().from_zuora(row))
        auth = row["calloutAuth"] if isinstance(row.get("calloutAuth"), dict) else {}
        if row.get("requiredAuth") or auth.get("username"):
            row["calloutAuth"] = auth | {"password": auth.get("password") or HIDDEN}
        if row.get("hmacAlgorithm") or row.get("hmacKey"):
            row["hmacSecret"] = row.get("hmacSecret") or HIDDEN
        return row

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().check(declarations, scene)
        for each in declarations:
            port = secret_fields.host_of(each.value.get(_URL)).partition(":")[2]
            if port not in ("", "443"):
                message = f"The {each} names port {port}, and Zuora calls only 443."
                yield each.warning((_URL,), message, "Zuora's support can allow another.")

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        found = super().compare(declared, live, scene)
        url, held = declared.get(_URL), live.value.get(_URL)
        host = secret_fields.host_of(url)
        if held and secret_fields.is_from_environment(url) and host != secret_fields.host_of(held):
            found.append(Difference((_URL,), held, Hidden(f"https://{host}/{HIDDEN}")))
        return found

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        for change in filter(lambda each: each.is_write, changes):
            each, value = change.declaration, self.result(change)
            if change.live and _URL not in each.value and any(secret_fields.references(each.value)):
                message = f"The {each} has a secret, but does not say where it goes."
                yield each.error((), message, f"Declare {_URL}, so that it is reviewed too.")
            if value.get("requiredAuth") and value.get("requiredOauth2"):
                message = f"The {each} would have both requiredAuth and requiredOauth2."
                yield each.error((), message, "Zuora takes one. Set the other to false.")
            if "password" in each.value.get("calloutAuth", ()) and "requiredAuth" not in value:
                message = f"The {each} has a password, which Zuora would not use."
                yield each.error((), message, "Add requiredAuth: true.")


def _required(template: Value) -> Iterator[str]:
    yield _URL
    yield from (field for switch, field in _SWITCHES.items() if template.get(switch))
    if template.get("requiredAuth"):
        yield from ("calloutAuth.username", "calloutAuth.password")


KIND = Callouts(
    key="calloutTemplates",
    noun="callout template",
    path="/notifications/callout-templates",
    model=CalloutTemplate,
    per_environment=(
        "active",
        _URL,
        "certificate",
        "calloutAuth.username",
        "calloutAuth.domain",
        "oauth2ProviderId",
    ),
    clearable=("description",),
    reach=(_URL,),
    requires=_required,
    is_used_by=lambda row, live: (
        bool(row.get("calloutActive")) and live.id in (row.get("calloutTemplateIds") or ())
    ),
    destination=lambda x: f"{x['httpMethod']} calls to {secret_fields.host_of(x.get(_URL))}",
)
