"""What people do to any files between runs. An edit returns False if it has nothing to work on."""

from tests.simulation.repository import ENVIRONMENT, LAYER


def _some(world):
    return world.random.sample(world.intents, world.random.randint(1, len(world.intents)))


def reorder(world):
    world.random.shuffle(world.intents)


def reorder_fields(world):
    for intent in world.intents:
        intent.value = dict(world.random.sample(list(intent.value.items()), len(intent.value)))


def split(world):
    for intent in _some(world):
        intent.file, intent.overlaid = f"{ENVIRONMENT}/{world.random.choice('abz')}.json", ()


def move_to_a_layer(world):
    for intent in _some(world):
        intent.file = f"{LAYER}/{world.random.choice('az')}.json"


def spread_over_layers(world):
    intent = world.random.choice(world.intents)
    fields = [name for name in intent.value if name not in intent.identity]
    if not (intent.is_listed and fields):
        return False
    intent.file, intent.overlaid = f"{LAYER}/a.json", [world.random.choice(fields)]
    return True


def allow_updates(world):
    was_upsert, world.repository.settings["policy"] = world.is_upsert, "upsert"
    return not was_upsert


EDITS = [reorder, reorder_fields, split, move_to_a_layer, spread_over_layers, allow_updates]
