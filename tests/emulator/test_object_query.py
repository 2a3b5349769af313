import pytest

INVOICES = "/object-query/invoices"


@pytest.fixture
def api(tenant, clock):
    """Invoices A-1, A-2 and B-1 for 5, 20 and 100, made a minute apart."""
    api = tenant()
    for number, amount, key in (("A-1", 5, "First"), ("A-2", 20, None), ("B-1", 100, "Third")):
        items = [api.item(amount=amount, sku="S", uom="each"), *[api.item(amount=0)] * 2]
        api.create_invoice(*items, invoiceNumber=number, ExternalKey__c=key)
        clock.now += 60
    return api


def numbers(records):
    return [each["invoiceNumber"] for each in records]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ((), ["B-1", "A-2", "A-1"]),
        (("InvoiceNumber.EQ:a-1",), ["A-1"]),
        (("invoicenumber.IN:[a-1,B-1,C-1]",), ["B-1", "A-1"]),
        (("invoicenumber.NE:A-2",), ["B-1", "A-1"]),
        (("invoicenumber.SW:a",), ["A-2", "A-1"]),
        (("amount.GT:5", "amount.LE:20.00"), ["A-2"]),
        (("status.EQ:Posted", "amount.IN:[5,100]"), ["B-1", "A-1"]),
        (("updateddate.GE:2027-01-15T09:01:00+01:00",), ["B-1", "A-2"]),
        (("updateddate.LT:2027-01-15T08:01:00Z",), ["A-1"]),
        (("ExternalKey__c.EQ:first",), ["A-1"]),
        (("ExternalKey__c.EQ:null",), ["A-2"]),
        (("id.EQ:none",), []),
    ],
)
def test_filters_ignore_case_and_the_newest_comes_first(api, filters, expected):
    assert numbers(api.query("invoices", *filters)) == expected


@pytest.mark.parametrize("sort", ["id.ASC", "id.DESC", "amount.ASC", "status.DESC", None])
@pytest.mark.parametrize("filters", [[], ["status.IN:[Posted,Draft]"]])
def test_cursors_visit_each_record_once_in_order(api, sort, filters):
    params = {"filter[]": filters, "sort[]": [sort] if sort else []}
    pages = [api.read(INVOICES, pageSize=1, **params)]
    while "nextPage" in pages[-1]:
        pages.append(api.read(INVOICES, pageSize=1, cursor=pages[-1]["nextPage"], **params))
    field, direction = (sort or "updatedDate.DESC").split(".")
    everything = api.emulator.objects("invoices")
    everything.sort(key=lambda each: (each[field], each["id"]), reverse=direction == "DESC")
    assert numbers(page["data"][0] for page in pages) == numbers(everything)


@pytest.mark.parametrize(
    "query",
    [
        "invoices?filter[]=comments.EQ:x",
        "invoices?filter[]=Other__c.EQ:x",
        "invoices?filter[]=status.OR:x",
        "invoices?filter[]=status.IN:Posted",
        "invoices?filter[]=amount.EQ:many",
        "invoices?pageSize=100",
        "invoices?sort[]=id",
        "invoices?sort[]=id.ASC&sort[]=status.ASC",
        "invoices?cursor=nonsense",
        "invoice-items",
        "payment-schedules?expand[]=paymentscheduleitems",
    ],
)
def test_what_zuora_does_not_document_is_refused(api, query):
    reply = api.get(f"/object-query/{query}")
    assert (reply.status_code, set(reply.json())) == (400, {"reasons", "requestId"})


def test_expanded_lists_are_cut_at_the_page_size_without_a_sign(api):
    params = {"expand[]": ["invoiceitems", "account"], "pageSize": 2}
    invoice = api.read(f"{INVOICES}/A-1", **params)
    first, _ = invoice["invoiceItems"]
    assert (first["chargeAmount"], first["sKU"], first["uOM"]) == (5, "S", "each")
    assert invoice["account"]["accountNumber"] == "A00000001"


def test_fields_select_and_nulls_are_left_out(api):
    params = {"fields[]": "invoicenumber,comments", "expand[]": "account"}
    params["account.fields[]"] = "currency"
    expected = {"invoiceNumber": "A-1", "account": {"currency": "USD"}}
    assert api.read(f"{INVOICES}/A-1", **params) == expected
    with_nulls = api.read(f"{INVOICES}/A-1", includeNullFields="true", **params)
    assert with_nulls == expected | {"comments": None}


def test_a_number_that_looks_like_an_id_is_not_found_by_key(api):
    api.create_invoice(invoiceNumber="f" * 32)
    assert api.get(f"{INVOICES}/{'f' * 32}").status_code == 404
    api.headers["Zuora-Version"] = "2024-05-20"
    assert list(api.get(f"{INVOICES}/{'f' * 32}").json()) == ["error"]


def test_accounts_and_charges_have_the_same_ids_in_every_tenant(tenant):
    first, second = tenant(), tenant()
    for objects, number in (
        ("accounts", "accountnumber.EQ:A00000003"),
        ("product-rate-plan-charges", "productrateplanchargenumber.EQ:PRPC-00000002"),
    ):
        (found,) = first.query(objects, number)
        assert second.query(objects, number)[0]["id"] == found["id"]


def test_a_new_document_hides_from_reads_but_not_from_writes(tenant, clock):
    api = tenant(read_lag=10)
    invoice = api.create_invoice()
    items = [{"amount": 1, "skuName": "Goods"}]
    assert api.create_memo("Invoice", invoiceId=invoice["id"], items=items)["success"]
    clock.now += 9
    assert api.query("invoices") == api.query("debit-memo-items") == []
    assert api.read("/v1/debit-memos")["debitmemos"] == []
    assert api.get("/v1/invoices/INV00000001").status_code == 404
    assert len(api.query("accounts")) == 4
    clock.now += 1
    assert numbers(api.query("invoices")) == ["INV00000001"]
