"""Which definition is which, and when one starts to send."""

import pytest

from tests.support.notifications import (
    PATHS,
    callout,
    definition,
    email,
    everything,
    make,
    profile,
    scheduled,
    trigger,
)
from tests.support.samples import invoice
from tests.support.tenant import refused

KIND, TYPE = "notificationDefinitions", "notification-definitions"
ON = {"active": True, "emailActive": True}


@pytest.fixture(autouse=True)
def _upsert(project, tenant):
    project.connect(tenant, policy="upsert", allowDocuments=True)


def starting(project):
    return {
        x["name"]: x["startsToSend"] for x in project.plan().json["changes"] if "startsToSend" in x
    }


def sending(tenant, **fields):
    template = make(tenant, "email-templates", email(**fields))
    return make(tenant, TYPE, definition(**fields, **ON, emailTemplateId=template))


def test_what_starts_to_send_is_named_and_comes_after_the_documents(project, tenant):
    project.write(everything(**ON, calloutActive=True) | {"invoices": [invoice("INV-1")]})
    assert starting(project) == {
        "Made": "email to BillToContact; POST calls to crm.example.com; for the accounts of "
        '"Default Profile"'
    }
    project.apply()
    assert [call.path for call in tenant.writes[-2:]] == ["/v1/invoices/batch", PATHS[TYPE]]
    assert tenant.named("Made", TYPE)["active"] is True


def test_nothing_is_switched_on_while_another_write_has_failed(project, tenant):
    project.write(everything(**ON) | {"invoices": [invoice("INV-1")]})
    tenant.on("POST", "/v1/invoices", lambda *_: refused(400, 58490020, "No"))
    (result,) = (x for x in project.apply(code=1).json["results"] if x["name"] == "Made")
    assert result["outcome"] == "not-attempted" and "starts to send" in result["note"]
    assert not tenant.objects(TYPE)


def test_switching_off_comes_before_the_documents(project, tenant):
    sending(tenant)
    project.write({KIND: [definition(active=False)], "invoices": [invoice("INV-1")]})
    assert not starting(project)
    project.apply()
    assert [call.method for call in tenant.writes] == ["PUT", "POST"]


def test_a_template_in_use_starts_to_send_only_if_it_goes_elsewhere(project, tenant):
    sending(tenant)
    project.write({"emailTemplates": [email(emailBody="Thanks.")]})
    assert not starting(project)
    assert 'through "Paid"' in project.plan().json["notes"][0]["message"]
    project.write({"emailTemplates": [email(bccEmailAddress="audit@example.com")]})
    assert starting(project) == {
        "Mail": 'email to BillToContact, bcc audit@example.com, through "Paid"'
    }


def test_an_event_that_is_switched_on_starts_its_definitions(project, tenant):
    make(tenant, "event-triggers", trigger(active=False))
    sending(tenant, eventTypeName="InvoiceMade")
    described = definition(eventTypeName="InvoiceMade", description="New")
    project.write({"eventTriggers": [trigger(active=True)], KIND: [described]})
    assert list(starting(project)) == ["InvoiceMade"]
    project.apply()
    assert [call.path.split("/")[2] for call in tenant.writes] == [TYPE, "event-triggers"]


def test_unmuting_a_profile_starts_to_send(project, tenant):
    tenant.by_hand("POST", "/settings/communication-profiles", {"name": "Nord", "muted": True})
    project.write({"communicationProfiles": [{"name": "Nord", "muted": False}]})
    assert list(starting(project)) == ["Nord"]


@pytest.mark.parametrize("on", [{"eventCategory": 1140}, {"eventTypeName": "TermEnds"}])
def test_one_that_depends_on_a_date_is_created_inactive(project, tenant, on):
    declared = definition(**on, **ON, emailTemplate="Mail")
    files = {"scheduledEvents": [scheduled(active=True)], "emailTemplates": [email(**on)]}
    project.write(files | {KIND: [declared]})
    assert not starting(project)
    assert "Check its timing" in project.run("apply", "--auto-approve", code=3).err
    assert tenant.named("Paid", TYPE)["active"] is False
    assert list(starting(project)) == ["Paid"]
    project.apply()
    project.assert_in_sync()


def test_no_profile_or_callout_is_dropped(project, tenant):
    profiles = [profile(tenant, name) for name in ("Nord", "Sud", "West")]
    callouts = [make(tenant, "callout-templates", callout(name)) for name in ("CRM", "ERP")]
    held = {"communicationProfileIds": profiles[:2], "calloutTemplateIds": callouts[:1]}
    make(tenant, TYPE, definition(**held, calloutActive=True))
    project.write(
        {KIND: [definition(communicationProfiles=["West", "Sud"], calloutTemplates=["ERP"])]}
    )
    assert '"West"' in starting(project)["Paid"]
    project.apply()
    paid = tenant.named("Paid", TYPE)
    assert (paid["communicationProfileIds"], paid["calloutTemplateIds"]) == (profiles, callouts)
    assert len(tenant.objects("callout-templates")) == 2
    plan = project.plan()
    assert not plan.actions and 'keeps "Nord" too' in plan.json["notes"][0]["message"]


def test_one_name_in_several_profiles(project, tenant):
    make(tenant, TYPE, definition())
    for name in ("Nord", "Sud"):
        make(tenant, TYPE, definition(communicationProfileId=profile(tenant, name)))
    project.run("export", "--only", KIND)
    assert project.plan().json["summary"]["unchanged"] == 3
    project.path("notification-definitions.yaml").unlink()

    project.write({KIND: [definition(communicationProfile="Sud", active=False)]})
    assert project.apply().outcomes == {"Sud/Paid": "updated"}
    assert [each["active"] for each in tenant.objects(TYPE)] == [True, True, False]
    project.write({KIND: [definition(communicationProfiles=["Nord", "Sud"])]})
    assert "2 matches" in project.errors("plan")


@pytest.mark.parametrize(
    "home", [{"communicationProfile": "Nord"}, {"communicationProfiles": ["Nord"]}]
)
def test_an_export_knows_a_definition_however_the_files_name_it(project, tenant, home):
    make(tenant, TYPE, definition(communicationProfileId=profile(tenant, "Nord")))
    if "communicationProfiles" in home:
        make(tenant, TYPE, definition())
    project.write({KIND: [definition(**home)]})
    assert not project.run("export", "--only", KIND).err
    assert project.plan().json["summary"]["unchanged"] == len(tenant.objects(TYPE))
    project.assert_in_sync()


def test_two_declarations_cannot_be_one_definition(project, tenant):
    both = [profile(tenant, name) for name in ("Nord", "Sud")]
    make(tenant, TYPE, definition(communicationProfileIds=both))
    project.write({KIND: [definition(communicationProfile=x) for x in ("Nord", "Sud")]})
    assert "are one in the tenant" in project.errors("plan")


def test_a_namesake_in_another_profile_is_named(project, tenant):
    make(tenant, TYPE, definition(communicationProfileId=profile(tenant, "Nord")))
    project.write({KIND: [definition()]})
    assert '"Nord" has "Paid" already' in project.run("plan").err


def test_a_built_in_definition_is_not_doubled(project, tenant):
    tenant.emulator.plant("built-in-notifications", {"name": "Paid"})
    project.write({KIND: [definition()]})
    assert "built-in notification" in project.errors("plan")


def test_an_event_of_the_whole_tenant_needs_the_default_profile(project, tenant):
    profile(tenant, "Nord")
    declared = definition(eventTypeName="InvoiceMade", communicationProfiles=["Nord"])
    project.write({"eventTriggers": [trigger(baseObject="Product")], KIND: [declared]})
    assert 'Name only "Default Profile"' in project.errors("plan")


def test_a_rename_makes_no_second_definition_and_starts_nothing(project, tenant):
    sending(tenant)
    renamed = definition("Settled", renamedFrom="Paid", emailTemplate="Letter", description="New")
    project.write({"emailTemplates": [email("Letter", renamedFrom="Mail")], KIND: [renamed]})
    assert not starting(project)
    project.apply()
    assert (tenant.names(TYPE), tenant.names("email-templates")) == (["Settled"], ["Letter"])
    project.assert_in_sync()


def test_a_saved_plan_creates_a_profile_and_its_definition(project, tenant):
    files = everything(**ON, communicationProfile="Nord")
    project.write(files | {"communicationProfiles": [{"name": "Nord"}]})
    project.run("plan", "--out", "saved.plan.json")
    project.run("apply", "--plan", "saved.plan.json")
    nord = tenant.named("Nord", "communication-profiles")["id"]
    assert tenant.named("Made", TYPE)["communicationProfileIds"] == [nord]
    project.assert_in_sync()


def test_drift_says_why_a_timed_definition_is_still_off(project, tenant):
    project.connect(tenant)
    project.write({"notificationDefinitions": [definition(eventCategory=1140, active=True)]})
    project.apply(code=3)
    assert "Check its timing in Zuora, then switch it on." in project.run("plan").out


def test_a_trigger_in_zuoras_shape_gets_one_error_with_the_remedy(project):
    names = {"name": "InvoiceMade", "displayName": "Invoice made"}
    own = {"baseObject": "Invoice", "condition": "changeType == 'INSERT'", "eventType": names}
    project.write({"eventTriggers": [own]})
    said = project.errors()
    assert said.count("error:") == 1 and "Move name and displayName out of it" in said


@pytest.mark.parametrize("user", ["bob:hunter2", "hunter2", "bob:a/b#c@hunter2", ":hunter2"])
@pytest.mark.parametrize("key", ["calloutBaseurl", "calloutBaseUrl"])
def test_no_error_quotes_a_password_in_a_url(project, key, user):
    own = {"name": "CRM", "eventCategory": 1110, "httpMethod": "POST"}
    project.write({"calloutTemplates": [own | {key: f"https://{user}@crm.example.com/x"}]})
    said = project.errors()
    assert "https://[hidden]@crm.example.com/x" in said and "hunter2" not in said
