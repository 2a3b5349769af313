"""The blocks that email templates embed. One POST creates and updates many, and returns no id."""

from dataclasses import replace

from ..calls import Call
from ..errors import Refusal
from ..exact_json import Document
from ..oauth import user_id
from ..records import moment
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, array, closed, one_of, text
from .collection import Collection
from .setting import Operation

_BLOCK = {
    "name": text(255, 1),
    "number": text(255, 1),
    "category": one_of("Headers", "Footers", "Other"),
    "tags": array(TEXT),
    "active": BOOLEAN,
    "content": TEXT,
}
_STAMPS = ("createdBy", "createdOn", "updatedBy", "updatedOn")
_REASONS = closed({"reasons": array(ANY_OBJECT)}, title="ReusableBlocksResult")


class _Blocks(Collection):
    def operations(self) -> tuple[Operation, ...]:
        rows = array(self._schema({"id": TEXT, **_BLOCK}, "name", "content"))
        fields = {"reusableBlocks": rows, "allowPartialSuccess": BOOLEAN}
        post = Operation("POST", "", self._save_all, closed(fields, title="Blocks"), _REASONS)
        return tuple(post if each.method == "POST" else each for each in super().operations())

    def _save_all(self, call: Call) -> Document:
        reasons = []
        for row in call.body.get("reusableBlocks", ()):
            try:
                with call.store.all_or_nothing():
                    if "id" in row:
                        self._update(replace(call, body={**self.initial, **row}), row["id"])
                    else:
                        self._create(replace(call, body=row))
            except Refusal as refusal:
                if not call.body.get("allowPartialSuccess"):
                    raise
                reasons.append({"code": refusal.code, "message": refusal.message})
        return {"reasons": reasons}


def _stamp(call: Call, before: Document | None, block: Document | None) -> None:
    if block:
        user, now = user_id(call.store.tenant_id), moment(call.store.now, " UTC")
        block |= {"updatedBy": user, "updatedOn": now}
        block |= {} if before else {"createdBy": user, "createdOn": now}


SETTING = _Blocks(
    key="ReusableBlock",
    list_key="AllReusableBlocks",
    path="/reusable-blocks",
    description="Headers, footers and other parts of emails",
    fields={**_BLOCK, **dict.fromkeys(_STAMPS, TEXT)},
    put=_BLOCK,
    merges=True,
    initial={"category": "Other", "tags": [], "active": False},
    number_prefix="RB-",
    envelope="data",
    beside={"next": ({"type": ["string", "null"]}, lambda _store: None)},
    rule=_stamp,
)
