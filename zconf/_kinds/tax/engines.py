"""Tax engines hold credentials, so they are only looked up, and only in their list."""

from collections.abc import Iterable, Sequence

from zconf._core.text import trimmed
from zconf._kinds.contract.objects import Declaration, LiveObject, Snapshot
from zconf._kinds.contract.reader import Readable, Reader
from zconf._zuora.paging import rows_in

_PATH = "/tax-engines"


class TaxEngines(Readable):
    key, noun = "taxEngines", "tax engine"

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (_PATH,)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> Snapshot:
        body = reader.settings[_PATH]
        listed = body.get(self.key) if isinstance(body, dict) else None
        rows = rows_in(listed, f"GET /settings{_PATH}", "id", "name", "taxEngineType")
        engines = ((trimmed(row["name"]), row["id"], row["taxEngineType"]) for row in rows)
        return Snapshot(LiveObject(x, i, {"name": x, "type": type}) for x, i, type in engines)


KIND = TaxEngines()
