"""Writing edits into a folder, once the files are seen to say what is wanted and no more."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.discovery import real
from zconf._config.editing.folder import FolderEdit
from zconf._config.editing.nesting import Nest
from zconf._config.environment import Environment
from zconf._config.tables.sheets.sheet import is_in_table
from zconf._core.diagnostics import Diagnostic, refusal, shown_path
from zconf._core.files import write_atomically
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.keeping import Kept
from zconf._engine.promotion.nesting import told_apart
from zconf._engine.promotion.skips import Skip
from zconf._kinds.contract.nesting import Nested, parent_of
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named, title_of


@dataclass(frozen=True)
class Revision:
    edits: Sequence[Edit]
    files: list[Path]
    declarations: Declarations  # as the files stand afterwards
    warnings: list[Diagnostic]
    removed: Sequence[Declaration] = ()
    unchanged: int = 0
    skipped: list[Skip] = field(default_factory=list)
    kept: Sequence[Kept] = ()
    stale: Sequence[Declaration] = ()  # still declared, though the tenant does not have them
    ignored: int = 0
    fields_left_out: int = 0


@dataclass
class Reviser:
    environment: Environment  # its last layer is the one that is edited
    declarations: Declarations
    folder: Path  # for new files
    beneath: Environment | None = None  # one with further layers, which must stay valid too

    def write(self, edits: Sequence[Edit], removed: Sequence[Declaration] = ()) -> Revision:
        """The edits have been through `faults_in`."""
        left = [_left_in_table(each) for each in removed if is_in_table(each.place)]
        removed = [each for each in removed if not is_in_table(each.place)]
        if not (edits or removed):
            return Revision([], [], self.declarations, left)
        folder = self._drafted(edits, removed)
        contents = folder.contents()
        after = load_declarations(self.environment, drafts=contents)
        after = told_apart(after, [*_values(self.declarations), *(edit.ref for edit in edits)])
        self._require_only(edits, removed, after)
        if removed and self.beneath:
            load_declarations(self.beneath, drafts=contents)
        write_atomically(contents | folder.missing_schemas())
        for edit in edits:
            written = declared_in(after, edit.ref)
            assert written
            edit.places = {each.path: written.origin.at(*each.path) for each in edit.diff or ()}
        warnings = [*left, *folder.warnings(contents)]
        return Revision(edits, sorted(map(real, contents)), after, warnings, removed)

    def _drafted(self, edits: Sequence[Edit], removed: Sequence[Declaration]) -> FolderEdit:
        own = self.declarations.layers[-1]
        folder = FolderEdit(self.folder, self.declarations.layers)
        new: dict[str, list[Edit]] = {}
        for key in {*(x.ref.kind for x in edits), *(x.kind.key for x in removed)}:
            if isinstance(kind := kind_named(key), Nested):
                self._draft_nested(kind, folder, edits, removed)
                edits = [edit for edit in edits if edit.ref.kind != key]
                removed = [x for x in removed if x.kind is not kind or not parent_of(x.name)]
        for edit in edits:
            if edit.ref in own:
                edit.path = folder.patch(edit.ref, edit.patch)
            else:
                new.setdefault(edit.ref.kind, []).append(edit)
        for key, added in new.items():
            path = folder.add(kind_named(key), {x.ref.name: _with_identity(x) for x in added})
            for edit in added:
                edit.path = path
        folder.remove([each.ref for each in removed])
        return folder

    def _draft_nested(
        self,
        kind: Nested,
        folder: FolderEdit,
        edits: Sequence[Edit],
        removed: Sequence[Declaration],
    ) -> None:
        own = {edit.ref.name: edit for edit in edits if edit.ref.kind == kind.key}
        gone = {each.name for each in removed if each.kind is kind}
        nest = Nest(kind, self.declarations, {name: x.patch for name, x in own.items()}, gone)
        paths = {}
        for name, entry in nest.outermost().items():
            is_there = (ref := Ref(kind.key, name)) in self.declarations.layers[-1]
            paths[name] = folder.patch(ref, entry) if is_there else folder.add_apart(kind, entry)
        for name, edit in own.items():
            edit.path = paths[name.partition("/")[0]]

    def _require_only(
        self, edits: Sequence[Edit], removed: Sequence[Declaration], after: Declarations
    ) -> None:
        expected = _values(self.declarations) | {x.ref: x.result.value for x in edits if x.result}
        actual, gone = _values(after), {each.ref for each in removed}
        for ref in expected.keys() | actual.keys():
            if ref in after.layers[-1] if ref in gone else expected.get(ref) != actual.get(ref):
                raise refusal(
                    f"Editing the files in {shown_path(self.folder)} would misstate the "
                    f"{title_of(ref)}.",
                    "Nothing was written. Write that object out plainly, with no anchors, and run "
                    "again.",
                )


def _left_in_table(declaration: Declaration) -> Diagnostic:
    message = f"The {declaration} is not removed: zconf never edits a table."
    return declaration.warning((), message, "Delete its rows in the spreadsheet.")


def _values(declarations: Declarations) -> dict[Ref, Value]:
    return {x.ref: x.value for named in declarations.by_kind.values() for x in named.values()}


def _with_identity(edit: Edit) -> Value:
    assert edit.result
    if edit.diff is None:
        return edit.patch
    return {name: edit.result.value[name] for name in edit.result.kind.identity} | edit.patch
