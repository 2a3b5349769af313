from collections.abc import Iterator, Sequence
from typing import Annotated

from zconf._kinds.contract.changes import Request
from zconf._kinds.contract.contents import Content, InFile
from zconf._kinds.contract.fields import Flag, Model, Name
from zconf._kinds.contract.limits import OneOf
from zconf._kinds.contract.objects import Declaration, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes.collection import Collection, Method
from zconf._kinds.shapes.listing import WriteSchema
from zconf._zuora.paging import Row
from zconf._zuora.replies import malformed


class ReusableBlock(Model):
    """A part that email templates embed."""

    name: Name
    number: Name | None = None
    category: Annotated[Name, OneOf("Headers", "Footers", "Other")] | None = None
    tags: list[Name] | None = None
    active: Flag | None = None
    content: Annotated[Content, InFile(is_text=True)] | None = None


class Blocks(Collection):
    def rows(self, reader: Reader, declarations: Sequence[Declaration] | None) -> list[Row]:
        rows = super().rows(reader, declarations)
        if reader.settings[self.path].get("next"):  # Zuora does not say how to ask for more
            raise malformed(f"GET /settings{self.path}", "every block in one reply")
        return rows

    def schema(self, method: Method, value: Value, snapshot: Snapshot) -> WriteSchema | None:
        """That of the POST describes the list around the blocks."""
        return super().schema("PUT", value, snapshot)

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for request in super().creates(declarations, scene):
            yield request._replace(body={self.key: [request.body], "allowPartialSuccess": False})


KIND = Blocks(
    key="reusableBlocks",
    noun="reusable block",
    path="/reusable-blocks",
    model=ReusableBlock,
    envelope="data",
    can_rename=True,
    required=("content",),
    on_create={"active": True, "category": "Other"},
    clearable=("tags",),
    local=("number",),
)
