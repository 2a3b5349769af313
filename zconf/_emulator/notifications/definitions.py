"""Notification definitions, under /notifications and as the Settings API lists them."""

from ..calls import Call
from ..errors import setting_not_found
from ..exact_json import Document, dumps
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, array, fields_of, one_of, text
from ..settings.named import COMMUNICATION_PROFILES
from ..store import Store, Table, derived_id
from . import events
from .resource import Resource, by, invalid, map_of, taken
from .templates import CALLOUTS, EMAILS

BUILT_IN = Table("built-in-notifications", ("name",))
"""Definitions that only the Settings API lists, in its spelling. Tests plant them."""

_PROFILES = COMMUNICATION_PROFILES.table


def _default_profile(store: Store) -> str:
    return str(next(each["id"] for each in store.scan(_PROFILES) if each["isDefault"]))


def _profiles_of(store: Store, record: Document) -> list[str]:
    """Of a definition of either kind."""
    one = record.get("communicationProfileId") or record.get("profileId")
    ids = record.get("communicationProfileIds") or [one or _default_profile(store)]
    return list(dict.fromkeys(ids))


def _definition(call: Call, before: Document | None, definition: Document) -> None:
    store = call.store
    if not before:
        events.check_reference(store, definition, parents=False)
    _set_profiles(call, definition)
    if inline := definition.pop("callout", None):
        if definition["calloutTemplateIds"]:
            raise invalid("'callout' cannot be combined with 'calloutTemplateIds'.")
        event = {name: definition.get(name) for name in events.REFERENCE}
        definition["calloutTemplateIds"] = [CALLOUTS.add(call, inline | event)["id"]]
    emails = [definition["emailTemplateId"]] if definition["emailTemplateId"] else []
    for resource, ids, switch in (
        (EMAILS, emails, "emailActive"),
        (CALLOUTS, definition["calloutTemplateIds"], "calloutActive"),
    ):
        if definition[switch] and not ids:
            raise invalid(f"'{switch}' needs a template.")
        for id in ids:
            template = store.get(resource.table, id)
            if template is None:
                raise invalid(f"No template has the id '{id}'.", "ObjectNotFound")
            if not events.serves(store, template, definition):
                raise invalid(f"The template '{template['name']}' is for another event.")
    if rule := definition["filterRule"]:
        definition["filterRule"] = {"id": store.new_id(), "eventTypeName": None, **rule}


def _set_profiles(call: Call, definition: Document) -> None:
    store, name = call.store, definition["name"]
    ids = _profiles_of(store, definition)
    for id in ids:
        if not store.get(_PROFILES, id):
            raise invalid(f"No communication profile has the id '{id}'.", "ObjectNotFound")
    definition.update(communicationProfileId=ids[0], communicationProfileIds=ids)
    if call.behaviour.accept_duplicates:
        return
    for other in store.find(DEFINITIONS.table, "name", name) + store.find(BUILT_IN, "name", name):
        if other["id"] != definition["id"] and set(ids) & set(_profiles_of(store, other)):
            raise taken(name)


def _first_callout(store: Store, definition: Document) -> Document | None:
    ids = definition.get("calloutTemplateIds")
    return store.get(CALLOUTS.table, ids[0]) if ids else None


DEFINITIONS: Resource = Resource(
    path="/notifications/notification-definitions",
    fields={
        "name": text(255, 1),
        "description": text(255),
        **events.REFERENCE,
        **dict.fromkeys(("active", "emailActive", "calloutActive"), BOOLEAN),
        "communicationProfileId": TEXT,
        "communicationProfileIds": array(TEXT),
        "emailTemplateId": TEXT,
        "calloutTemplateIds": array(TEXT),
        "callout": ANY_OBJECT,
        "filterRule": fields_of(
            {"condition": TEXT, "description": text(255), "parameters": events.PARAMETERS},
            "condition",
        ),
        "filterRuleParams": map_of(TEXT),
        "associatedAccount": one_of(
            "Account.Id", "ParentAccount.Id", "SubscriptionOwnerAccount.Id"
        ),
    },
    required=("name",),
    fixed=tuple(events.REFERENCE),
    defaults={
        "active": True,
        "emailActive": False,
        "calloutActive": False,
        "description": "",
        "associatedAccount": "Account.Id",
        "emailTemplateId": None,
        "calloutTemplateIds": [],
        "filterRule": None,
        "filterRuleParams": {},
    },
    keys=events.DEFINITION_TABLE.keys,
    filters={
        **by("eventCategory", "eventTypeName", "emailTemplateId"),
        "profileId": lambda each: each.get("communicationProfileIds", []),
    },
    rule=_definition,
    view=lambda store, each: each | {"callout": _first_callout(store, each)},
    next_path="/notification-definitions",
)


def of_profile(call: Call, id: str) -> list[Document]:
    store = call.store
    if not store.get(_PROFILES, id):
        raise setting_not_found(id)
    built_in, own = (
        [each for each in store.scan(table) if id in _profiles_of(store, each)]
        for table in (BUILT_IN, DEFINITIONS.table)
    )
    shown = built_in + [_as_setting(store, each) for each in own]
    return [each | {"profileId": id} for each in shown]


def _as_setting(store: Store, definition: Document) -> Document:
    email = store.get(EMAILS.table, definition.get("emailTemplateId") or "") or {}
    callout = _first_callout(store, definition) or {}
    auth = callout.get("calloutAuth", {})
    name = definition.get("eventTypeName")
    event_id = f"{definition.get('eventTypeNamespace')}:{name}"
    shown = {
        **{field: definition.get(field) for field in ("id", "name", "description", "active")},
        "eventId": event_id if name else derived_id(store.tenant_id, definition["eventCategory"]),
        "eventName": name,
        "hidden": False,
        "emailOption": definition.get("emailActive", False),
        "emailTemplate": email.get("id"),
        "emailTemplateName": email.get("name"),
        "calloutOption": definition.get("calloutActive", False),
        "calloutBaseUrl": callout.get("calloutBaseurl"),
        "httpMethod": callout.get("httpMethod"),
        "calloutParams": dumps(callout.get("calloutParams", {})) if callout else None,
        "contentType": "APPLICATION_JSON",
        "calloutRetriable": callout.get("calloutRetry", False),
        "calloutAuth": callout.get("requiredAuth", False),
        "calloutUsername": auth.get("username"),
        "calloutPreemptiveAuth": auth.get("preemptive", False),
        "calloutOauth2": callout.get("requiredOauth2", False),
        "useCustomRequestBody": callout.get("useCustomRequestBody", False),
        "customRequestBody": callout.get("customRequestBody"),
    }
    return {field: value for field, value in shown.items() if value is not None}
