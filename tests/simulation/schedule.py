"""One schedule: rounds of edits and of runs that meet faults, then a calm run of everything."""

import tempfile
from contextlib import closing
from pathlib import Path

from tests.simulation import edits, hints
from tests.simulation.machine import machine
from tests.simulation.ways import WAYS, Job
from tests.simulation.world import World

_MINUTE = 60  # in which every write comes to show
_DAY = 25 * 3600  # in which Zuora forgets every idempotency key
_CALM_RERUNS = 2
_MOST_HINTS = 20


def simulate(seed, family=None):
    """Raises `Violation`. Returns how often each fault, edit, quirk, way and hint was met."""
    with tempfile.TemporaryDirectory() as folder:
        world = World(seed, Path(folder), family)
        with closing(world.tenant.emulator), machine(world.network, world.time, world.batch_size):
            _play(world)
    return world.met


def _play(world):
    random = world.random
    world.repository.settings["policy"] = "upsert" if random.random() < 0.4 else "create-only"
    for family in world.families:
        for intent in family.declare(world):
            world.add(intent)
    rounds = random.choice([1, 2, 2, 3])
    for index in range(rounds):
        _edit(world, random.randint(1, 3) if index else random.randint(0, 1))
        if world.old_plan and random.random() < 0.3:
            _apply_an_old_plan(world)
        _choose_a_job(world)
        _storm(world, random.randint(0, 3) if index else random.randint(1, 5))
        # Otherwise the next edits are made on top of a run that failed.
        if index == rounds - 1 or random.random() < 0.6:
            _finish(world)
    if world.job.only or random.random() < 0.2:
        world.job = Job()
        _pause(world)
        _storm(world, 0)
        _finish(world)


def _pause(world):
    world.time.now += _DAY if world.random.random() < 0.25 else _MINUTE


def _edit(world, count):
    choices = world.entries(edits, "EDITS")
    _pause(world)
    for edit in world.random.sample(choices, len(choices)):
        if count and edit(world) is not False:
            world.meet("edits", edit.__name__)
            count -= 1
    world.time.now += _MINUTE


def _choose_a_job(world):
    world.job = Job()
    for way, chance in WAYS.items():
        if world.random.random() < chance:
            way(world, world.job)
            world.meet("ways", way.__name__)


def _apply_an_old_plan(world):
    """It may be refused, or do what the files no longer say, but it must double nothing."""
    world.meet("ways", "apply_an_old_plan")
    world.weather.faults_left = 0
    world.time.spawn(lambda: world.zconf("apply", "--plan", world.old_plan))
    world.run()
    world.time.now += _MINUTE


def _storm(world, faults):
    random = world.random
    world.weather.faults_left = faults
    world.start_pipeline()
    if faults and world.weather.replays_everything and random.random() < 0.3:
        world.meet("faults", "rival")
        world.weather.has_rival = True
        world.start_pipeline(random.choice([0, random.uniform(0, 20)]))
    world.run()


def _finish(world):
    """Follow the hints and run again. Once the faults are over, that must lead to success."""
    reruns = followed = 0
    while not world.last.has_succeeded:
        world.job.flags = []
        if _follow_hints(world):
            followed += 1
            reruns = 0
        else:
            world.weather.faults_left = 0
            reruns += 1
        if reruns > _CALM_RERUNS or followed > _MOST_HINTS:
            said = next((each["message"] for each in world.last.errors), "")
            world.require([f"stuck: {said}"])
        world.start_pipeline(world.random.choice([0, 30]))
        world.run()


def _follow_hints(world):
    choices, has_followed = world.entries(hints, "HINTS"), False
    for error in world.last.errors:
        for hint in choices:
            if not (match := hint.match(error)):
                continue
            if not has_followed:
                world.time.now += _MINUTE
            if hint.follow(world, world.repository.intent_at(error), match) is not False:
                world.meet("hints", hint.follow.__name__)
                has_followed = True
                break
    if has_followed and not world.job.flags:
        world.old_plan = None  # it holds what the hint was about
    return has_followed
