import pytest

FILE = "base64EncodedTemplateFileContent"
TEMPLATE = {"name": "France", FILE: "Qm9uam91cg==", "templateFileName": "france.doc"}
INVOICES = "/settings/invoice-templates"
BLOCKS = "/settings/reusable-blocks"


@pytest.mark.parametrize(
    "kind", ["invoice", "credit-memo", "debit-memo", "summary-statement", "quote"]
)
def test_names_repeat_and_only_one_template_at_a_time_shows_its_file(api, kind):
    path = f"/settings/{kind}-templates"
    ids = [api.ok("POST", path, TEMPLATE | {"defaultTemplate": True})["id"] for _ in range(2)]
    assert not any(FILE in each for each in api.read(path))
    assert [each["id"] for each in api.read(path) if each["defaultTemplate"]] == ids[1:]
    assert api.read(f"{path}/{ids[0]}")[FILE] == TEMPLATE[FILE]
    assert "Base64" in api.refusal("POST", path, TEMPLATE | {FILE: "é"})
    updated = api.put(f"{path}/{ids[0]}", json={"defaultTemplate": True})
    assert updated.status_code == (405 if kind == "quote" else 200)
    assert api.read(f"{path}/{ids[0]}")["defaultTemplate"] == kind.endswith(("invoice", "memo"))


def test_the_default_invoice_template_is_copied_over_the_systems(api):
    system = f"{INVOICES}/{api.read(INVOICES)[0]['id']}"
    created = api.ok("POST", INVOICES, TEMPLATE)
    assert api.read(system)[FILE] != TEMPLATE[FILE]
    api.ok("PUT", f"{INVOICES}/{created['id']}", TEMPLATE | {"defaultTemplate": True})
    copy = TEMPLATE | {"name": "System Default Template", "defaultTemplate": False}
    assert api.read(system).items() >= copy.items()
    assert "cannot be deleted" in api.refusal("DELETE", system)


def test_an_older_release_has_no_put(tenant):
    api = tenant(template_updates=False)
    (entry,) = (
        x for x in api.read("/settings/listing")["settings"] if x["key"] == "InvoiceTemplate"
    )
    assert [each["method"] for each in entry["httpOperations"]] == ["GET", "DELETE"]
    api.refusal("PUT", f"{INVOICES}/{api.read(INVOICES)[0]['id']}", {}, status=405)


def test_blocks_are_saved_together_and_a_row_with_an_id_replaces(api):
    block = {"name": "Footer", "content": "Bye", "tags": ["a"]}
    api.refusal("POST", BLOCKS, {"reusableBlocks": [block, block]})
    assert api.read(BLOCKS) == {"data": [], "next": None}
    partly = {"reusableBlocks": [block, block], "allowPartialSuccess": True}
    assert len(api.ok("POST", BLOCKS, partly)["reasons"]) == 1
    saved = api.ok("PUT", f"{BLOCKS}/RB-00000001", {"active": True})
    assert saved["tags"] == ["a"]
    row = {"id": saved["id"], "name": "End", "content": "x"}
    assert api.ok("POST", BLOCKS, {"reusableBlocks": [row]}) == {"reasons": []}
    assert [(x["name"], x["tags"]) for x in api.read(BLOCKS)["data"]] == [("End", [])]
