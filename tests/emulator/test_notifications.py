import pytest
import zuora_sdk as sdk

from tests.support.sdk import faults

TRIGGERS, SCHEDULED = "/events/event-triggers", "/events/scheduled-events"
EMAILS, CALLOUTS = "/notifications/email-templates", "/notifications/callout-templates"
DEFINITIONS = "/notifications/notification-definitions"
PROFILES = "/settings/communication-profiles"
LOGIN = {"requiredAuth": True, "calloutAuth": {"username": "u", "password": "hunter2"}}


def body(path, name="One", **changes):
    event = {"eventType": {"name": name, "displayName": "Shown"}, "active": False}
    posted = {"name": name, "eventCategory": 1110}
    email = {"emailSubject": "Due", "emailBody": "${{Invoice.Amount}}"}
    schedule = {"name": name, "displayName": "Shown", "hours": 6, "minutes": 15}
    return {
        TRIGGERS: event | {"baseObject": "Invoice", "condition": f"Invoice.Comments == '{name}'"},
        SCHEDULED: schedule | {"apiObject": "Invoice", "apiField": "DueDate"},
        EMAILS: posted | email | {"fromEmailType": "TenantEmail", "toEmailType": "BillToContact"},
        CALLOUTS: posted | {"calloutBaseurl": "https://example.com/in", "httpMethod": "POST"},
        DEFINITIONS: posted,
    }[path] | changes


def create(api, path, name="One", **changes):
    return api.ok("POST", path, body(path, name, **changes))


@pytest.mark.parametrize(
    ("path", "first", "last_next"),
    [(TRIGGERS, 0, {}), (SCHEDULED, 0, {})]
    + [(path, 1, {"next": None}) for path in (EMAILS, CALLOUTS, DEFINITIONS)],
)
def test_life_cycle_and_paging(api, path, first, last_next):
    a, b, c = (create(api, path, name) for name in "ABC")
    page = api.read(path, start=first, limit=2)
    assert page["data"] == [a, b]
    assert not page["next"].startswith(path)
    assert api.read(path, start=first + 2, limit=2) == {"data": [c], **last_next}
    assert api.get(path, params={"start": first - 1}).json()["code"] == "BadRequest"
    assert "in use" in api.refusal("POST", path, body(path, "A"))
    api.ok("PUT", f"{path}/{a['id']}", {"description": "New"})
    assert api.read(f"{path}/{a['id']}")["description"] == "New"
    api.ok("DELETE", f"{path}/{a['id']}")
    assert api.get(f"{path}/{a['id']}").json()["reasons"][0]["code"] == "ObjectNotFound"


@pytest.mark.parametrize("path", [SCHEDULED, EMAILS, CALLOUTS, DEFINITIONS])
def test_a_put_resets_what_it_leaves_out(api, path):
    assert create(api, path, "Usual")["active"] is True
    made = create(api, path, active=False, description="Old")
    after = api.ok("PUT", f"{path}/{made['id']}", {"eventCategory": 2110, "apiField": "Other"})
    assert not after["description"]
    assert after | {"description": "Old"} == made | {"active": True}


@pytest.mark.parametrize(
    ("path", "changes", "words"),
    [
        (TRIGGERS, {"active": None}, "'active' is required"),
        (SCHEDULED, {"name": "1st"}, "must match"),
        (SCHEDULED, {"hours": 24}, "at most 23"),
        (EMAILS, {"eventTypeName": "Made"}, "Exactly one"),
        (EMAILS, {"eventTypeName": "Made", "eventCategory": None}, "does not exist"),
        (EMAILS, {"toEmailType": "SpecificEmails"}, "toEmailAddress"),
        (EMAILS, {"emailBody": "<html>Hi</html>"}, "'html'"),
        (CALLOUTS, {"calloutBaseurl": "https://example.com:8443/"}, "port 443"),
        (CALLOUTS, LOGIN | {"requiredOauth2": True}, "both"),
        (DEFINITIONS, {"eventCategory": 1100}, "No standard event"),
        (DEFINITIONS, {"emailActive": True}, "needs a template"),
        (DEFINITIONS, {"communicationProfileIds": ["x"]}, "No communication profile"),
        (DEFINITIONS, {"filterRuleParams": {"days": 3}}, "type string"),
        (DEFINITIONS, {"callout": body(CALLOUTS), "calloutTemplateIds": ["x"]}, "combined"),
    ],
)
def test_refusals(api, path, changes, words):
    assert words in api.refusal("POST", path, body(path) | changes)
    assert api.read(path)["data"] == []


def test_a_schedule_reads_back_as_cron(api):
    made = create(api, SCHEDULED)
    assert (made["cronExpression"], "hours" in made) == ("0 15 6 ? * *", False)


def test_a_trigger_displaces_one_with_the_same_condition(api):
    create(api, TRIGGERS, "Old", condition="a == 1")
    kept = create(api, TRIGGERS, "Other", condition="a == 1", baseObject="Account")
    new = create(api, TRIGGERS, "New", condition="a==1")
    assert api.read(TRIGGERS)["data"] == [kept, new]


def test_an_inline_callout_becomes_a_template_whose_password_is_shown(api):
    made = create(api, DEFINITIONS, callout=body(CALLOUTS, **LOGIN), calloutActive=True)
    (template,) = api.read(CALLOUTS)["data"]
    assert (made["calloutTemplateIds"], made["callout"]) == ([template["id"]], template)
    assert template["calloutAuth"]["password"] == "hunter2"
    assert "combined" in api.refusal("PUT", f"{DEFINITIONS}/{made['id']}", made)
    assert "uses" in api.refusal("DELETE", f"{CALLOUTS}/{template['id']}")


@pytest.mark.parametrize(("category", "status"), [(1100, 200), (1110, 400), (2100, 400)])
def test_a_template_serves_its_event_or_those_of_its_category(api, category, status):
    create(api, TRIGGERS, "Made")
    template = create(api, EMAILS, eventCategory=category)
    definition = {"name": "N", "eventTypeName": "Made", "emailTemplateId": template["id"]}
    assert api.post(DEFINITIONS, json=definition).status_code == status


def test_each_profile_lists_its_definitions_and_the_built_in_ones(api):
    default = api.read(PROFILES)[0]["id"]
    other = api.ok("POST", PROFILES, {"name": "French"})["id"]
    api.emulator.plant("built-in-notifications", {"name": "Past due", "param1": "30"})
    assert "in use" in api.refusal("POST", DEFINITIONS, body(DEFINITIONS, "Past due"))
    inline = body(CALLOUTS, **LOGIN)
    made = create(api, DEFINITIONS, "Past due", communicationProfileIds=[other], callout=inline)
    assert api.read(DEFINITIONS, profileId=other)["data"] == [made]
    assert [each["param1"] for each in api.read(f"{PROFILES}/{default}/notifications")] == ["30"]
    request = {"id": "1", "method": "GET", "url": f"/communication-profiles/{other}/notifications"}
    reply = api.ok("POST", "/settings/batch-requests", {"requests": [request]})
    (shown,) = reply["responses"][0]["response"]["body"]
    assert (shown["id"], shown["calloutBaseUrl"]) == (made["id"], inline["calloutBaseurl"])
    assert "hunter2" not in str(shown)


@pytest.mark.parametrize(
    ("path", "model", "beyond"),
    [
        (TRIGGERS, "EventTrigger", ""),
        (SCHEDULED, "GetScheduledEventResponse", ""),
        (
            EMAILS,
            "GetPublicEmailTemplateResponse",
            "emailHeaders fileId useAdditionalAddresses createdOn updatedOn",
        ),
        (
            DEFINITIONS,
            "GetPublicNotificationDefinitionResponse",
            "eventCategory calloutTemplateIds communicationProfileIds",
        ),
    ],
)
def test_the_sdk_knows_all_but_what_only_the_reference_has(api, path, model, beyond):
    found = faults(getattr(sdk, model), create(api, path))
    assert {each.split(".")[1].split(":")[0] for each in found} == set(beyond.split())
