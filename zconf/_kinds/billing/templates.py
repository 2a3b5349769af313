"""The templates of invoices, memos, summary statements and quotes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Annotated, Any
from urllib.parse import quote

from pydantic import Field

from zconf._core.diagnostics import Diagnostic, shown_path
from zconf._core.text import folded, listed, quoted, trimmed
from zconf._kinds.contract.backups import back_up
from zconf._kinds.contract.changes import Change, Difference, Preview, Request
from zconf._kinds.contract.contents import FILE, Content, InFile
from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.limits import OneOf
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes.collection import Collection
from zconf._kinds.shapes.defaults import Defaults
from zconf._zuora.paging import Row, rows_in, unsteady
from zconf._zuora.replies import ReadError

_CONTENT = "base64EncodedTemplateFileContent"
_DEFAULT, _FORMAT, _FILE_NAME = "defaultTemplate", "templateFormat", "templateFileName"
_FORMATS = {".html": "HTML", ".htm": "HTML", ".doc": "WORD", ".docx": "WORD"}
_SYSTEM = "System Default Template"
_COPIED = (FILE, _FILE_NAME, _FORMAT, "templateCategory", "suppressZeroValueLine")


class SummaryTemplate(Model):
    """The layout of a summary statement."""

    name: Name
    file: Annotated[Content, InFile(wire_field=_CONTENT)] | None = None
    template_format: Annotated[Name, OneOf("WORD", "HTML")] | None = Field(
        None, description="By default, what the file's ending says."
    )
    default_template: Flag | None = None


class Template(SummaryTemplate):
    """The layout of a document."""

    template_file_name: Text | None = Field(None, description="By default, the file's name.")
    template_category: Annotated[Name, OneOf("Old", "New")] | None = None
    suppress_zero_value_line: Flag | None = None
    template_number: Name | None = None


def _format_of(file_name: str) -> str | None:
    return _FORMATS.get(PurePath(file_name).suffix.lower())


def _rules(change: Change, _scene: Scene) -> Iterator[Diagnostic]:
    declaration, value = change.declaration, change.declaration.value
    held = change.live.value.get(_FORMAT) if change.live else None
    is_new_file = any(each.path == (FILE,) for each in change.diff) and _FORMAT not in value
    if held and is_new_file and _format_of(value[FILE].file_name) not in (None, held):
        yield declaration.error(
            (FILE,),
            f"The {declaration} has the format {held}, which is fixed at creation.",
            "Give it a file of that format, or declare a new template under another name.",
        )


@dataclass(kw_only=True, eq=False)
class Templates(Collection):
    model: type[Model] = Template

    def __post_init__(self) -> None:
        self.defaults, self.rules, self.can_rename = Defaults(flag=_DEFAULT), _rules, True
        self.required, self.if_listed = (FILE,), ("PUT",)
        self.fixed, self.local = (_FORMAT, "templateCategory"), ("templateNumber",)

    def wanted(self, declared: Mapping[str, Declaration], rows: Sequence[Row]) -> set[str]:
        """Those whose files are fetched. An update carries the file, declared or not."""
        return set(declared)

    def rows(self, reader: Reader, declarations: Sequence[Declaration] | None) -> list[Row]:
        def whole(row: Row) -> Row:
            path = f"/settings{self.path}/{quote(row['id'], safe='')}"
            try:
                return row | rows_in([reader.client.read(path)], f"GET {path}", _CONTENT)[0]
            except ReadError as problem:
                if problem.failure.is_not_found:  # not to be taken for a missing feature
                    raise unsteady(f"GET /settings{self.path}", "a template has gone") from None
                raise

        rows = rows_in(super().rows(reader, declarations), f"GET {self.path}", "id", "name")
        declared = self.by_any_name(declarations or (), reader.scene)
        names = self.wanted(declared, rows)
        new = set(declared.values()) - {declared.get(trimmed(row["name"])) for row in rows}
        # A new one is compared with all, since it may be one of them under another name.
        is_all = declarations is None or (new and reader.scene.stage == "plan")
        asked = [row for row in rows if is_all or trimmed(row["name"]) in names]
        fetched = {row["id"]: row for row in reader.client.each(whole, asked)}
        return [fetched.get(row["id"], row) for row in rows]

    def _namesakes(self, name: str, scene: Scene) -> list[str]:
        """The ids of all that have this name, if Zuora has let more than one take it."""
        held = scene.live[self.key].objects
        ids = [str(each.id) for each in held if folded(each.name) == folded(name)]
        return ids if len(ids) > 1 else []

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        if ids := self._namesakes(live.name, scene):
            return [Difference(("namesakes",), len(ids), 1)]
        return super().compare(declared, live, scene)

    def withheld(self, change: Change, scene: Scene) -> str | None:
        if ids := self._namesakes((change.live or change.declaration).name, scene):
            return (
                f"The tenant has {len(ids)} with this name, and zconf cannot tell which is meant. "
                f"In Zuora, rename all but one: their ids are {listed(ids)}."
            )
        return super().withheld(change, scene)

    def create_body(self, value: Value, snapshot: Snapshot) -> Value:
        file_name = value[FILE].file_name if FILE in value else ""
        usual = {_FILE_NAME: file_name or value["name"], _FORMAT: _format_of(file_name)}
        schema = self.schema("POST", value, snapshot)
        taken = {
            x: each for x, each in usual.items() if each and (not schema or x in schema.fields)
        }
        return taken | value

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        value = super().portable(live, snapshot)
        if FILE in value:
            data, is_word = value[FILE].data, value.get(_FORMAT) != "HTML"
            word = ".docx" if data.startswith(b"PK") else ".doc"
            value[FILE] = Content(data, f"template{word if is_word else '.html'}")
        return value


class SummaryTemplates(Templates):
    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        for each in (change.declaration for change in changes if change.action == "create"):
            if self.create_body(each.value, scene.live[self.key]).get(_FORMAT) == "WORD":
                message = f"The {each} is a Word file, and summary statements are HTML only."
                yield each.error((FILE,), message, "Export one to see the form of its file.")


class InvoiceTemplates(Templates):
    """Accounts point to System Default Template, so Zuora copies the default over it."""

    def wanted(self, declared: Mapping[str, Declaration], rows: Sequence[Row]) -> set[str]:
        held = (row for row in rows if trimmed(row["name"]) in declared)
        values = (*held, *(each.value for each in declared.values()))
        return {*declared, *[_SYSTEM] * any(each.get(_DEFAULT) for each in values)}

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().check(declarations, scene)
        system = next((each for each in declarations if each.name == _SYSTEM), None)
        default = next((x for x in declarations if x.value.get(_DEFAULT) and x is not system), None)
        if system and default and (field := _unlike(system.value, default.value)):
            yield system.error(
                (field,),
                f"Zuora copies the default, {quoted(default.name)} ({default.place}), over the "
                f"{system}, which declares its own {field}.",
                f"Declare only the name of {_SYSTEM}, or leave it out.",
            )

    def _overwrites_system(self, change: Change, scene: Scene) -> bool:
        """With something that is not a copy of this very template."""
        system, held = scene.live[self.key].get(_SYSTEM), change.live.value if change.live else {}
        if not (system and change.is_write and change.live is not system):
            return False
        is_copy = held.get(_DEFAULT) and not _unlike(system.value, held)
        return bool((held | change.declaration.value).get(_DEFAULT) and not is_copy)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = super().preview(changes, scene)
        why = (
            f"Zuora copies the default's file and options over {_SYSTEM}, whose file zconf first "
            f"saves in {shown_path(scene.backups)}"
        )
        for name in (x.declaration.name for x in changes if self._overwrites_system(x, scene)):
            previews[name] = previews[name]._replace(irreversible=why)
        return previews

    def _back_up(self, changes: Iterable[Change], scene: Scene) -> None:
        system = scene.live[self.key].get(_SYSTEM)
        is_at_risk = any(self._overwrites_system(each, scene) for each in changes)
        if system and FILE in system.value and is_at_risk:
            back_up(system.value[FILE], scene.backups)

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        self._back_up((Change(each, "create") for each in declarations), scene)
        return super().creates(declarations, scene)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        self._back_up(changes, scene)
        return super().updates(changes, scene)

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        value = super().portable(live, snapshot)
        defaults = (x for x in snapshot.objects if x.value.get(_DEFAULT) and x is not live)
        if live.name == _SYSTEM and any(not _unlike(live.value, x.value) for x in defaults):
            return {name: each for name, each in value.items() if name not in _COPIED}
        return value


def _unlike(system: Value, default: Value) -> Any:
    return next((x for x in _COPIED if x in system and system[x] != default.get(x)), None)


KINDS = (
    InvoiceTemplates(key="invoiceTemplates", noun="invoice template", path="/invoice-templates"),
    Templates(
        key="creditMemoTemplates", noun="credit memo template", path="/credit-memo-templates"
    ),
    Templates(key="debitMemoTemplates", noun="debit memo template", path="/debit-memo-templates"),
    Templates(key="quoteTemplates", noun="quote template", path="/quote-templates"),
    SummaryTemplates(
        key="summaryStatementTemplates",
        noun="summary statement template",
        path="/summary-statement-templates",
        model=SummaryTemplate,
    ),
)
