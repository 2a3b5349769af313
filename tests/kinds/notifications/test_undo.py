from pathlib import Path

import pytest

from tests.support.notifications import KINDS, callout, everything


@pytest.fixture(autouse=True)
def _upsert(project, tenant):
    project.connect(tenant, policy="upsert")


def undone(project, content, code=0):
    project.write(content)
    Path("applied.json").write_text(project.apply().out)
    arguments = ("--report", "applied.json", "--auto-approve", "--format", "json")
    return project.run("undo", *arguments, code=code).json


def test_new_ones_are_switched_off(project, tenant):
    results = undone(project, everything(active=True, emailActive=True))["results"]
    assert {each["kind"] for each in results if each["after"] == {"active": False}} >= {
        "eventTriggers",
        "notificationDefinitions",
    }
    assert not tenant.objects("notification-definitions")[0]["active"]


def test_updates_go_back_and_so_does_a_rename_that_others_refer_to(project):
    project.write(everything())
    project.apply()
    changed = everything(description="New")
    changed["emailTemplates"][0] |= {"name": "Letter", "renamedFrom": "Mail", "emailBody": "Hi"}
    changed["notificationDefinitions"][0]["emailTemplate"] = "Letter"
    changed["scheduledEvents"][0]["hours"] = 7
    changed["eventTriggers"][0]["condition"] = "changeType == 'UPDATE'"
    changed["calloutTemplates"][0]["calloutParams"] = {"id": "{{Account.Id}}"}
    assert {each["kind"] for each in undone(project, changed)["results"]} == set(KINDS)
    project.write(everything())
    project.assert_in_sync()


def test_no_secret_is_recorded_and_an_update_gets_it_from_the_files(project, tenant, monkeypatch):
    monkeypatch.setenv("ZCONF_SECRET_CRM", "hunter2-password")
    auth = {"username": "robot", "password": {"secretEnv": "ZCONF_SECRET_CRM"}}
    first = callout(requiredAuth=True, calloutAuth=auth, calloutBaseurl="https://a.example/t0ken")
    project.write({"calloutTemplates": [first]})
    project.apply()
    second = first | {"httpMethod": "PUT", "calloutBaseurl": "https://a.example/other"}
    done = undone(project, {"calloutTemplates": [second]}, code=3)
    assert [(x["field"], x["cause"]) for x in done["left"]] == [("calloutBaseurl", "permanent")]
    for text in (Path("applied.json").read_text(), str(done)):
        assert "hunter2" not in text and "t0ken" not in text
    sent = tenant.writes[-1].body
    assert (sent["httpMethod"], sent["calloutAuth"]["password"]) == ("POST", "hunter2-password")
