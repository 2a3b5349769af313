from tests.kinds.cases import Case

DESK = {
    "object": "desk",
    "label": "Desk",
    "properties": {"Floor__c": {"type": "integer", "label": "Floor"}},
}
_WING = {"type": "string", "label": "Wing", "enum": ["East", "West"]}
CASES = {
    "customFields": Case(
        {"object": "Account", "name": "Tier__c", "type": "string", "enum": ["Gold"]},
        {"enum": ["Gold", "Silver"], "default": "Silver"},
    ),
    "customObjects": Case(
        DESK,
        {
            "label": "Hot desk",
            "properties": DESK["properties"] | {"Wing__c": _WING},
            "filterable": ["Wing__c"],
        },
    ),
    "auditTrailSettings": Case({"refund": True}, {"payment": True}),
}
