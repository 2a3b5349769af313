"""An edit changes the values that it is asked to, and loses nothing else."""

import json
import os
import re
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.samples import invoice_group, sequence_set
from zconf._config.editing.draft import REMOVE, Draft, patched
from zconf._config.reading.budget import Budget
from zconf._config.reading.decoding import decode
from zconf._config.reading.parser import parse


def read(path, content):
    found = []
    (document,) = parse(decode(path, content, found)[0], {"f": "Name"}, Budget(), found)
    assert found == []
    return document


def edited(path, text, patch):
    path.write_bytes(text.encode())
    draft = Draft(path, "")
    draft.patch(read(path, text.encode()), patch)
    return draft.content().decode()


EDITS = {
    "block text": ("a: |  # why\n  # text\nb: 1\n", {"a": "new"}, "a: new  # why\nb: 1\n"),
    "folded text": ("a: &x >-  # why\n  old\n", {"a": "new"}, "a: new  # why\n"),
    "an emptied list": ("a:  # why\n  - x  # its own\n", {"a": []}, "a: []  # why\n"),
    "an emptied mapping": ("a:  # why\n  b: 1\n", {"a": {"b": REMOVE}}, "a: {}  # why\n"),
    "a reordered list": (
        "a:\n  # first\n  - x  # one\n  - ${f}  # two\n  - 010\n",
        {"a": [10, "Name", "x"]},
        "a:\n  - 010\n  - ${f}  # two\n  # first\n  - x  # one\n",
    ),
    "an entry that moves and changes": (
        "a:\n- {n: x, m: x, v: 1, gone: 1}  # x\n- {n: z}  # z\n",
        {"a": [{"n": "z"}, {"n": "x", "m": "x", "v": 1}]},
        "a:\n- {n: z}  # z\n- {n: x, m: x, v: 1}  # x\n",
    ),
    "an alias that moves above its anchor": (
        "a:\n- &x {k: p}\n- {<<: *x, m: q}\n",
        {"a": [{"k": "p", "m": "q"}, {"k": "p"}]},
        "a:\n- {<<: {k: p}, m: q}\n- &x {k: p}\n",
    ),
    "braces over several lines": (
        "a: {  # all\n  b: 1,  # b\n  c: 2,  # c\n  d: 3  # d\n}\n",
        {"a": {"c": REMOVE, "e": 4}},
        "a: {  # all\n  b: 1,  # b\n  d: 3,  # d\n  e: 4\n}\n",
    ),
    "an empty list": ("a: [  # why\n]\n", {"a": ["x", "z"]}, "a: [  # why\n  x,\n  z\n]\n"),
    "a pair with no braces": (
        "a: [b: 1, c]\n",
        {"a": [{"b": 1, "d": 2}, "c"]},
        "a: [{b: 1, d: 2}, c]\n",
    ),
    "comments set apart from a removed entry": (
        "a:\n  b: 1\n  # c: 2\n# Section\n\n# its own\nd: 1\ne: 2\n",
        {"d": REMOVE},
        "a:\n  b: 1\n  # c: 2\n# Section\ne: 2\n",
    ),
    "one CRLF": ("a: 1\nb: 2\r\nc: 3\n", {"b": 5, "d": 4}, "a: 1\nb: 5\r\nc: 3\nd: 4\n"),
    "one LF": ("a: 1\r\nb: 2\nc: 3\r\n", {"d": 4}, "a: 1\r\nb: 2\nc: 3\r\nd: 4\r\n"),
    "CR alone": ("a: 1\rb: 2\r", {"a": 3}, "a: 3\rb: 2\r"),
}


@pytest.mark.parametrize("case", EDITS)
def test_an_edit_gives_exactly_this(tmp_path, case):
    before, patch, after = EDITS[case]
    assert edited(tmp_path / "a.yaml", before, patch) == after


def test_comments_in_an_empty_kind_stay(project, tenant):
    project.write("sequenceSets: [  # none yet\n  # ask finance\n]  # soon\n", "sequence-sets.yaml")
    project.run("export")
    assert project.read("sequence-sets.yaml").splitlines()[:4] == [
        "sequenceSets:  # none yet",
        "  # ask finance",
        "  # soon",
        "  - name: DEFAULT",
    ]
    project.assert_in_sync()


def test_export_reorders_a_list_with_its_comments_and_variables(project, tenant):
    project.connect(tenant, vars={"f": "Name"})
    group = invoice_group("G", "CostCenter__c", "SoldToContactId", "Name")
    tenant.by_hand("POST", "/settings/invoice-groups", group)
    lines = textwrap.dedent("""\
        name: G
        meta:
          subscriptionGroup:
            - {objectType: Subscription, field: "${f}"}  # one
            - {objectType: Subscription, field: SoldToContactId}  # two
            - {objectType: Subscription, field: CostCenter__c}  # three
        """).splitlines(keepends=True)
    project.write("".join(lines))
    project.run("export", "--only", "invoiceGroups")
    assert project.read() == "".join(lines[:3] + lines[:2:-1])


def test_a_comment_in_another_code_page_is_not_saved_garbled(project, tenant):
    project.write("# Счета\nsequenceSets: [{name: DEFAULT, invoice: {prefix: X}}]".encode("cp1251"))
    before = project.files()
    assert "as UTF-8" in project.errors("export")
    assert project.files() == before


@pytest.mark.parametrize("link", ["main.yaml", "shared"])
def test_an_edit_through_a_link_names_the_file_that_it_changes(project, tenant, link):
    tenant.add_sets(sequence_set("FR"), sequence_set("GB"))
    theirs = project.write("sequenceSets: [{name: FR, invoice: {prefix: OLD}}]", env="staging")
    project.path(link).symlink_to(theirs.parent if link == "shared" else theirs)
    outcome = project.run("export", "--format", "json")
    files = {each["name"]: each["file"] for each in outcome.json["objects"]}
    assert files["FR"] == "environments/staging/main.yaml"
    assert files["GB"] == "environments/dev/sequence-sets.yaml"
    assert outcome.json["files"] == [files["GB"], files["FR"]]
    assert "symbolic link" in outcome.err and files["FR"] in outcome.err
    assert "FR-I" in theirs.read_text() and "GB" not in theirs.read_text()
    assert project.path(link).is_symlink()
    project.assert_in_sync()


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="needs root")
def test_as_root_files_stay_their_owners(project, tenant):
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group())
    path = project.write({"sequenceSets": [sequence_set("DEFAULT")]})
    for each in project.root.rglob("*"):
        os.chown(each, 1234, 2345)
    os.chown(path, 3456, 4567)
    path.chmod(0o640)
    os.utime(path, (0, 0))
    project.run("export")
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (3456, 4567, 0o640)
    assert status.st_mtime > 0 and project.path("invoice-groups.yaml").exists()
    others = (each.stat() for each in project.root.rglob("*") if each != path)
    assert {(each.st_uid, each.st_gid) for each in others} == {(1234, 2345)}


words = st.sampled_from(["p", "q", "Name", "a # b", "x, y", "\U0001f600!", "é", "null"])
keys = st.sampled_from("abcd")
values = st.recursive(
    words, lambda x: st.lists(x, max_size=4) | st.dictionaries(keys, x, max_size=4), max_leaves=10
)
documents = st.dictionaries(keys, values, min_size=1)


class Writer:
    """Writes a value in any style, and notes the path of the entry that each comment is about."""

    def __init__(self, random):
        self.random = random
        self.comments = {}

    def comment(self, path, before="  ", after=""):
        if self.random.random() < 0.5:
            return ""
        text = f"# note {len(self.comments)}, [it's]."
        self.comments[text] = path
        return before + text + after

    def entries(self, value):
        return value.items() if isinstance(value, dict) else enumerate(value)

    def flow(self, value, path, indent):
        if isinstance(value, str):
            return '"${f}"' if value == "Name" else json.dumps(value, ensure_ascii=False)
        line = "\n" + indent
        usual = self.random.choice([line, " "])
        is_comma_first = self.random.random() < 0.2
        opening, closing = "{}" if isinstance(value, dict) else "[]"
        text = opening + (self.comment(path, after=line) or usual)
        for count, (step, item) in enumerate(self.entries(value), 1):
            here = (*path, step)
            text += self.comment(here, line, line)
            text += f"{step}: " * isinstance(value, dict) + self.flow(item, here, indent + " ")
            comma = "," * (count < len(value) or self.random.random() < 0.2)
            ending = self.comment(here, after=line) or usual
            text += ending + comma + " " if is_comma_first else comma + ending
        return text + closing

    def block(self, value, path=(), indent=""):
        text = ""
        for step, item in self.entries(value):
            here, inner = (*path, step), indent + "  "
            text += self.random.choice(["", "", "\n"]) + self.comment(here, indent, "\n")
            text += indent + (f"{step}:" if isinstance(value, dict) else "-")
            if self.random.random() < 0.4 or not item or item == "Name":
                text += f" {self.flow(item, here, inner)}{self.comment(here)}\n"
            elif isinstance(item, str):
                text += f" {self.random.choice(['|', '>-'])}{self.comment(here)}\n{inner}{item}\n"
            elif isinstance(value, list) and self.random.random() < 0.5:
                text += " " + self.block(item, here, inner).lstrip()
            else:
                text += self.comment(here) + "\n" + self.block(item, here, inner)
        return text


def a_patch(data, held, path, lost):
    """Notes in `lost` the paths of the entries that it may remove."""
    choice = data.draw(st.integers(0, 5))
    if isinstance(held, dict) and (choice or not path):
        patch = {}
        for key in data.draw(st.lists(keys, unique=True, min_size=1)):
            if key in held and data.draw(st.integers(0, 3)) == 0 and (path or key != min(held)):
                patch[key] = REMOVE
                lost.append((*path, key))
            else:
                patch[key] = a_patch(data, held.get(key), (*path, key), lost)
        return patch
    if isinstance(held, list) and choice:
        order = data.draw(st.permutations(range(len(held))))
        dropped = order[: data.draw(st.integers(0, 1))]
        wanted = [held[index] for index in order[len(dropped) :]]
        lost += [(*path, at) for at, x in enumerate(held) if any(x == held[y] for y in dropped)]
        if data.draw(st.booleans()):
            wanted.insert(data.draw(st.integers(0, len(wanted))), data.draw(values))
        return wanted
    lost += [(*path, step) for step in (*"abcd", *range(4))]
    return data.draw(values)


def named(value):
    """How many entries hold the value of ${f}."""
    return json.dumps(value).count('"Name"')


@settings(max_examples=300)
@given(document=documents, random=st.randoms(use_true_random=True), data=st.data())
def test_any_edit_of_yaml_gives_the_value_and_keeps_the_rest(tmp_path, document, random, data):
    path, writer, lost = tmp_path / "a.yaml", Writer(random), []
    text = writer.block(document)
    assert read(path, text.encode()).node == document
    mixed = re.sub("\n", lambda _: random.choice(["\n", "\r\n"]), text)
    assert edited(path, mixed, document) == mixed

    patch = a_patch(data, document, (), lost)
    after = edited(path, text, patch)
    assert read(path, after.encode()).node == patched(document, patch)
    for comment, about in writer.comments.items():
        may_go = any(about[: len(each)] == each for each in lost)
        assert after.count(comment) in ((0, 1) if may_go else (1,))
    if not any(named(value_at(document, each)) for each in lost + replaced(document, patch)):
        assert after.count("${f}") == text.count("${f}")


def value_at(value, path):
    for step in path:
        value = dict(Writer(None).entries(value)).get(step) if isinstance(value, dict | list) else 0
    return value


def replaced(held, patch, path=()):
    """The paths of the text values that `patch` sets."""
    if isinstance(held, dict) and isinstance(patch, dict):
        return [x for key in patch for x in replaced(held.get(key), patch[key], (*path, key))]
    return [path] if isinstance(held, str) else []


@settings(max_examples=100)
@given(document=documents, indent=st.sampled_from([None, 2, "\t"]), data=st.data())
def test_any_edit_of_json_gives_json(tmp_path, document, indent, data):
    """`json.dumps` writes an emoji as a surrogate pair."""
    patch = a_patch(data, document, (), [])
    after = edited(tmp_path / "a.json", json.dumps(document, indent=indent), patch)
    assert json.loads(after) == patched(document, patch)
