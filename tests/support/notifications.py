"""Notifications as files declare them, and as somebody makes them in Zuora."""

URL = "https://crm.example.com/zuora"
PATHS = {
    "event-triggers": "/events/event-triggers",
    "scheduled-events": "/events/scheduled-events",
    "email-templates": "/notifications/email-templates",
    "callout-templates": "/notifications/callout-templates",
    "notification-definitions": "/notifications/notification-definitions",
}
KINDS = [
    "eventTriggers",
    "scheduledEvents",
    "emailTemplates",
    "calloutTemplates",
    "notificationDefinitions",
]
ONLY = [word for kind in KINDS for word in ("--only", kind)]


def _on_event(fields):
    return {} if "eventTypeName" in fields else {"eventCategory": 2120}


def trigger(name="InvoiceMade", **fields):
    test = {"baseObject": "Invoice", "condition": "changeType == 'INSERT'"}
    return {"name": name, "displayName": name, **test, **fields}


def scheduled(name="TermEnds", **fields):
    when = {"apiObject": "Subscription", "apiField": "TermEndDate", "hours": 6, "minutes": 15}
    return {"name": name, "displayName": name, **when, **fields}


def email(name="Mail", **fields):
    text = {"emailSubject": "{{Account.Name}}", "emailBody": "Thank you."}
    parties = {"fromEmailType": "TenantEmail", "toEmailType": "BillToContact"}
    return {"name": name, **_on_event(fields), **text, **parties, **fields}


def callout(name="CRM", **fields):
    return {
        "name": name,
        **_on_event(fields),
        "calloutBaseurl": URL,
        "httpMethod": "POST",
        **fields,
    }


def definition(name="Paid", **fields):
    return {"name": name, **_on_event(fields), **fields}


def everything(**flags):
    """One of each kind, with a definition that both writes and calls."""
    on = {"eventTypeName": "InvoiceMade"}
    parameter = {"displayName": "Least", "valueType": "BIG_DECIMAL", "options": ["1", "100"]}
    rule = {"condition": "Invoice.Amount > _LEAST", "parameters": {"_LEAST": parameter}}
    actions = {"emailTemplate": "Mail", "calloutTemplates": ["CRM"]}
    filters = {"filterRule": rule, "filterRuleParams": {"_LEAST": "100"}}
    return {
        "eventTriggers": [trigger(active=True, eventDescription="Any new invoice")],
        "scheduledEvents": [scheduled(parameters={"_LEAST": parameter})],
        "emailTemplates": [email(**on, emailBody="You owe ${{Invoice.Amount}}.")],
        "calloutTemplates": [callout(**on, calloutParams={"id": "{{Invoice.Id}}"})],
        "notificationDefinitions": [definition("Made", **on, **actions, **filters, **flags)],
    }


def make(tenant, type, body):
    """Returns its id."""
    if type == "event-triggers":
        names = {key: body[key] for key in ("name", "displayName")}
        body = {"active": True, **body, "eventType": names}
    return tenant.by_hand("POST", PATHS[type], body)["id"]


def profile(tenant, name):
    return tenant.by_hand("POST", "/settings/communication-profiles", {"name": name})["id"]
