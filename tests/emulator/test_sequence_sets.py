import pytest

SETS = "/v1/sequence-sets"


def numbering(prefix, start=1):
    return {"prefix": prefix, "startNumber": start}


def listed(api, **params):
    return [each["name"] for each in api.read(SETS, **params)["sequenceSets"]]


def create(api, name, **changes):
    (created,) = api.post_sets(api.sequence_set(name, **changes)).json()["sequenceSets"]
    return f"{SETS}/{created['id']}"


def test_default_has_the_system_prefixes_and_stays(api):
    (default,) = api.read(SETS)["sequenceSets"]
    kinds = ("invoice", "creditMemo", "debitMemo", "payment", "refund")
    assert [default[kind]["prefix"] for kind in kinds] == ["INV", "CM", "DM", "P-", "R-"]
    url = f"{SETS}/{default['id']}"
    api.ok("PUT", url, {"payment": numbering("P-", 500)})
    api.ok("PUT", url, {"name": "MAIN"})
    assert "cannot be deleted" in api.refusal("DELETE", url)


def test_pages_have_no_link_and_end_empty(api):
    api.post_sets(*(f"S{n}" for n in range(45)))
    assert len(listed(api)) == 20
    assert set(api.read(SETS)) == {"sequenceSets", "success"}
    pages = [listed(api, page=page, pageSize=99) for page in (1, 2, 3)]
    assert [len(page) for page in pages] == [40, 6, 0]
    assert pages[0] + pages[1] == api.names("sequence-sets")
    assert "needs 'pageSize'" in api.refusal("GET", f"{SETS}?page=2")
    assert "positive" in api.refusal("GET", f"{SETS}?pageSize=0")


def test_the_name_filter_also_takes_a_number_and_minds_case(api):
    api.post_sets(api.sequence_set("FR", sequenceSetNumber="SEQ-1"), "fr")
    assert listed(api, name="FR") == listed(api, name="SEQ-1") == ["FR"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "-FR"}, "must match"),
        ({"name": "FR\n"}, "must match"),
        ({"name": "F" * 16}, "at most 15"),
        ({"name": "DE"}, "already exists"),
        ({"debitMemo": None}, "'debitMemo' is required"),
        ({"colour": "blue"}, "not a known field"),
        ({"invoice": {"prefix": "F"}}, "'invoice.startNumber' is required"),
        ({"invoice": numbering("_F")}, "must match"),
        ({"invoice": numbering("F" * 17)}, "at most 16"),
        ({"invoice": numbering("F", 0)}, "at least 1"),
        ({"invoice": numbering("F", True)}, "type integer"),
        ({"invoice": numbering("F", 10**20)}, "at most"),
        ({"invoice": numbering("TMP-INV-")}, "reserved"),
        ({"payment": numbering("P-")}, "reserved"),
        ({"refund": numbering("R1")}, "ends in a digit"),
        ({"invoice": numbering("CM")}, "used for creditMemo"),
        ({"invoice": numbering("DED")}, "used for debitMemo"),
    ],
)
def test_one_refused_set_undoes_the_batch(api, changes, message):
    sets = [api.sequence_set("DE"), api.sequence_set("FR") | changes]
    assert message in api.refusal("POST", SETS, {"sequenceSets": sets})
    assert api.names("sequence-sets") == ["DEFAULT"]


def test_a_batch_holds_at_most_100(api):
    assert api.post_sets(*(f"S{n}" for n in range(101))).status_code == 400
    assert api.post_sets(*(f"S{n}" for n in range(100))).status_code == 200


def test_a_batch_that_is_not_atomic_keeps_what_came_before(tenant):
    api = tenant(atomic_batches=False)
    refused = api.sequence_set("FR", debitMemo=numbering("INV"))
    assert api.post_sets("DE", refused, "ES").status_code == 400
    assert api.names("sequence-sets") == ["DEFAULT", "DE"]
    assert api.post_sets(api.sequence_set("IT", refund=numbering("FRI"))).status_code == 200


def test_a_prefix_keeps_its_document_type_for_good(api):
    url = create(api, "FR")
    assert api.ok("PUT", url, {"creditMemo": {"prefix": "2027"}}) == {"success": True}
    assert api.read(url)["creditMemo"] == numbering("2027")
    api.ok("DELETE", url)
    assert api.post_sets(api.sequence_set("DE", invoice=numbering("FRC"))).status_code == 400
    assert api.post_sets(api.sequence_set("DE", creditMemo=numbering("FRC"))).status_code == 200


def test_issued_numbers_advance_the_start_and_become_its_minimum(api):
    url = create(api, "FR", invoice=numbering("F", 10))
    create(api, "BE", invoice=numbering("F", 1))
    assert api.create_invoice(sequenceSet="FR")["invoiceNumber"] == "F00000010"
    assert api.read(url)["invoice"] == numbering("F", 11)
    assert "at least 11" in api.refusal("PUT", url, {"invoice": numbering("F", 10)})
    assert api.create_invoice(sequenceSet="BE")["invoiceNumber"] == "F00000011"
    api.ok("PUT", url, {"invoice": numbering("F", 10**19)})
    assert api.create_invoice(sequenceSet="FR")["invoiceNumber"] == f"F{10**19}"


def test_without_invoice_settlement_there_are_no_memo_prefixes(tenant):
    api = tenant(features=frozenset())
    assert set(api.read(SETS)["sequenceSets"][0]) == {"id", "name", "invoice", "payment", "refund"}
    assert api.post_sets("FR").status_code == 400
    assert api.post_sets({"name": "FR", "invoice": numbering("F")}).status_code == 200


def test_a_new_set_hides_from_reads_but_not_from_writes(tenant, clock):
    api = tenant(read_lag=10)
    url = create(api, "FR")
    assert (listed(api), listed(api, name="FR")) == (["DEFAULT"], [])
    assert api.get(url).status_code == 404
    assert api.post_sets("FR").status_code == 400
    clock.now += 10
    assert listed(api) == ["DEFAULT", "FR"]
