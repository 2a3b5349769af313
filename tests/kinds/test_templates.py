"""Templates and blocks, and through them every field that names a file."""

import base64

import pytest

from tests.support.tenant import refused

PATH = "/settings/invoice-templates"
CONTENT = "base64EncodedTemplateFileContent"
SYSTEM = "System Default Template"
PAGE = b"<p>Pay to IBAN FR7630006000011234567890189, ${{Invoice.Amount}}</p>\r\n"
WORD = b"\xd0\xcf\x11\xe0\x00\xff binary"
FRANCE = "invoiceTemplates: [{name: France, file: templates/france.html}]"


def held(tenant, name):
    return base64.b64decode(tenant.named(name, "invoice-templates")[CONTENT])


def add(tenant, name, content=WORD, **fields):
    body = {"name": name, CONTENT: base64.b64encode(content).decode(), **fields}
    return tenant.by_hand("POST", PATH, body)


@pytest.fixture
def france(project, tenant):
    project.connect(tenant, policy="upsert")
    project.write(FRANCE)
    return project.write(PAGE, "templates/france.html")


def test_the_bytes_arrive_and_the_ending_gives_the_format(project, tenant, france):
    project.apply()
    template = tenant.named("France", "invoice-templates")
    assert (template["templateFormat"], template["templateFileName"]) == ("HTML", "france.html")
    assert held(tenant, "France") == PAGE
    france.write_bytes(PAGE.replace(b"\r\n", b"\n"))
    assert project.plan().actions == {"France": "update"}


def test_no_output_holds_the_content(project, tenant, france):
    add(tenant, "France", PAGE + b"old", templateFormat="HTML")
    tenant.on("PUT", PATH, lambda x, _: refused(400, 50000020, f"Bad: {x.body[CONTENT]}"))
    formats = ("text", "json", "markdown", "csv", "html")
    runs = [project.run("plan", "-v", "--format", each) for each in formats]
    runs.append(project.apply("-v", code=1))
    tenant.interceptors.clear()
    runs.append(project.apply("-v"))
    assert f"{len(PAGE)} bytes, sha256 " in runs[0].out
    for run in runs:
        said = run.out + run.err
        assert "IBAN" not in said and base64.b64encode(PAGE).decode()[8:24] not in said


def test_a_saved_plan_sends_what_was_reviewed(project, tenant, france):
    project.run("plan", "--out", "a.plan.json")
    france.write_bytes(b"<p>Changed after the review</p>")
    project.apply("--plan", "a.plan.json")
    assert held(tenant, "France") == PAGE


def test_a_path_starts_at_the_file_that_gives_it_in_any_layer(project, tenant):
    project.connect(tenant, extends=["../base"])
    project.write(FRANCE, env="base")
    project.write(PAGE, "templates/france.html", "base")
    project.write(b"not this one", "templates/france.html")
    project.write("invoiceTemplates: [{name: France, suppressZeroValueLine: true}]", "deep/a.yaml")
    project.apply()
    assert held(tenant, "France") == PAGE


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("../../../outside.html", PAGE, "outside the repository, or hidden"),
        (".private/a.html", PAGE, "outside the repository, or hidden"),
        ("big.html", b"x" * (10 * 2**20 + 1), "larger than the limit of 10 MB"),
        ("empty.html", b"", "file is empty"),
        ("design.json", b"{}", "reads as declarations"),
        ("absent.html", None, "There is no file"),
    ],
    ids=["outside", "hidden", "large", "empty", "json", "absent"],
)
def test_a_file_that_cannot_be_used_is_refused(project, tenant, name, content, message):
    if content is not None:
        project.write(content, name)
    project.write(f"invoiceTemplates: [{{name: A, file: {name}}}]")
    errors = project.apply(code=1).err
    assert message in errors and "main.yaml:1:" in errors
    assert tenant.calls == []


@pytest.mark.parametrize(("text", "encoding"), [("café", "cp1252"), ("tea", "utf-16-le")])
def test_a_block_takes_only_utf8(project, text, encoding):
    project.write(text.encode(encoding), "a.html")
    project.write("reusableBlocks: [{name: A, content: {file: a.html}}]")
    assert "content is not UTF-8 text" in project.errors()


def test_a_byte_order_mark_is_no_part_of_a_text(project, tenant):
    project.write("Société".encode("utf-8-sig"), "a.html")
    project.write("reusableBlocks: [{name: A, content: {file: a.html}}]")
    project.apply()
    block = tenant.named("A", "reusable-blocks")
    assert block["content"] == "Société"
    tenant.by_hand("PUT", f"/settings/reusable-blocks/{block['id']}", {"content": "\ufeffNew"})
    project.run("export")
    project.assert_in_sync()


def test_export_writes_safe_names_and_passes_over_twins(project, tenant):
    for name in ("../../.env", "CON", "Été  2027", "ete-2027", "請求書", "Twin", "Twin"):
        add(tenant, name, WORD + name.encode())
    project.write(b"mine", "invoice-templates/env.doc")
    assert "Twin" in project.run("export", "--only", "invoiceTemplates").err
    assert sorted(each.name for each in project.path("invoice-templates").iterdir()) == [
        *("env-2.doc", "env.doc", "ete-2027-2.doc", "ete-2027.doc", "file-con.doc", "file.doc"),
        "system-default-template.html",
    ]
    assert project.plan().json["summary"]["unchanged"] == 6
    before = project.files()
    project.run("export", "--only", "invoiceTemplates")
    assert project.files() == before


@pytest.mark.parametrize("second", [("Twin", PAGE), ("Twin", WORD), ("twin", PAGE)])
def test_a_declared_name_that_two_have_does_not_stop_the_others(project, tenant, france, second):
    twins = [add(tenant, "Twin", PAGE), add(tenant, *second)]
    project.write(FRANCE.replace("]", ", {name: Twin, file: templates/france.html}]"))
    project.run("plan", "--out", "a.plan.json")
    assert project.apply("--plan", "a.plan.json", code=3).outcomes == {
        "France": "created",
        "Twin": "drift",
    }
    assert {call.body["name"] for call in tenant.writes} == {"France"}
    assert all(each["id"] in project.run("plan").out for each in twins)


def test_export_overwrites_a_file_only_if_one_template_names_it(project, tenant, france):
    add(tenant, "France", b"new", templateFormat="HTML")
    project.run("export", "--only", "invoiceTemplates/France")
    assert france.read_bytes() == b"new"
    project.write(FRANCE.replace("]", ", {name: Other, file: templates/france.html}]"))
    france.write_bytes(PAGE)
    project.run("export", "--only", "invoiceTemplates/France")
    assert france.read_bytes() == PAGE
    assert project.plan().actions == {"Other": "create"}


def test_promote_leaves_a_shared_layers_file_alone(project, tenant, new_tenant):
    project.write(FRANCE, env="base")
    shared = project.write(PAGE, "templates/france.html", "base")
    project.connect(target := new_tenant(), "prod", extends=["../base"])
    add(tenant, "France", b"newer", templateFormat="HTML")
    project.run("promote", "dev", "prod", "--apply", "--auto-approve")
    assert (shared.read_bytes(), held(target, "France")) == (PAGE, b"newer")


def test_without_a_put_a_difference_is_drift(project, new_tenant, france):
    project.connect(older := new_tenant(template_updates=False), policy="upsert")
    add(older, "France")
    assert project.apply(code=3).outcomes == {"France": "drift"}
    assert "cannot update this tenant's invoice templates" in project.run("plan").out


def test_an_update_keeps_a_file_that_is_not_declared(project, tenant, france):
    add(tenant, "Old")
    project.write("invoiceTemplates: [{name: New, renamedFrom: Old, suppressZeroValueLine: true}]")
    assert project.apply().outcomes == {"New": "updated"}
    assert held(tenant, "New") == WORD


def test_the_same_file_under_a_new_name_may_be_a_rename(project, tenant, france):
    add(tenant, "Old", PAGE)
    assert 'renamedFrom: "Old"' in project.plan().err


def test_in_sync_only_the_declared_templates_are_fetched(project, tenant, france):
    project.apply()
    tenant.calls.clear()
    project.assert_in_sync()
    assert sum(call.path.startswith(PATH) for call in tenant.calls) == 1


def test_a_file_of_the_other_format_is_refused(project, tenant, france):
    add(tenant, "France")
    assert "has the format WORD" in project.errors("plan")


def test_a_summary_statement_takes_no_word_file(project, tenant):
    project.write(WORD, "a.docx")
    project.write("summaryStatementTemplates: [{name: A, file: a.docx}]")
    assert "HTML only" in project.apply(code=1).err
    assert tenant.writes == []


def test_a_new_default_says_what_it_overwrites_and_saves_it(project, tenant, new_tenant, france):
    old = held(tenant, SYSTEM)
    project.write(FRANCE.replace("}", ", defaultTemplate: true}"))
    (change,) = project.plan().json["changes"]
    assert SYSTEM in change["cannotBeUndone"]
    project.apply()
    assert [each.read_bytes() for each in project.root.rglob("file-*")] == [old]
    project.connect(new_tenant(), "prod", policy="upsert")
    project.run("promote", "dev", "prod", "--apply", "--auto-approve")
    project.run("diff", "dev", "prod", "--detailed-exitcode")


def test_system_default_cannot_have_its_own_file_beside_another_default(project, france):
    project.write(WORD, "a.doc")
    system = f"{{name: {SYSTEM}, file: a.doc}}"
    project.write(FRANCE.replace("}", f", defaultTemplate: true}}, {system}"))
    assert "Zuora copies the default" in project.errors()


@pytest.mark.parametrize("has_copy", [True, False])
def test_undo_puts_a_file_back_from_its_copy(project, tenant, france, has_copy):
    add(tenant, "France", b"earlier", templateFormat="HTML")
    (project.root / "report").write_text(project.apply().out)
    for copy in () if has_copy else project.root.rglob("file-*"):
        copy.unlink()
    outcome = project.run("undo", "--report", "report", "--auto-approve", code=None)
    assert held(tenant, "France") == (b"earlier" if has_copy else PAGE)
    assert ("no copy of the earlier file" in " ".join(outcome.out.split())) != has_copy
