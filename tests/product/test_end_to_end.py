"""The installed command against the emulator, over a real socket."""

import os
import pty
import shutil
import signal

import pytest

from tests.support.project import REPOSITORY, finished
from tests.support.samples import invoice_group, sequence_set, sequence_sets


def test_250_sets_take_three_calls_and_a_second_apply_none(project, tenant):
    project.write({"sequenceSets": sequence_sets(250)})
    first = project.execute("apply", "--auto-approve")
    assert [len(call.body["sequenceSets"]) for call in tenant.writes] == [100, 100, 50]
    assert "Apply complete: 250 created." in first.out
    assert "Creating sequence sets: " in first.err

    second = project.execute("apply", "--auto-approve")
    assert len(tenant.writes) == 3
    assert "No changes." in second.out
    assert len(tenant.names()) == 251


def test_the_emulator_command_serves_a_tenant_that_outlives_it(project, monkeypatch):
    monkeypatch.setenv("ZUORA_CLIENT_ID", "emulator")
    monkeypatch.setenv("ZUORA_CLIENT_SECRET", "emulator")
    project.write({"sequenceSets": [sequence_set("FR")], "invoiceGroups": [invoice_group()]})
    server = project.start("emulator", "--port", 0, "--db", "kept.db", "--latency", 1)
    try:
        url = server.stdout.readline().split()[-1]
        project.write({"tenant": {"url": url}}, "environment.yaml")
        project.execute("apply", "--auto-approve")
    finally:
        server.send_signal(signal.SIGTERM)
    finished(server).expect(0)

    project.write({"tenant": {"local": "../../kept.db"}}, "environment.yaml")
    assert project.plan().json["summary"]["unchanged"] == 2


def test_the_shipped_environments_are_valid_and_dev_applies_without_credentials(
    project, monkeypatch
):
    monkeypatch.delenv("ZUORA_CLIENT_ID")
    monkeypatch.delenv("ZUORA_CLIENT_SECRET")
    shutil.rmtree("environments")
    ignore = shutil.ignore_patterns(".zconf")
    shutil.copytree(REPOSITORY / "environments", "environments", ignore=ignore)
    assert project.execute("validate", "--format", "json").json["warnings"] == []
    assert "starts at GB-INV00000010" in project.execute("apply", "--auto-approve").out
    assert "No changes." in project.execute("apply", "--auto-approve").out
    assert "ZUORA_PRODUCTION_CLIENT_ID" in project.execute("plan", "production", code=1).err


def on_terminal(project, *arguments, typed="", **variables):
    master, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    process = project.start(*arguments, env={**os.environ, "TERM": "xterm", **variables}, **streams)
    os.close(terminal)
    os.write(master, typed.encode())
    screen = b""
    with os.fdopen(master, "rb", buffering=0) as reader:
        try:
            while chunk := reader.read(4096):
                screen += chunk
        except OSError:  # how Linux says that the terminal has closed
            pass
    return process.wait(), screen.decode()


def test_colour_is_for_terminals_that_want_it(project):
    project.write({"sequenceSets": [sequence_set("FR")]})
    assert "\x1b[32m" in on_terminal(project, "plan")[1]
    assert "\x1b" not in on_terminal(project, "plan", NO_COLOR="1")[1]
    assert "\x1b" not in project.execute("plan").out


@pytest.mark.parametrize(("typed", "code", "writes"), [("yes\n", 0, 1), ("y\n", 1, 0)])
def test_apply_asks_on_a_terminal_and_takes_only_yes(project, tenant, typed, code, writes):
    project.write({"sequenceSets": [sequence_set("FR")]})
    returned, screen = on_terminal(project, "apply", typed=typed)
    assert "Apply 1 change to tenant" in screen
    assert (returned, len(tenant.writes)) == (code, writes)


def test_apply_refuses_without_a_terminal_or_approval(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")]})
    assert "--auto-approve" in project.execute("apply", code=1).err
    assert tenant.writes == []
