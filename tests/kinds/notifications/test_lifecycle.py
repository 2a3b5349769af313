"""Each kind is created once, updated without loss, and refused before a write that would fail."""

import json

import pytest
import zuora_sdk as sdk

from tests.support.notifications import (
    PATHS,
    callout,
    definition,
    email,
    everything,
    make,
    scheduled,
    trigger,
)
from tests.support.sdk import faults
from tests.support.tenant import Lost, reply

DEFINITIONS = "notification-definitions"
MODELS = {
    "event-triggers": (sdk.PostEventTriggerRequest, sdk.PutEventTriggerRequest),
    "scheduled-events": (sdk.PostScheduledEventRequest, sdk.PutScheduledEventRequest),
    "email-templates": (sdk.PostPublicEmailTemplateRequest, sdk.PutPublicEmailTemplateRequest),
    DEFINITIONS: (
        sdk.PostPublicNotificationDefinitionRequest,
        sdk.PutPublicNotificationDefinitionRequest,
    ),
}


def described(files, text):
    return {kind: [each | {"description": text} for each in own] for kind, own in files.items()}


def test_all_five_are_created_in_order_and_then_plan_empty(project, tenant):
    project.write(everything())
    assert set(project.apply().outcomes.values()) == {"created"}
    assert [call.path for call in tenant.writes] == list(PATHS.values())
    project.assert_in_sync()
    made = tenant.named("Made", DEFINITIONS)
    assert (made["active"], made["emailActive"], made["calloutActive"]) == (False, False, False)
    assert made["emailTemplateId"] == tenant.named("Mail", "email-templates")["id"]
    assert tenant.named("Mail", "email-templates")["emailBody"] == "You owe ${{Invoice.Amount}}."
    assert tenant.objects("scheduled-events")[0]["cronExpression"] == "0 15 6 ? * *"


def test_an_update_keeps_all_that_the_files_do_not_declare(project, tenant):
    project.connect(tenant, policy="upsert")
    project.write(everything(active=True, emailActive=True, calloutActive=True))
    project.apply()
    before = {type: tenant.objects(type)[0] for type in PATHS}
    on = {"eventTypeName": "InvoiceMade"}
    bare = {
        "eventTriggers": [trigger()],
        "scheduledEvents": [scheduled(hours=None, minutes=None)],
        "emailTemplates": [email(**on, emailBody="You owe ${{Invoice.Amount}}.")],
        "calloutTemplates": [callout(**on, calloutBaseurl=None)],
        "notificationDefinitions": [definition("Made", **on)],
    }
    project.write(described(bare, "New"))
    assert set(project.apply().outcomes.values()) == {"updated"}
    for type, was in before.items():
        now = tenant.objects(type)[0]
        for each in (was, now):
            each.pop("updatedOn", None)
            (each.get("filterRule") or {}).pop("id", None)
            each.pop("callout", None)
        assert now == was | {"description": "New"}


def test_the_sdk_passes_every_request_that_it_has_a_model_for(project, tenant):
    project.connect(tenant, policy="upsert")
    files = everything(communicationProfiles=["Default Profile"])
    for text in ("Old", "New"):
        project.write(described(files, text))
        project.apply()
    found, judged = set(), set()
    for call in tenant.writes:
        if models := MODELS.get(call.path.split("/")[2]):
            judged.add(model := models[call.method == "PUT"])
            found |= faults(model, json.loads(call.content))
    assert len(judged) == 8
    assert found == {
        f"{method}PublicNotificationDefinitionRequest.{field}: unknown"
        for method in ("Post", "Put")
        for field in ("calloutTemplateIds", "communicationProfileIds")
    }


def test_a_lost_reply_makes_no_second_copy(project, tenant):
    def lose(_call, forward):
        forward()
        raise Lost

    for path in PATHS.values():
        tenant.on("POST", path, lose, times=1)
    project.write(everything())
    project.apply()
    assert [len(tenant.objects(type)) for type in PATHS] == [1] * 5


def test_long_lists_are_read_whole_from_their_own_first_row(project, tenant):
    triggers = [trigger(f"T{n}", condition=f"Invoice.Amount > {n}") for n in range(41)]
    emails = [email(f"M{n}") for n in range(101)]
    for type, bodies in (("event-triggers", triggers), ("email-templates", emails)):
        for body in bodies:
            make(tenant, type, body)
    project.write({"eventTriggers": triggers, "emailTemplates": emails})
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"next": None}, "not what Zuora documents"),
        ({"data": [{"id": "1"}], "next": "x"}, "steady"),
    ],
)
def test_a_doubtful_list_is_never_taken_as_empty(project, tenant, body, cause):
    tenant.on("GET", PATHS["email-templates"], lambda *_: reply(body))
    project.write({"emailTemplates": [email()]})
    assert cause in project.errors("plan")


def test_an_unfamiliar_schedule_is_left_alone(project, tenant):
    project.connect(tenant, policy="upsert")
    made = make(tenant, "scheduled-events", scheduled())
    tenant.emulator.plant("scheduled-events", {"id": made, "cronExpression": "0 0 6 ? * MON"})
    project.write({"scheduledEvents": [scheduled(description="New")]})
    (change,) = project.plan().json["changes"]
    assert change["action"] == "drift" and "not a time of day" in change["withheld"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"emailTemplates": [email(eventTypeName="A", eventCategory=1110)]}, "exactly one event"),
        ({"emailTemplates": [email(eventCategory=None)]}, "exactly one event"),
        ({"emailTemplates": [email(toEmailType="SpecificEmail")]}, '"SpecificEmails"?'),
        ({"emailTemplates": [email(emailBody="${{Amount}}")]}, "$${{"),
        ({"calloutTemplates": [callout(calloutBaseurl="http://a.example.com")]}, "https://"),
        ({"eventTriggers": [trigger("1st")]}, "Start with a letter"),
        (
            {"eventTriggers": [trigger("A"), trigger("B", condition="changeType=='INSERT'")]},
            "merges",
        ),
        ({"eventTriggers": [trigger("A")], "scheduledEvents": [scheduled("a")]}, "its own name"),
        ({"notificationDefinitions": [definition(eventCategory=1100)]}, "parent category"),
        (
            {
                "emailTemplates": [email(eventCategory=1100)],
                "notificationDefinitions": [definition(emailTemplate="Mail")],
            },
            "is for the event 1100",
        ),
    ],
)
def test_validate_refuses(project, files, cause):
    project.write(files)
    assert cause in project.errors()


@pytest.mark.parametrize(
    ("kind", "declared", "cause"),
    [
        ("eventTriggers", trigger("Renamed"), 'has the condition of "InvoiceMade"'),
        ("eventTriggers", trigger("Other", baseObject="Account"), "has the condition of"),
        ("eventTriggers", trigger(baseObject="Account"), "fixed at creation"),
        ("scheduledEvents", scheduled("InvoiceMade"), "an event of the other kind"),
        ("scheduledEvents", scheduled(hours=None), "needs hours"),
        ("emailTemplates", email(eventCategory=2110), "fixed at creation"),
        ("emailTemplates", email("New", eventTypeName="InvoiceMad"), 'mean "InvoiceMade"'),
        ("emailTemplates", email("New", toEmailType="SpecificEmails"), "needs toEmailAddress"),
        ("emailTemplates", email(emailBody="<HTML>Hello"), "the tag <HTML>"),
        ("calloutTemplates", callout(calloutBaseurl=None), "needs calloutBaseurl"),
        ("calloutTemplates", callout(requiredAuth=True), "needs calloutAuth.username and"),
        ("calloutTemplates", callout(requiredOauth2=True), "needs oauth2ProviderId"),
        ("notificationDefinitions", definition(emailActive=True), "needs emailTemplate"),
        ("notificationDefinitions", definition(emailTemplate="Male"), 'mean "Mail"'),
        ("notificationDefinitions", definition(communicationProfile="Nord"), "neither in"),
        (
            "notificationDefinitions",
            definition(eventCategory=2110, emailTemplate="Mail"),
            "is for the event 2120",
        ),
    ],
)
def test_a_plan_refuses(project, tenant, kind, declared, cause):
    project.connect(tenant, policy="upsert")
    make(tenant, "event-triggers", trigger())
    make(tenant, "email-templates", email())
    project.write({kind: [declared]})
    assert cause in project.errors("apply", "--auto-approve")
    assert not tenant.writes


def test_the_plan_names_what_the_text_takes_for_granted(project, tenant):
    project.write({"emailTemplates": [email(emailBody="{{Account.Region__c}} RB-01")]})
    notes = " ".join(each["message"] for each in project.plan().json["notes"])
    assert "Region__c" in notes and "RB-01" in notes
