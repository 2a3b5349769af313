"""Tenants that differ from a new one: entities, time zones, roles, names and account numbers."""

import zoneinfo
from datetime import datetime

import pytest

from tests.support.samples import invoice, invoice_group, invoice_memo, schedule, sequence_set
from tests.support.tenant import refused, reply
from zconf._emulator.documents.tables import ACCOUNTS, INVOICES

PROFILE = "/settings/entity-profile-info"
SETS = "/v1/sequence-sets"
ENTITY = "11e643f4-a3ee-4bad-b061-0025904c756d"


class TestEntity:
    @pytest.mark.parametrize("written", [ENTITY, ENTITY.replace("-", "")])
    def test_the_token_is_asked_for_with_hyphens(self, project, tenant, written):
        project.connect(tenant, connection={"entityId": written})
        project.write({"sequenceSets": [sequence_set("FR")]})
        assert project.apply().outcomes == {"FR": "created"}
        token, *others = (call.headers["Zuora-Entity-Ids"] for call in tenant.calls)
        assert (token, set(others)) == (ENTITY, {written})

    def test_a_name_for_an_id_does_not_blame_the_secret(self, project, tenant):
        project.connect(tenant, connection={"entityId": "Global"})
        errors = project.errors("doctor")
        assert "tenant.entityId" in errors and "secret" not in errors

    @pytest.mark.parametrize(
        ("status", "blamed"), [(401, "secret"), (403, "tenant.entityId"), (404, "tenant.url")]
    )
    def test_a_refused_sign_in_names_its_likely_cause(self, project, tenant, status, blamed):
        project.connect(tenant, connection={"entityId": ENTITY})
        tenant.on("POST", "/oauth/token", lambda *_: reply({"message": "No"}, status))
        errors = project.errors("doctor")
        assert blamed in errors and ("secret" in errors) == (status == 401)


class TestToday:
    @pytest.fixture
    def today(self, project, tenant, time):
        """The day that a plan takes for today, at a moment in UTC, under a `timeZone`."""

        def find(zone, moment):
            time.start = time.now = datetime.fromisoformat(f"{moment}Z").timestamp()
            project.connect(tenant, allowDocuments=True)
            tenant.rewrite("GET", PROFILE, lambda profile: profile | {"timeZone": zone})
            days = [f"{moment[:8]}{day}" for day in (13, 14, 15, 16)]
            schedules = [schedule(f"S{day[-2:]}", startDate=day) for day in days]
            project.write({"paymentSchedules": schedules})
            outcome = project.plan()
            said = outcome.out + outcome.err
            return next(int(x[-2:]) for x in days if f"{x}, which is past" not in said), said

        return find

    @pytest.mark.parametrize(
        ("zone", "moment", "day"),
        [
            ("America/Los_Angeles", "2027-01-15T07:59", 14),
            ("America/Los_Angeles", "2027-01-15T08:00", 15),
            ("America/Los_Angeles", "2027-07-15T07:00", 15),
            ("Pacific/Auckland", "2027-01-15T11:00", 16),
            ("America/Argentina/Buenos_Aires", "2027-01-15T02:00", 14),
            ("America/Port-au-Prince", "2027-01-15T02:00", 14),
            ("Japan", "2027-01-15T15:00", 16),
            ("Etc/GMT+12", "2027-01-15T11:00", 14),  # this name's sign is the other way round
            ("(GMT-05:00) America/New_York (Eastern Standard Time)", "2027-07-15T04:30", 15),
            ("(GMT-05:00) America/New_York (Eastern Standard Time)", "2027-01-15T04:30", 14),
            ("Europe, Paris (GMT+01:00)", "2027-07-15T22:30", 16),
            ("(GMT-08:00) America/Los Angeles", "2027-07-15T07:30", 15),
            ("(GMT+09:00) Osaka, Sapporo", "2027-01-15T15:00", 16),
            ("PST", "2027-07-15T06:59", 14),
            ("GMT+05:30", "2027-01-15T18:30", 16),
            ("GMT+05:30", "2027-01-15T18:29", 15),
            ("UTC-8", "2027-01-15T07:00", 14),
            ("-0330", "2027-01-15T03:15", 14),
            ("GMT", "2027-01-15T00:00", 15),
            (None, "2027-01-15T00:00", 15),
            ("", "2027-01-15T23:59", 15),
        ],
    )
    def test_it_is_the_tenants(self, today, zone, moment, day):
        found, said = today(zone, moment)
        assert found == day and "time zone" not in said

    @pytest.mark.parametrize("zone", ["Mars/Olympus", "America", "../UTC", "GMT+99", 7, "\0"])
    def test_an_unknown_zone_is_announced(self, today, zone):
        found, said = today(zone, "2027-01-15T00:00")
        assert found == 15 and said.count("time zone") == 1

    def test_a_machine_needs_no_zone_files(self, today):
        zoneinfo.reset_tzpath([])
        zoneinfo.ZoneInfo.clear_cache()
        try:
            assert today("America/Los_Angeles", "2027-01-15T07:59")[0] == 14
        finally:
            zoneinfo.reset_tzpath()

    @pytest.mark.parametrize(
        ("zone", "hours", "code"), [("Pacific/Auckland", 4, 0), ("Pacific/Honolulu", 24, 1)]
    )
    def test_an_undated_memo_is_dated_there(self, project, new_tenant, time, zone, hours, code):
        time.advance(hours * 3600)
        tenant = new_tenant(time_zone=zone)
        project.connect(tenant, allowDocuments=True)
        memo = invoice_memo("m", "I1", effectiveDate=None)
        project.write({"invoices": [invoice("I1", invoiceDate="2027-01-16")], "debitMemos": [memo]})
        outcome = project.apply(code=code)
        if code:
            assert "today, 2027-01-15" in outcome.err and tenant.writes == []
        else:
            assert tenant.names("debit-memos", "memoDate") == ["2027-01-16"]


class TestReadOnlyClient:
    @pytest.fixture
    def tenant(self, project, new_tenant):
        tenant = new_tenant(read_only=True)
        project.connect(tenant)
        project.write({"invoiceGroups": [invoice_group("G", "CostCenter__c")], "billingRules": {}})
        return tenant

    def test_it_reads_settings_one_by_one(self, project, tenant):
        assert project.plan().actions == {"G": "create"}
        assert [x.status for x in tenant.calls if x.path.endswith("batch-requests")] == [403]
        kinds = project.run("doctor", "--format", "json").json["kinds"]
        assert {each["status"] for each in kinds} == {"supported"}

    def test_it_cannot_apply(self, project, tenant):
        assert "403" in project.apply(code=1).err
        assert tenant.objects("invoice-groups") == []

    @pytest.mark.parametrize(
        "answer", [refused(403, 50000010, "No"), reply("", 502), reply(""), reply({})]
    )
    def test_a_failed_get_is_no_empty_list(self, project, tenant, answer):
        tenant.on("GET", "/settings/invoice-groups", lambda *_: answer)
        assert "/settings/invoice-groups" in project.errors("plan")


class TestRenamedDefault:
    @pytest.fixture(autouse=True)
    def _renamed(self, tenant):
        tenant.by_hand("PUT", f"{SETS}/{tenant.named('DEFAULT')['id']}", {"name": "MAIN"})

    def test_sets_are_planned_applied_and_exported(self, project, tenant):
        project.write({"sequenceSets": [sequence_set("FR")]})
        outcome = project.apply()
        assert (outcome.outcomes, outcome.json["warnings"]) == ({"FR": "created"}, [])
        project.run("export", "--only", "sequenceSets")
        project.assert_in_sync()
        assert project.plan().json["unmanaged"] == []

    def test_memo_prefixes_are_still_required(self, project):
        project.write({"sequenceSets": [sequence_set("FR", creditMemo=None, debitMemo=None)]})
        assert "which this tenant needs" in project.errors("plan")

    def test_a_declared_default_is_not_created_beside_it(self, project, tenant):
        project.write({"sequenceSets": [sequence_set("DEFAULT", invoice={"prefix": "INV"})]})
        errors = project.apply(code=1).err
        assert "renamed" in errors and '"MAIN"' in errors
        assert tenant.writes == []

    @pytest.mark.parametrize(("status", "code"), [(404, 0), (403, 1), (500, 1)])
    def test_only_a_clear_no_shows_that_it_is_gone(self, project, tenant, status, code):
        answer = refused(status, {404: 50000040, 403: 50000010, 500: 50000060}[status], "No")
        tenant.on("GET", SETS, lambda call, _: answer if "name" in call.query else None)
        project.write({"sequenceSets": [sequence_set("FR")]})
        project.plan(code=code)


def test_a_listing_that_leaves_out_default_is_not_taken_for_a_rename(project, tenant):
    tenant.add_sets(sequence_set("FR"), sequence_set("DE"))
    partial = reply({"sequenceSets": [tenant.named("DE")], "success": True})
    tenant.on("GET", SETS, lambda call, _: None if "name" in call.query else partial)
    project.write({"sequenceSets": [sequence_set("FR")]})
    assert "DEFAULT" in project.apply(code=1).err
    assert tenant.writes == []


class TestAwkwardNumbers:
    @pytest.fixture(autouse=True)
    def _documents(self, project, tenant):
        project.connect(tenant, allowDocuments=True)

    def renumber(self, tenant, table, field, numbers):
        with tenant.emulator._tenant.transaction(write=True) as store:
            for row, number in zip(store.scan(table), numbers, strict=False):
                store.update(table, row | {field: number})

    @pytest.mark.parametrize("on_quotes", ["matches", "strips", "refuses"])
    @pytest.mark.parametrize(
        "number", ["null", "NULL", "Smiths'", "'007", 'The "A" team', "a,b", "[x]", "a\\b", "A & B"]
    )
    def test_the_account_is_found(self, project, tenant, number, on_quotes):
        def filtering(call, _forward):
            if on_quotes != "matches" and set("'\"\\") & set(
                "".join(call.query.get("filter[]", ""))
            ):
                return reply({"data": []}) if on_quotes == "strips" else refused(400, 50000027, "?")
            return None

        tenant.on("GET", "/object-query/accounts", filtering)
        self.renumber(tenant, ACCOUNTS, "accountNumber", [number, "nullable", "Smiths"])
        invoices = [
            invoice(None, key="k", accountNumber=number),
            invoice("I1", accountNumber=number),
        ]
        project.write({"invoices": [*invoices, invoice("I2", accountNumber="A00000004")]})
        assert set(project.apply().outcomes.values()) == {"created"}
        project.assert_in_sync()
        owners = [each[-1] for each in tenant.names("invoices", "accountId")]
        assert owners == ["1", "1", "4"]

    @pytest.mark.parametrize("number", ["null", "Smiths'", "a/b'"])
    def test_a_missing_account_is_not_taken_for_a_similar_one(self, project, tenant, number):
        self.renumber(tenant, ACCOUNTS, "accountNumber", ["nullable", "Smiths"])
        project.write({"invoices": [invoice("I1", accountNumber=number)]})
        assert "The tenant has no account" in project.errors("plan")

    def test_a_memo_finds_the_invoice_numbered_null(self, project, tenant):
        project.write({"invoices": [invoice("I1")]})
        project.apply()
        self.renumber(tenant, INVOICES, "invoiceNumber", ["null"])
        project.write({"debitMemos": [invoice_memo("m", "null")]})
        assert project.apply().outcomes == {"m": "created"}
        project.assert_in_sync()
