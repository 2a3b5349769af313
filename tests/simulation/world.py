"""A tenant, a repository and the pipelines that run between them."""

import itertools
from collections import Counter
from contextlib import suppress
from random import Random

import simplejson

from tests.simulation import checks, quirks
from tests.simulation.families import FAMILIES
from tests.simulation.machine import Killed, execute
from tests.simulation.network import Network
from tests.simulation.repository import Repository
from tests.simulation.scheduler import Scheduler
from tests.simulation.ways import Job
from tests.simulation.weather import Weather
from tests.support.tenant import Tenant


class Violation(AssertionError):
    """Its first line says what is wrong, and the rest how it came about."""


class World:
    def __init__(self, seed, folder, family=None):
        self.random = random = Random(seed)
        self.time = Scheduler(seed)
        self.serial = itertools.count(1).__next__
        self.met = Counter()
        self.repository = Repository(folder)
        self.intents = self.repository.intents
        # The emulator's types that zconf may write, and how to read each.
        self.watched = {"sequence-sets": lambda tenant: tenant.objects("sequence-sets")}
        self.job = Job()
        self.old_plan = None
        self.last = None  # the command that finished last
        self.pipelines = 0  # that overlap, or follow a kill, in this run
        self.batch_size = random.choice([3, 3, 8])  # so that a few objects make several batches
        self._log = []
        self._plans = itertools.count()

        weights = [each.WEIGHT for each in FAMILIES]
        drawn = random.choices(FAMILIES, weights, k=random.choice([1, 1, 2]))
        self.families = [family] if family else list(dict.fromkeys(drawn))
        self.quirks = [x for x in self.entries(quirks, "QUIRKS") if random.random() < x.chance]
        self.weather = Weather(self, replays_everything=quirks.IGNORES_KEYS not in self.quirks)
        behaviour = {"accept_duplicates": True, "before_write": self.weather.run_hook}
        for quirk in self.quirks:
            behaviour |= quirk.behaviour or {}
            self.meet("quirks", quirk.name)
        self.tenant = Tenant.new(self.time, tenant_id=str(seed), **behaviour)
        self.tenant.interceptors += [self._rewrite, self.weather.intercept]
        self.network = Network(self.tenant, self.time, behaviour.get("read_lag", 0))

    # For families, edits and hints

    @property
    def is_upsert(self):
        return self.repository.settings.get("policy") == "upsert"

    def add(self, intent):
        self.intents.append(intent)
        self.watched.setdefault(intent.stored, intent.held)

    def all(self, type):
        return [each for each in self.intents if isinstance(each, type)]

    def pick(self, type, suits=lambda _: True):
        """One of the intents of this class that suit, or None."""
        return self.random.choice([each for each in self.all(type) if suits(each)] or [None])

    def reported_in(self, result):
        wanted = (result["kind"], result["name"])
        return next((x for x in self.intents if x.is_listed and (x.kind, x.name) == wanted), None)

    def copies(self, intent):
        return [row for row in intent.held(self.tenant) if intent.is_copy(row)]

    def by_hand(self, method, path, body=None):
        body = body and self._as_stored(path, simplejson.dumps(body))
        self.note("by hand:", method, path, body)
        return self.tenant.by_hand(method, path, body)

    def entries(self, general, name):
        """Those of a general module and of this world's families."""
        return [x for module in (*self.families, general) for x in getattr(module, name, ())]

    def note(self, *words):
        self._log.append((self.time.elapsed, words))

    def meet(self, group, name):
        self.met[group, name] += 1
        self.note(f"{group}:", name)

    def require(self, violations):
        for violation in violations:
            lines = (f"{at:8.1f} {' '.join(map(str, filter(None, x)))}" for at, x in self._log)
            raise Violation("\n".join([violation, *lines]))

    # Running zconf

    def start_pipeline(self, delay=0.0):
        self.pipelines += 1
        self.time.spawn(self._pipeline, delay)

    def run(self):
        """Save the files, let the pipelines that were started finish, and check the tenant."""
        for name, text in self.repository.save().items():
            self.note(name, text)
        self.network.forget()
        before = self._state()
        self.time.run()
        after = self._state()
        for check in checks.AFTER_EVERY_RUN:
            self.require(check(self, before, after))
        self.tenant.calls.clear()
        self.pipelines, self.weather.has_rival = 0, False

    def _pipeline(self):
        job = self.job
        covered = list(filter(job.covers, self.intents))
        with suppress(Killed):
            source = [*job.selection, "--auto-approve"]
            if job.saves_plan:
                path = self.repository.root / f"{next(self._plans)}.plan.json"
                if self.zconf("plan", *job.selection, "--out", path).code:
                    return
                source, self.old_plan = ["--plan", path], path
            command = self.zconf("apply", *source, *job.flags)
            if command.has_succeeded:
                self.require(checks.success_is_true(self, command, covered))

    def zconf(self, verb, *arguments):
        self.note("zconf", verb, *arguments)
        self.last = command = execute(verb, self.repository.environment, *arguments)
        said = [f"{each['message']} {each['hint']}" for each in command.errors]
        outcomes = {each["name"]: each["outcome"] for each in command.output.get("results", ())}
        self.note(f"exit {command.code}", outcomes, *said)
        self.require(f"crash: {each}" for each in said if "zconf has a fault" in each)
        for family in self.families:
            if hasattr(family, "check"):
                self.require(family.check(self, command))
        return command

    def _state(self):
        held = {x: read(self.tenant) for x, read in self.watched.items()}
        return {x: {row.get("id"): row for row in rows} for x, rows in held.items()}

    def _as_stored(self, path, content):
        body = simplejson.loads(content, use_decimal=True)
        for quirk in self.quirks:
            if quirk.rewrite:
                quirk.rewrite(self, path, body)
        return body

    def _rewrite(self, call, _forward):
        if any(each.rewrite for each in self.quirks) and call.is_write:
            call.content = simplejson.dumps(self._as_stored(call.path, call.content)).encode()
