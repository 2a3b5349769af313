"""A page field whose name suggests a secret is sent to the tenant, and shown nowhere."""

from pathlib import Path

import pytest

import zconf
from tests.support.tenant import refused

PLAN = Path("next.plan.json")
FORMATS = [("--format", each, "-v") for each in ("text", "json", "markdown")]
FIELDS = {
    "smtpPassword": {"type": "string", "default": "old-hunter", "maxLength": 20},
    "apiToken": {"type": "string", "pattern": "^t-"},
    "requirePassword": {"type": "boolean", "default": False},
}


@pytest.fixture
def tenant(project, new_tenant):
    tenant = new_tenant(extra_settings_fields={"/billing-rules": FIELDS})
    project.connect(tenant, policy="upsert")
    return tenant


def everything_shown(project, *arguments, code=0):
    outcomes = [project.run(*arguments, *each, code=code) for each in FORMATS]
    return "".join(each.out + each.err for each in outcomes)


def held(tenant):
    return tenant.by_hand("GET", "/settings/billing-rules")["smtpPassword"]


def test_it_is_in_no_plan_report_or_export(project, tenant):
    project.write("billingRules: {smtpPassword: new-hunter, requirePassword: true}")
    shown = everything_shown(project, "plan", "--out", PLAN) + PLAN.read_text()
    assert '"[hidden]" -> "[hidden]"' in shown and "false -> true" in shown
    plan = zconf.plan(zconf.load_environment())
    shown += f"{plan} {plan.to_dict()}"
    project.connect(tenant)
    shown += everything_shown(project, "apply", code=3)
    project.connect(tenant, policy="upsert")
    shown += everything_shown(project, "apply", "--plan", PLAN)
    assert held(tenant) == "new-hunter"
    shown += everything_shown(project, "export")
    assert "hunter" not in shown
    assert "smtpPassword: new-hunter" in project.read()


@pytest.mark.parametrize(
    "content",
    [
        "billingRules: {smtpPassword: hunter, timeOfDailyInvoice: 99}",
        '{"billingRules":{"smtpPassword":"a, b: \\"hunter","timeOfDailyInvoice":99}}',
        "billingRules: {timeOfDailyInvoice: 99, smtpPassword: a,hunter}",
        "billingRules: {smtpPassword:hunter}",
        "billingRules:\n  smtpPassword:hunter",
        "billingRules:\n  smtpPassword: *hunter",
        "billingRules:\n  smtpPassword: !hunter",
        "billingRules:\n  smtpPassword: hunter${unset}",
        "billingRules:\n  smtpPassword: 'hunter",
        "billingRules:\n  smtpPassword: [hunter]",
        "billingRules:\n  apiToken: hunter",
        "billingRules:\n  apiToken:\n\n    hunter",
        "billingRules:\n  apiToken: |\n    hunter\n    hunter: \x01",
        "billingRules:\n  smtpPasword: x\n  mailSecret: hunter",
        "billingRule: {smtpPassword: hunter}",
    ],
)
def test_it_is_in_no_error(project, tenant, content, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    project.write(content)
    shown = everything_shown(project, "plan", code=1)
    assert "hunter" not in shown + everything_shown(project, "validate", code=None)


def test_the_caret_still_points_at_a_mistake_beside_it(project, tenant):
    project.write("billingRules: {smtpPassword: hunter, timeOfDailyInvoice: 99}")
    excerpt, caret = project.errors("plan").splitlines()[1:3]
    assert excerpt[caret.index("^") :] == "99}"


def test_nor_does_zuora_echo_it(project, tenant):
    project.write("billingRules: {smtpPassword: new-hunter}")
    tenant.on("PUT", "/settings/", lambda *_: refused(400, 50000020, "new-hunter is too weak"))
    shown = everything_shown(project, "apply", "--auto-approve", code=1)
    assert "[hidden] is too weak" in shown and "hunter" not in shown


def test_a_saved_plan_sends_the_secret_that_was_planned_or_nothing(project, tenant):
    project.write("billingRules: {smtpPassword: '${mail}', requirePassword: true}")
    project.run("plan", "--out", PLAN, "--var", "mail=x-hunter1")
    apply = ("apply", "--plan", PLAN)
    shown = PLAN.read_text() + project.errors(*apply, "--var", "mail=hunter2")
    assert "--var mail is not the value that the plan was made with" in shown
    assert 'The variable "mail" is not set' in project.errors(*apply)

    project.write("billingRules: {smtpPassword: x-hunter3}")
    shown += project.errors(*apply)
    assert "smtpPassword of the billingRules page is not what it was" in shown
    assert "hunter" not in shown and tenant.writes == []

    project.write("billingRules: {smtpPassword: '${all}'}")
    project.run(*apply, "--var", "all=x-hunter1")
    assert held(tenant) == "x-hunter1"


def test_nor_does_a_plan_keep_the_variable_of_a_secret_that_is_overridden(project, tenant):
    project.connect(tenant, policy="upsert", extends=["../base"])
    project.write("billingRules: {smtpPassword: '${mail}'}", env="base")
    project.write("billingRules: {smtpPassword: null, requirePassword: true}")
    project.run("plan", "--out", PLAN, "--var", "mail=hunter")
    assert "hunter" not in PLAN.read_text()
    project.run("apply", "--plan", PLAN, "--var", "mail=hunter")
