"""Files hold names, and some of Zuora's calls hold ids."""

from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Holder, Refers, Shape, translated


def with_names(model: Shape, row: Holder, reader: Reader) -> Value:
    """An object that the files rename has its new name. An id that leads nowhere stays."""

    def name_of(how: Refers, _holder: Holder, own_id: str) -> str:
        held, field = reader.snapshot(how.kind), reader.kind(how.kind).identity[-1]
        if not (target := held.by_id.get(own_id)):
            return own_id
        heirs = (reader.scene.declared[how.kind][x] for x in held.formerly if held.get(x) is target)
        return str(next((heir.value for heir in heirs), target.value)[field])

    return translated(model, row, name_of, to_ids=False)


def with_ids(model: Shape, value: Holder, scene: Scene) -> Value:
    def id_of(how: Refers, holder: Holder, name: str) -> str | None:
        target = scene.live[how.kind].get(how.target(name, holder).name)
        return target.id if target else name

    return translated(model, value, id_of, to_ids=True)
