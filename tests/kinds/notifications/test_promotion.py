"""Export, diff, promote and undo."""

import pytest

from tests.support.notifications import (
    ONLY,
    PATHS,
    URL,
    callout,
    definition,
    email,
    everything,
    make,
    trigger,
)

KIND, TYPE = "notificationDefinitions", "notification-definitions"
ON = {"active": True, "emailActive": True, "calloutActive": True}
BODY = "<p>\r\n  ${{Invoice.Amount}} {{#Items}}${{Amount}}{{/Items}} ${y} $${x} <A.Id>\n</p>\n"


@pytest.fixture
def prod(project, tenant, new_tenant):
    prod = new_tenant(accept_duplicates=True)
    project.connect(tenant, policy="upsert")
    project.connect(prod, "prod", policy="upsert")
    return prod


def declared(project, env):
    return "".join(path.read_text() for path in sorted(project.path("", env).glob("*-*.yaml")))


def test_all_leaves_notifications_out(project, tenant):
    project.run("export", "--all")
    assert not any(call.path in PATHS.values() for call in tenant.calls)


def test_an_export_plans_empty_and_a_second_changes_nothing(project, tenant):
    project.write(everything(**ON))
    project.apply()
    project.path("main.yaml").unlink()
    assert "calloutBaseurl" in project.run("export", *ONLY).err
    assert project.plan().json["summary"] == {
        **dict.fromkeys(("create", "update", "drift", "unmanaged"), 0),
        "unchanged": 5,
    }
    before = project.files()
    project.run("export", *ONLY)
    assert project.files() == before and "[hidden]" not in declared(project, "dev")


def test_an_export_keeps_what_the_files_say_of_hidden_values(project, tenant, monkeypatch):
    monkeypatch.setenv("ZCONF_SECRET_A", "first-secret")
    headers = {"Authorization": {"secretEnv": "ZCONF_SECRET_A"}, "X-Site": "eu"}
    project.write({"calloutTemplates": [callout(calloutHeaders=headers)]})
    project.apply()
    before = project.read()
    assert not project.run("export").err
    moved = {"id": tenant.named("CRM", "callout-templates")["id"], "calloutBaseurl": f"{URL}/2"}
    tenant.emulator.plant("callout-templates", moved)
    assert "calloutBaseurl" in project.run("export").err
    assert project.read() == before


def test_merge_fields_survive_export_a_saved_plan_and_promote(project, tenant, prod):
    subject = "${{Invoice.Amount}} or ${{Amount}}"
    make(tenant, "email-templates", email(emailBody=BODY, emailSubject=subject))
    project.run("export", "dev", *ONLY)
    project.assert_in_sync("dev")
    project.run("promote", "dev", "prod", *ONLY)
    project.run("plan", "prod", "--out", "saved.plan.json")
    project.run("apply", "prod", "--plan", "saved.plan.json")
    mail = prod.named("Mail", "email-templates")
    assert (mail["emailBody"], mail["emailSubject"]) == (BODY, subject)
    project.run("diff", "dev", "prod", *ONLY, "--detailed-exitcode")


def test_a_body_in_a_file_is_taken_as_it_is(project, tenant, prod):
    project.write(BODY.encode(), "mail.html")
    project.write({"emailTemplates": [email(emailBody={"file": "mail.html"})]})
    project.apply("dev")
    assert tenant.named("Mail", "email-templates")["emailBody"] == BODY
    project.assert_in_sync("dev")
    project.write(BODY.replace("<p>", "<p>Dear").encode(), "mail.html")
    assert "+<p>Dear" in project.run("plan", "dev", "--out", "saved.plan.json").out
    project.run("apply", "dev", "--plan", "saved.plan.json")
    assert tenant.named("Mail", "email-templates")["emailBody"] == BODY.replace("<p>", "<p>Dear")


def test_promote_asks_for_what_each_environment_has_and_starts_nothing(project, tenant, prod):
    files = everything(**ON)
    files["emailTemplates"][0]["bccEmailAddress"] = "testers@example.com"
    project.write(files)
    project.apply("dev")
    said = project.run("promote", "dev", "prod", code=1).err
    assert all(name in said for name in ("bccEmailAddress", "needs calloutBaseurl", "emailActive"))
    assert "example.com" not in declared(project, "prod") and not prod.writes

    path = project.path("callout-templates.yaml", "prod")
    path.write_text(f"{path.read_text()}    calloutBaseurl: https://live.example.com/in\n")
    project.apply("prod")
    assert not any(prod.named("Made", TYPE)[flag] for flag in ON)
    assert not prod.objects("event-triggers")[0]["active"]
    project.run("diff", "dev", "prod", "--detailed-exitcode")

    files["calloutTemplates"][0]["httpMethod"] = "PUT"
    project.write(files)
    project.apply("dev")
    project.run("promote", "dev", "prod")
    project.apply("prod")
    crm = prod.named("CRM", "callout-templates")
    assert (crm["httpMethod"], crm["calloutBaseurl"]) == ("PUT", "https://live.example.com/in")
    assert not prod.named("Made", TYPE)["active"]


def test_hidden_values_travel_from_the_files_or_are_asked_for(project, tenant, prod):
    headers = {"X-Site": "europe", "Authorization": "Bearer of-the-sandbox"}
    made = make(tenant, "callout-templates", callout(calloutHeaders=headers))
    project.connect(tenant, vars={"crm": "crm.example.com"})
    project.connect(prod, "prod", vars={"crm": "live.example.com"})
    mine = callout(calloutBaseurl="https://${crm}/zuora", calloutHeaders={"X-Site": "europe"})
    project.write({"calloutTemplates": [mine]})
    assert "Set ZCONF_SECRET_CRM_AUTHORIZATION" in project.run("promote", "dev", "prod").err
    text = declared(project, "prod")
    assert all(each in text for each in ("europe", "https://${crm}/zuora", "secretEnv"))

    project.path("callout-templates.yaml", "prod").unlink()
    tenant.emulator.plant("callout-templates", {"id": made, "calloutBaseurl": f"{URL}/moved"})
    assert "its own calloutBaseurl" in project.run("promote", "dev", "prod", code=1).err


def test_an_address_is_not_copied_though_a_variable_once_gave_it(project, tenant, prod):
    make(tenant, "email-templates", email(bccEmailAddress="since-changed@example.com"))
    project.connect(tenant, vars={"bcc": "testers@example.com"})
    project.write({"emailTemplates": [email(bccEmailAddress="${bcc}")]})
    project.run("promote", "dev", "prod")
    assert "example.com" not in declared(project, "prod")


def test_a_hidden_value_that_differs_is_a_difference_that_promote_names(project, tenant, prod):
    for each, site in ((tenant, "europe"), (prod, "america")):
        make(each, "callout-templates", callout(calloutParams={"site": site}))
    (found,) = project.run("diff", "dev", "prod", *ONLY, "--format", "json").json["differences"]
    assert found["diff"] == [{"path": "calloutParams.site", "from": "[hidden]", "to": "[hidden]"}]
    assert "calloutParams.site" in project.run("promote", "dev", "prod", *ONLY).err


def test_promote_names_the_event_that_must_come_along(project, tenant, prod):
    make(tenant, "event-triggers", trigger())
    project.write({"scheduledEvents": everything()["scheduledEvents"]})
    project.apply("dev")
    for name, kind in (("InvoiceMade", "eventTriggers"), ("TermEnds", "scheduledEvents")):
        make(tenant, TYPE, definition(name, eventTypeName=name))
        said = project.errors("promote", "dev", "prod", "--only", f"{KIND}/{name}")
        assert f"--only {kind}/{name}" in said


def test_undo_switches_off_what_was_created_and_restores_what_was_changed(project, tenant, prod):
    make(tenant, "email-templates", email("Old", emailBody=BODY))
    files = everything(**ON)
    files["emailTemplates"].append(email("Old", emailBody="New"))
    project.write(files)
    (project.root / "report.json").write_text(project.apply("dev").out)
    project.run("undo", "dev", "--report", "report.json", "--auto-approve")
    assert tenant.named("Made", TYPE)["active"] is False
    assert tenant.named("Old", "email-templates")["emailBody"] == BODY


def test_doctor_reads_all_five(project, tenant):
    project.run("doctor")
    assert {call.path for call in tenant.calls} >= set(PATHS.values())


def test_what_a_list_or_a_mapping_gains_is_promoted(project, tenant, prod):
    params = {"id": "{{Payment.Id}}"}
    files = {"calloutTemplates": [callout(calloutParams=params), callout("ERP")]}
    for env in ("dev", "prod"):
        project.write(files | {KIND: [definition(calloutTemplates=["CRM"])]}, env=env)
        project.apply(env)
    params["amount"] = "{{Payment.Amount}}"
    project.write(files | {KIND: [definition(calloutTemplates=["CRM", "ERP"])]})
    project.apply("dev")
    project.run("promote", "dev", "prod")
    project.apply("prod")
    assert prod.named("CRM", "callout-templates")["calloutParams"] == params
    assert len(prod.named("Paid", TYPE)["calloutTemplateIds"]) == 2


def test_a_rollout_does_not_start_without_every_secret(project, tenant, prod):
    project.write({"emailTemplates": [email()]})
    secret = {"secretEnv": "ZCONF_SECRET_A"}
    project.write({"calloutTemplates": [callout(hmacSecret=secret)]}, env="prod")
    assert "needs ZCONF_SECRET_A" in project.errors("apply", "dev", "prod", "--auto-approve")
    assert not tenant.writes


def test_an_export_to_a_shared_layer_leaves_out_what_each_environment_has(project, tenant):
    make(tenant, "email-templates", email(bccEmailAddress="testers@example.com"))
    make(tenant, TYPE, definition())
    project.write({KIND: [definition(active=False)]}, env="base")
    project.connect(tenant, extends=["../base"])
    before = project.read(env="base")
    said = project.run("export", "dev", "--out", "environments/base", *ONLY).err
    assert "bccEmailAddress" in said and "example.com" not in declared(project, "base")
    assert '"active": false' in before and '"active": false' in project.read(env="base")
