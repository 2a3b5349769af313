"""Real processes: killed, racing, interrupted, and short of somewhere to write."""

import os
import resource
import shutil
import signal
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.project import finished
from tests.support.samples import invoice, invoice_group, invoice_memo, schedule, sequence_sets

APPLY = ("apply", "--auto-approve")
EVERYTHING = {
    "sequenceSets": sequence_sets(120),
    "invoiceGroups": [invoice_group()],
    "invoices": [invoice(None, key=f"i{index}") for index in range(60)],
    "debitMemos": [invoice_memo("m", None, invoiceKey="i0")],
    "paymentSchedules": [schedule(None, key="s")],
}
COUNTS = {
    "sequence-sets": 121,
    "invoice-groups": 1,
    "invoices": 60,
    "debit-memos": 1,
    "payment-schedules": 1,
}


class Gate:
    """Holds one write inside Zuora, with its idempotency key in progress."""

    def __init__(self, position):
        self.writes_to_pass = position
        self.reached, self.opened = threading.Event(), threading.Event()

    def __call__(self):
        self.writes_to_pass -= 1
        if self.writes_to_pass == -1:
            self.reached.set()
            assert self.opened.wait(60)


@pytest.fixture
def held(project, new_tenant):
    def hold(position):
        gate = Gate(position)
        tenant = new_tenant(time.time, accept_duplicates=True, before_write=gate)
        project.connect(tenant, allowDocuments=True, connection={"settleSeconds": 1})
        project.write(EVERYTHING)
        process = project.start(*APPLY)
        assert gate.reached.wait(60)
        return tenant, gate, process

    return hold


def counts(tenant):
    return {stored: len(tenant.objects(stored)) for stored in COUNTS}


def run_into_the_gate(project, tenant, gate):
    """Another checkout's apply, which meets the held write before that is let through."""
    other = shutil.copytree(project.root, project.root.with_name("another checkout"))
    process = project.start(*APPLY, cwd=other)
    while process.poll() is None and not any(call.status == 409 for call in tenant.calls):
        time.sleep(0.01)
    gate.opened.set()
    return finished(process)


@pytest.mark.parametrize("position", [1, 2, 3, 5, 6])
def test_kill_9_with_a_write_in_flight_and_an_immediate_rerun(project, held, position):
    tenant, gate, first = held(position)
    first.kill()
    finished(first)
    run_into_the_gate(project, tenant, gate).expect(0)
    assert counts(tenant) == COUNTS


def test_two_pipelines_at_the_same_moment(project, held):
    tenant, gate, first = held(0)
    run_into_the_gate(project, tenant, gate).expect(0)
    finished(first).expect(0)
    assert counts(tenant) == COUNTS


def test_two_processes_on_one_new_local_tenant(project):
    project.connect(None, allowDocuments=True)
    project.write(EVERYTHING)
    for process in [project.start(*APPLY) for _ in range(2)]:
        finished(process).expect(0)
    project.assert_in_sync()


@contextmanager
def hang_ups(handler):
    """A new process inherits whether they are ignored."""
    previous = signal.signal(signal.SIGHUP, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGHUP, previous)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_stops_new_writes_and_prints_what_was_done(held, number):
    with hang_ups(signal.SIG_DFL):  # the tests themselves may run under nohup
        tenant, gate, process = held(0)
    process.send_signal(number)
    while "Stopping" not in process.stderr.readline():
        assert process.poll() is None
    gate.opened.set()
    assert "100 created, 83 not attempted" in finished(process).expect(1).out
    assert len(tenant.writes) == 1


def test_under_nohup_a_hang_up_stops_nothing(held):
    with hang_ups(signal.SIG_IGN):
        tenant, gate, process = held(0)
    process.send_signal(signal.SIGHUP)
    gate.opened.set()
    finished(process).expect(0)
    assert counts(tenant) == COUNTS


def test_a_closed_pipe_leaves_no_traceback(project):
    project.write({"sequenceSets": sequence_sets(3)})
    reader, writer = os.pipe()
    os.close(reader)
    assert project.execute("plan", stdout=writer, code=1).err == ""
    os.close(writer)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["plan", "--help", "schema"])
def test_a_full_disk_under_the_output_is_a_plain_error(project, command):
    with Path("/dev/full").open("w") as full:
        assert "No space left" in project.execute(command, stdout=full, code=1).err


@pytest.mark.parametrize("command", [("export",), ("plan", "--out", "next.plan.json")])
def test_a_full_disk_leaves_no_half_written_file(project, tenant, command):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    tenant.add_sets(*sequence_sets(50))
    project.write({"sequenceSets": sequence_sets(60)[50:]})
    before = project.files()
    assert "Cannot write" in project.execute(*command, preexec_fn=little_room, code=1).err
    assert project.files() == before
