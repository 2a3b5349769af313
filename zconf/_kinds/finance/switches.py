"""A collection whose writes depend on the switches of a page."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

from zconf._kinds.contract.fields import Invalid, as_flag
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.shapes.collection import Collection, LiveCollection
from zconf._zuora.replies import ReadError


class LiveSwitched(LiveCollection):
    switches: dict[str, Any]  # empty if the tenant does not tell, which leaves it to Zuora


@dataclass(kw_only=True, eq=False)
class Switched(Collection):
    snapshot_type = LiveSwitched

    page: str = "revenueRecognitionModels"
    page_path: str = "/revenue-recognition-models"

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (*super().settings_paths(declarations), *([self.page_path] if declarations else ()))

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveSwitched:
        snapshot, page = cast(LiveSwitched, super().read(reader, declarations)), None
        with suppress(ReadError):
            page = reader.settings[self.page_path] if declarations else None
        snapshot.switches = page if isinstance(page, dict) else {}
        return snapshot

    def switch(self, field: str, scene: Scene) -> bool | None:
        """As it will be once the plan is applied."""
        ref = Ref(self.page, self.page)
        if (page := scene.declaration(ref)) and ref in scene.to_write:
            with suppress(Invalid, KeyError):
                return as_flag(page.value[field])
        return cast(LiveSwitched, scene.live[self.key]).switches.get(field)
