"""One schedule: pipelines that meet faults, then calm reruns, then the checks."""

import tempfile
from collections import Counter
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from random import Random
from unittest.mock import patch

from tests.simulation import faults, scenario
from tests.simulation.scheduler import Scheduler
from tests.support.clock import FakeClock
from tests.support.project import Project
from tests.support.tenant import CLIENT, SECRET, Tenant
from zconf._config.declarations import load_declarations
from zconf._config.environment import open_environment
from zconf._core.diagnostics import ZconfError
from zconf._core.events import Listener
from zconf._engine.apply import apply_plan
from zconf._engine.planning import make_plan
from zconf._engine.selection import Selection
from zconf._zuora import connection
from zconf._zuora.client import Access, Client
from zconf._zuora.wire import Wire

# Three to a call, so that a handful of objects makes several batches.
_BATCH_SIZES = (
    "zconf._kinds.sequence_sets.kind._PER_CALL",
    "zconf._kinds.documents.kind.PER_CALL",
    "zconf._kinds.documents.invoices.PER_CALL",
)
_CALM_RERUNS = 2


class Violation(AssertionError):
    pass


class World:
    def __init__(self, seed, folder):
        self.random = random = Random(seed)
        self.time = Scheduler(seed)
        self.scenario = scenario.generate(random)
        self.met = Counter()
        self.log = []
        self.was_cut = False
        self._hook = None
        self._faults_left = 0
        self._replays_settings = random.random() < 0.8
        self.tenant = Tenant.new(
            self.time,
            tenant_id=str(seed),
            accept_duplicates=True,
            read_lag=random.choice([0, 10]),
            atomic_batches=random.random() < 0.5,
            settings_idempotency=self._replays_settings,
            token_lifetime=random.choice([20, 3599]),
            before_write=self._run_hook,
        )
        self.tenant.url = "http://localhost"
        self.tenant.interceptors.append(self._intercept)
        project = Project(folder)
        policy = "upsert" if self.scenario.is_upsert else "create-only"
        project.connect(self.tenant, allowDocuments=True, policy=policy)
        project.write(self.scenario.declared, "main.json")
        self._environment = open_environment(project.path(""), {})
        self._declarations = load_declarations(self._environment)

    def with_hook(self, hook, forward):
        """Forward a call, running `hook` inside Zuora once the call's key is in progress."""
        self._hook = hook
        try:
            return forward()
        finally:
            self._hook = None

    def _run_hook(self):
        hook, self._hook = self._hook, None
        if hook:
            hook()

    def _intercept(self, call, forward):
        self.time.advance(self.random.uniform(0.02, 0.4))
        fault = None
        if self._faults_left and self.random.random() < (0.5 if call.is_write else 0.03):
            pool = (
                {"POST": faults.CREATES, "PUT": faults.UPDATES}[call.method]
                if call.is_write
                else faults.READS
            )
            fault = self.random.choice(pool)
            if call.path == "/oauth/token" or (
                fault in faults.NEED_REPLAY and not self._replays_settings
            ):
                fault = faults.rate_limit
            self._faults_left -= 1
            self.met[fault.__name__] += 1
        if call.is_write or fault:
            step = (call.method, call.path, call.key and call.key[66:], fault and fault.__name__)
            self.log.append(f"{self.time.elapsed:6.1f} {' '.join(filter(None, step))}")
        return fault(self, call, forward) if fault else forward()

    def _apply(self):
        wire = Wire(self.tenant.url, self.tenant)
        access = Access(CLIENT, SECRET, concurrency=1)
        client = Client(wire, access, FakeClock(self.time), Listener())
        tenant = connection.Tenant(self._environment.target, client)
        self.is_done = False
        with suppress(faults.Killed), closing(wire):
            try:
                plan = make_plan(self._environment, self._declarations, tenant, Selection())
            except ZconfError as problem:
                self.log.append(f"{self.time.elapsed:6.1f} plan: {problem}")
                return
            report = apply_plan(plan, tenant)
            self.is_done = not report.has_failed
            self.log.append(f"{self.time.elapsed:6.1f} apply: {report.summary} {report.errors}")

    def start_pipeline(self, delay=0.0):
        self.time.spawn(self._apply, delay)

    def _converge(self):
        self._faults_left = self.random.randint(1, 5)
        self.start_pipeline()
        if self._replays_settings and self.random.random() < 0.3:
            self.met["rival"] += 1
            self.start_pipeline(self.random.choice([0, self.random.uniform(0, 20)]))
        self.time.run()
        self._faults_left = 0
        for _ in range(_CALM_RERUNS):
            self.start_pipeline(self.random.choice([0, 30]))
            self.time.run()
            if self.is_done:
                return
        self._require_single_copies()
        self._require(False, "calm reruns do not finish")

    def _state(self):
        types = [stored for stored, _ in scenario.STORED.values()]
        state = {(x, each["id"]): each for x in types for each in self.tenant.objects(x)}
        return state | {(x, None): self.tenant.objects(x)[0] for x, _ in scenario.PAGES.values()}

    def _copies(self, key, name):
        stored, field = scenario.STORED[key]
        spellings = (name, f"[{name}]", f"[zconf:{name}]")
        return [each for each in self.tenant.objects(stored) if each.get(field) in spellings]

    def _delete_a_setting(self):
        deletable = [x for x in self.scenario.expected if x[0] in scenario.DELETABLE]
        key, name, _ = entry = self.random.choice(deletable)
        stored, own_id = scenario.STORED[key][0], self._copies(key, name)[0]["id"]
        self.tenant.by_hand(
            "DELETE", f"/{'v1' if key == 'sequenceSets' else 'settings'}/{stored}/{own_id}"
        )
        self.log.append(f"deleted {key} {name}")
        self.met["deleted_setting"] += 1
        (declared,) = (x for x in self.scenario.declared[key] if x["name"] == name)
        entry[2].update({field: declared[field] for field in entry[2]})
        return stored, own_id

    def play(self):
        for path, body in self.scenario.existing:
            self.tenant.by_hand("POST", path, body)
        self.time.now += 60
        before = self._state()
        self._converge()
        self._check(before)
        if self.random.random() < 0.3 and self.scenario.declared.keys() & set(scenario.DELETABLE):
            self.time.now += 60
            before.pop(self._delete_a_setting(), None)
            self._converge()
            self._check(before)

    def _require(self, condition, message):
        if not condition:
            raise Violation("\n".join([message, *self.log]))

    def _require_single_copies(self):
        for key, name, _ in self.scenario.expected:
            self._require(len(self._copies(key, name)) < 2, f"duplicate: {key} {name}")

    def _check(self, before):
        self._require_single_copies()
        for key, name, expected in self.scenario.expected:
            copies = self._copies(key, name)
            self._require(
                copies and copies[0].items() >= expected.items(), f"mismatch: {key} {name}"
            )
        after = self._state()
        for key, (stored, values) in scenario.PAGES.items():
            if key in self.scenario.declared and self.scenario.is_upsert:
                self._require(after[stored, None].items() >= values.items(), f"mismatch: {key}")
        for (stored, own_id), old in before.items():
            new = after.get((stored, own_id))
            self._require(new, f"deleted: {stored} {own_id}")
            for field, was in old.items():
                now = new[field]
                if isinstance(was, dict) and was.get("prefix", 0) == now.get("prefix"):
                    self._require(now["startNumber"] >= was["startNumber"], f"rewound: {old}")
                    is_issuing = old["name"] == "DEFAULT"
                    now = was if is_issuing else now
                self._require(self.scenario.is_upsert or now == was, f"changed: {stored} {field}")
        methods = {call.method for call in self.tenant.calls}
        allowed = {"GET", "POST", "PUT"} if self.scenario.is_upsert else {"GET", "POST"}
        self._require(methods <= allowed, f"sent {methods - allowed}")


def simulate(seed):
    """Raises `Violation`. Returns how often each fault was met."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for name in _BATCH_SIZES:
            stack.enter_context(patch(name, 3))
        world = World(seed, folder)
        stack.callback(world.tenant.emulator.close)
        world.play()
    return world.met
