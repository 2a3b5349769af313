"""How a person or a pipeline runs zconf. Each way adjusts the job of one round."""

from dataclasses import dataclass, field


@dataclass
class Job:
    only: list = field(default_factory=list)  # intents, and keys of whole kinds
    saves_plan: bool = False
    flags: list = field(default_factory=list)  # for the next apply alone

    @property
    def selection(self):
        return [word for each in self.only for word in ("--only", each)]

    def covers(self, intent):
        return not self.only or intent in self.only or intent.kind in self.only


def select_with_only(world, job):
    for intent in world.random.sample(world.intents, min(len(world.intents), 2)):
        job.only.append(intent if world.random.random() < 0.7 else intent.kind)


def save_the_plan(_world, job):
    job.saves_plan = True


WAYS = {select_with_only: 0.3, save_the_plan: 0.25}  # with the chance of each
