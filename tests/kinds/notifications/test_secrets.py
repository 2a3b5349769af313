"""Secrets go from the environment to the tenant, and from the tenant nowhere."""

import json

import pytest

from tests.support.notifications import ONLY, PATHS, URL, callout, definition, email, make
from tests.support.tenant import refused

PAGES = ("text", "json", "markdown", "html")
EVERY_FORMAT = (*PAGES, "csv")
MARK = "mArKeD"
TYPE = "callout-templates"
VARIABLE = "ZCONF_SECRET_CRM"
SECRET = {"secretEnv": VARIABLE}
AUTH = {"requiredAuth": True, "calloutAuth": {"username": "zuora", "password": SECRET}}


def held(password="held-password", **fields):
    auth = {"username": "zuora", "password": password}
    return callout(requiredAuth=True, calloutAuth=auth, **fields)


def plant(tenant, tag):
    """A marked value wherever Zuora may hold a secret."""
    marks = (f"{MARK}{tag}{n}xyz" for n in range(99))
    template = callout(
        calloutBaseurl=f"https://crm.example.com/{next(marks)}?sig={next(marks)}",
        requiredAuth=True,
        calloutAuth={"username": next(marks), "password": next(marks)},
        calloutHeaders={"Authorization": f"Bearer {next(marks)}", "X-Site": next(marks)},
        calloutParams={"code": next(marks), "id": "{{Payment.Id}}"},
        useCustomRequestBody=True,
        customRequestBody=json.dumps({"t": next(marks), "id": "{{Payment.Id}}"}),
        hmacAlgorithm="SHA-256",
        hmacSecret=next(marks),
        hmacValue=f"{next(marks)} {{{{Request.HMAC.Signed}}}}",
    )
    ids = {"calloutTemplateIds": [make(tenant, TYPE, template)], "calloutActive": True}
    ids["emailTemplateId"] = make(
        tenant, "email-templates", email(emailHeaders={"X-Tag": next(marks)})
    )
    make(tenant, "notification-definitions", definition(**ids))
    made = make(tenant, TYPE, callout("Old"))
    url = f"https://{next(marks)}:{next(marks)}/x@old.example.com/"
    tenant.emulator.plant(TYPE, {"id": made, "calloutBaseurl": url})


def test_no_output_or_file_holds_a_secret(project, tenant, new_tenant, monkeypatch):
    other, empty = new_tenant(), new_tenant()
    for name, each in (("dev", tenant), ("prod", other), ("new", empty)):
        project.connect(each, name, policy="upsert")
    plant(tenant, "dev")
    plant(other, "prod")
    monkeypatch.setenv(VARIABLE, f"{MARK}-from-the-environment")
    said = []

    def run(*arguments, code=0, formats=("text", "json", "markdown")):
        for format in formats:
            outcome = project.run(*arguments, "-v", "--format", format, code=code)
            files = b"".join(project.files().values()).decode()
            assert MARK.lower() not in (outcome.out + outcome.err + files).lower(), arguments
            said.append(outcome.out + outcome.err)

    run("doctor", "dev", formats=["text", "json"])
    run("diff", "dev", "prod", *ONLY, formats=PAGES)
    run("diff", "dev", "prod", "new", *ONLY, formats=PAGES)
    run("promote", "dev", "new", *ONLY, code=1, formats=PAGES)
    run("promote", "dev", "prod", *ONLY, formats=PAGES)
    run("export", "dev", *ONLY)
    project.assert_in_sync("dev")

    for path in project.path("").glob("*-*.yaml"):
        path.unlink()
    texts = dict.fromkeys(("customRequestBody", "hmacValue"), "new")
    maps = {
        "calloutHeaders": {"Authorization": SECRET, "X-Site": "new"},
        "calloutParams": {"code": "new"},
    }
    mine = callout(**AUTH, **texts, **maps, hmacSecret=SECRET)
    project.write(
        {
            "calloutTemplates": [mine, callout("Old")],
            "emailTemplates": [email(emailHeaders={"X-Tag": "new"})],
            "notificationDefinitions": [definition(description="New")],
        }
    )
    run("plan", "dev", "--out", "saved.plan.json", formats=EVERY_FORMAT)
    run("export", "dev", *ONLY, formats=["text"])

    def quote_everything(call, _forward):
        row = tenant.named("CRM", TYPE)
        token = row["calloutHeaders"]["Authorization"].split()[1]
        return refused(400, "InvalidValue", f"Bad token {token} in {call.body} for {row}"[:1900])

    tenant.on("PUT", "/notifications", quote_everything)
    run("apply", "dev", "--plan", "saved.plan.json", code=1, formats=EVERY_FORMAT)
    assert any("Bad token [hidden]" in each for each in said)
    tenant.interceptors.clear()
    report = project.apply("dev")
    (project.root / "report.json").write_text(report.out)
    assert tenant.named("CRM", TYPE)["calloutAuth"]["password"] == f"{MARK}-from-the-environment"
    run("undo", "dev", "--report", "report.json", "--auto-approve", code=3)
    assert "[hidden]" not in json.dumps([tenant.objects(type) for type in PATHS])


def test_a_plan_reads_no_secret_and_says_where_each_goes(project, tenant, monkeypatch):
    project.write({"calloutTemplates": [callout(**AUTH)], "emailTemplates": [email()]})
    shown = " ".join(project.run("plan", "--out", "saved.plan.json").out.split())
    assert f"{VARIABLE} is sent as calloutAuth.password in POST calls to crm.example.com" in shown

    assert f"{VARIABLE}, which is not set" in project.errors("apply", "--plan", "saved.plan.json")
    assert not tenant.writes
    monkeypatch.setenv(VARIABLE, " pass word\n")
    project.run("apply", "--plan", "saved.plan.json")
    assert tenant.named("CRM", TYPE)["calloutAuth"]["password"] == " pass word"
    monkeypatch.delenv(VARIABLE)
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"hmacSecret": MARK}, "no file may hold"),
        ({"hmacSecret": {"secretEnv": "ZUORA_CLIENT_SECRET"}}, "is not ZCONF_SECRET_"),
        ({"calloutHeaders": {"Authorization": f"Bearer {MARK}"}}, "named like a secret"),
        ({"calloutHeaders": {"X-Api-Key": MARK}}, "named like a secret"),
        ({"description": SECRET}, "takes no secretEnv"),
        ({"calloutBaseurl": SECRET}, "secretEnv and host"),
        ({"customRequestBody": "[hidden]"}, "stands for a value"),
    ],
)
def test_a_secret_has_one_form_and_only_some_fields(project, fields, cause):
    project.write({"calloutTemplates": [callout(**fields)]})
    said = project.errors()
    assert cause in said and MARK not in said


def test_a_secret_url_is_sent_only_if_it_is_on_the_declared_host(project, tenant, monkeypatch):
    project.write(
        {"calloutTemplates": [callout(calloutBaseurl=SECRET | {"host": "a.example.com"})]}
    )
    for host in ("b.example.com", "a.example.com.example.org", "a.example.com:8443"):
        monkeypatch.setenv(VARIABLE, f"https://{host}/{MARK}")
        said = project.errors("apply", "--auto-approve")
        assert "is not an https:// URL on a.example.com" in said and MARK not in said
    monkeypatch.setenv(VARIABLE, f"https://a.example.com/{MARK}")
    project.apply()
    project.assert_in_sync()
    project.write(
        {"calloutTemplates": [callout(calloutBaseurl=SECRET | {"host": "b.example.com"})]}
    )
    assert project.plan().actions == {"CRM": "drift"}


@pytest.mark.parametrize("shown", ["held-password", "******", None])
def test_an_update_needs_the_secret_however_the_tenant_shows_it(
    project, tenant, monkeypatch, shown
):
    def masked(body):
        body["data"][0]["calloutAuth"]["password"] = shown
        return body

    project.connect(tenant, policy="upsert")
    make(tenant, TYPE, held())
    tenant.rewrite("GET", PATHS[TYPE], masked)
    project.write({"calloutTemplates": [callout(description="New")]})
    assert "has calloutAuth.password, which may be secret" in project.errors("plan")
    project.write({"calloutTemplates": [callout(description="New", **AUTH)]})
    monkeypatch.setenv(VARIABLE, "new-password")
    project.apply()
    assert tenant.named("CRM", TYPE)["calloutAuth"]["password"] == "new-password"
    project.assert_in_sync()


def test_what_the_tenant_holds_never_follows_a_new_url(project, tenant):
    project.connect(tenant, policy="upsert")
    make(tenant, TYPE, callout(calloutHeaders={"X-Site": MARK}))
    project.write({"calloutTemplates": [callout(description="New")]})
    project.apply()
    assert tenant.named("CRM", TYPE)["calloutHeaders"] == {"X-Site": MARK}
    project.write({"calloutTemplates": [callout(calloutBaseurl=URL.replace("crm", "other"))]})
    assert "sends it somewhere else" in project.errors("plan")


def test_a_secret_goes_only_to_a_url_that_was_reviewed(project, tenant):
    project.connect(tenant, policy="upsert")
    make(tenant, TYPE, held())
    project.write({"calloutTemplates": [callout(description="New", calloutBaseurl=None, **AUTH)]})
    assert "does not say where it goes" in project.errors("plan")


def test_undo_sends_the_declared_secret_with_what_it_puts_back(project, tenant, monkeypatch):
    project.connect(tenant, policy="upsert")
    monkeypatch.setenv(VARIABLE, "held-password")
    make(tenant, TYPE, held(description="Old"))
    project.write({"calloutTemplates": [callout(description="New", **AUTH)]})
    (project.root / "report.json").write_text(project.apply().out)
    project.run("undo", "--report", "report.json", "--auto-approve")
    crm = tenant.named("CRM", TYPE)
    assert (crm["description"], crm["calloutAuth"]["password"]) == ("Old", "held-password")
