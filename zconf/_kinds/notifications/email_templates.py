import re
from collections.abc import Iterator
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.contents import Content, InFile
from zconf._kinds.contract.fields import Flag, Text
from zconf._kinds.contract.limits import OneOf, matching
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.notifications.on_event import EventResource, OnEvent
from zconf._kinds.notifications.previews import text_of
from zconf._kinds.notifications.secret_fields import Headers

_CONTACTS = ("BillToContact", "SoldToContact", "ShipToContact", "BillToAndSoldToContacts")
_CONTACTS_OF = [
    f"{whose}{x}" for whose in ("", "InvoiceOwner") for x in (*_CONTACTS, "AllContacts")
]
_ADDRESSES = tuple(f"{role}EmailAddress" for role in ("from", "replyTo", "to", "cc", "bcc"))
_FORBIDDEN = re.compile(r"<(script|html|head|body|form|input|button|svg)[\s/>]", re.IGNORECASE)

Sender = Annotated[Text, OneOf("TenantEmail", "RunOwner", "SpecificEmail")]
Recipient = Annotated[Text, OneOf("SpecificEmails", "TenantAdmin", "RunOwner", *_CONTACTS_OF)]


class EmailTemplate(OnEvent):
    """What an email says, and whom it goes to."""

    email_subject: Annotated[Text, matching(r"(?s).+", "Zuora takes no empty subject.")]
    email_body: Annotated[Content, InFile(is_text=True)]
    is_html: Flag | None = None
    encoding_type: (
        Annotated[Text, OneOf("UTF8", "Shift_JIS", "ISO_2022_JP", "EUC_JP", "X_SJIS_0213")] | None
    ) = None
    from_email_type: Sender
    from_name: Text | None = None
    from_email_address: Text | None = None
    reply_to_email_type: Sender | None = None
    reply_to_email_address: Text | None = None
    to_email_type: Recipient
    to_email_address: Text | None = None
    cc_email_type: Recipient | None = None
    cc_email_address: Text | None = None
    bcc_email_address: Text | None = None
    email_headers: Headers | None = None


def _required(template: Value) -> Iterator[str]:
    """Not of cc, where SpecificEmails with no address is how Zuora says "nobody"."""
    for role in ("from", "replyTo", "to"):
        if template.get(f"{role}EmailType", "").startswith("Specific"):
            yield f"{role}EmailAddress"


def _recipients(template: Value) -> str:
    parts = []
    for role in ("to", "cc", "bcc"):
        group = template.get(f"{role}EmailType", "").replace("SpecificEmails", "")
        if whom := " and ".join(filter(None, [group, template.get(f"{role}EmailAddress")])):
            parts.append(f"{role} {whom}")
    return f"email {', '.join(parts)}"


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    declaration = change.declaration
    is_written = not change.live or any(each.path == ("emailBody",) for each in change.diff)
    if is_written and (tag := _FORBIDDEN.search(text_of(declaration.value["emailBody"]))):
        message = f"The body of the {declaration} has the tag <{tag[1]}>, which Zuora refuses."
        hint = "Remove it. Of a whole page, give only what is inside <body>."
        yield declaration.error(("emailBody",), message, hint)


KIND = EventResource(
    key="emailTemplates",
    noun="email template",
    path="/notifications/email-templates",
    model=EmailTemplate,
    per_environment=("active", *_ADDRESSES),
    clearable=("description", "fromName"),
    reach=("toEmailType", "ccEmailType", *_ADDRESSES[2:]),
    requires=_required,
    is_used_by=lambda row, live: (
        bool(row.get("emailActive")) and row.get("emailTemplateId") == live.id
    ),
    destination=_recipients,
    rules=_rules,
)
