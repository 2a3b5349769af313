"""Files hold names, and some of Zuora's calls hold ids."""

from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Holder, Refers, Shape, translated


def with_names(model: Shape, row: Holder, reader: Reader) -> Value:
    """An id that leads nowhere stays as it is."""

    def name_of(how: Refers, _holder: Holder, own_id: str) -> str:
        target = reader.snapshot(how.kind).by_id.get(own_id)
        return target.value[reader.kind(how.kind).identity[-1]] if target else own_id

    return translated(model, row, name_of, to_ids=False)


def with_ids(model: Shape, value: Holder, scene: Scene) -> Value:
    def id_of(how: Refers, holder: Holder, name: str) -> str | None:
        target = scene.live[how.kind].get(how.target(name, holder).name)
        return target.id if target else name

    return translated(model, value, id_of, to_ids=True)
