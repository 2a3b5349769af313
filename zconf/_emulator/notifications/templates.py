"""Email and callout templates."""

import re

from ..calls import Call
from ..exact_json import Document
from ..schema import BOOLEAN, TEXT, fields_of, one_of, text
from ..store import Store
from .events import DEFINITION_TABLE, REFERENCE, check_reference
from .resource import Resource, by, invalid, map_of

_SHARED = {"name": text(255, 1), "description": text(255), "active": BOOLEAN, **REFERENCE}
_FILTERS = by("name", "eventCategory", "eventTypeName")

_SENDERS = one_of("TenantEmail", "RunOwner", "SpecificEmail")
_CONTACTS = (
    *("BillToContact", "SoldToContact", "ShipToContact"),
    *("BillToAndSoldToContacts", "AllContacts"),
)
_RECIPIENTS = one_of(
    "SpecificEmails",
    "TenantAdmin",
    "RunOwner",
    *_CONTACTS,
    *(f"InvoiceOwner{c}" for c in _CONTACTS),
)
_ADDRESSES = tuple(f"{role}EmailAddress" for role in ("from", "replyTo", "to", "cc", "bcc"))
_FORBIDDEN_TAG = re.compile(r"<(script|html|head|body|form|input|button|svg)[\s/>]", re.IGNORECASE)


def _email(call: Call, before: Document | None, template: Document) -> None:
    if not before:
        check_reference(call.store, template, parents=True)
        template["fileId"] = call.store.new_id()
    EMAILS.check_unique(call, template)
    for role in ("from", "replyTo", "to"):
        specific = template.get(f"{role}EmailType", "").startswith("Specific")
        if specific and not template[f"{role}EmailAddress"]:
            raise invalid(f"A specific '{role}EmailType' needs '{role}EmailAddress'.")
    if tag := _FORBIDDEN_TAG.search(template["emailBody"]):
        raise invalid(f"The tag '{tag[1]}' is not allowed in 'emailBody'.")


EMAILS: Resource = Resource(
    path="/notifications/email-templates",
    fields={
        **_SHARED,
        "emailSubject": {**TEXT, "minLength": 1},
        "emailBody": {**TEXT, "minLength": 1},
        "fromEmailType": _SENDERS,
        "replyToEmailType": _SENDERS,
        "toEmailType": _RECIPIENTS,
        "ccEmailType": _RECIPIENTS,
        **dict.fromkeys(("fromName", *_ADDRESSES), TEXT),
        "emailHeaders": map_of(TEXT),
        "isHtml": BOOLEAN,
        "encodingType": one_of("UTF8", "Shift_JIS", "ISO_2022_JP", "EUC_JP", "X_SJIS_0213"),
    },
    required=("name", "emailSubject", "emailBody", "fromEmailType", "toEmailType"),
    fixed=tuple(REFERENCE),
    defaults={
        "active": True,
        "description": "",
        "isHtml": False,
        "encodingType": "UTF8",
        "ccEmailType": "SpecificEmails",
        "emailHeaders": {},
        "useAdditionalAddresses": False,
        **dict.fromkeys(("fromName", *_ADDRESSES)),
    },
    filters=_FILTERS,
    rule=_email,
    used_by=lambda store, each: store.has(DEFINITION_TABLE, "emailTemplateId", each["id"]),
    next_path="/email-templates",
)

_HTTPS = re.compile(r"https://[^/?#:\s]+(:443)?([/?#].*)?", re.DOTALL)
_HMAC = ("hmacAlgorithm", "hmacData", "hmacKey", "hmacValue", "hmacOutputFormat", "hmacSecret")


def _callout(call: Call, before: Document | None, template: Document) -> None:
    if not before:
        check_reference(call.store, template, parents=True)
    CALLOUTS.check_unique(call, template)
    if not _HTTPS.fullmatch(template["calloutBaseurl"]):
        raise invalid("'calloutBaseurl' must start with https:// and use port 443.")
    if template["requiredAuth"] and template["requiredOauth2"]:
        raise invalid("'requiredAuth' and 'requiredOauth2' cannot both be true.")
    for switch, needed in (
        ("requiredAuth", "calloutAuth"),
        ("requiredOauth2", "oauth2ProviderId"),
        ("useCustomRequestBody", "customRequestBody"),
    ):
        if template[switch] and not template.get(needed):
            raise invalid(f"'{switch}' needs '{needed}'.")


def _is_called(store: Store, template: Document) -> bool:
    definitions = store.scan(DEFINITION_TABLE)
    return any(template["id"] in each.get("calloutTemplateIds", ()) for each in definitions)


CALLOUTS: Resource = Resource(
    path="/notifications/callout-templates",
    fields={
        **_SHARED,
        "calloutBaseurl": text(2048, 10),
        "httpMethod": one_of("POST", "GET", "PUT", "PATCH", "DELETE"),
        "calloutParams": map_of(TEXT),
        "calloutHeaders": map_of(TEXT),
        "calloutAuth": fields_of(
            {"username": TEXT, "password": TEXT, "domain": TEXT, "preemptive": BOOLEAN}
        ),
        **dict.fromkeys(
            ("calloutRetry", "useCustomRequestBody", "requiredAuth", "requiredOauth2"), BOOLEAN
        ),
        **dict.fromkeys(("customRequestBody", "certificate", "oauth2ProviderId", *_HMAC), TEXT),
    },
    required=("name", "calloutBaseurl", "httpMethod"),
    fixed=tuple(REFERENCE),
    defaults={
        "active": True,
        "description": "",
        "calloutRetry": True,
        "calloutParams": {},
        "calloutHeaders": {},
        "contentType": "APPLICATION_JSON",
        "customRequestBody": None,
        **dict.fromkeys(("useCustomRequestBody", "requiredAuth", "requiredOauth2"), False),
    },
    filters=_FILTERS,
    rule=_callout,
    used_by=_is_called,
    next_path="/notifications/email-templates",
)
