import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from zconf._emulator import Emulator, EmulatorError

CREATE_A_TERM = """
from werkzeug.test import Client

def stall():
    print("writing")
    time.sleep(60)

behaviour = Behaviour(before_write=stall if sys.argv[2] == "Stalled" else None)
emulator = Emulator(Path(sys.argv[1]), behaviour=behaviour, clock=lambda: float(sys.argv[3]))
client = Client(emulator)
form = dict(client_id=CLIENT_ID, client_secret=CLIENT_SECRET, grant_type="client_credentials")
token = client.post("/oauth/token", data=form).json["access_token"]
headers = {"Authorization": f"Bearer {token}", "Idempotency-Key": sys.argv[2]}
client.post("/settings/payment-terms", json={"name": sys.argv[2]}, headers=headers)
print(emulator.tenant_id)
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my tenants" / "dév.db"


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute(statement)


def test_a_file_keeps_its_tenant_objects_and_tokens(tenant, path):
    first = tenant(path, tenant_id="19")
    first.post_sets("FR")
    second = tenant(path, tenant_id="20")
    second.headers["Authorization"] = first.headers["Authorization"]
    assert second.emulator.tenant_id == "19"
    assert second.read("/v1/sequence-sets", name="FR")["sequenceSets"]


def test_a_deleted_seed_stays_deleted(tenant, path):
    api = tenant(path)
    api.ok("DELETE", f"/settings/payment-terms/{api.emulator.objects('payment-terms')[2]['id']}")
    assert tenant(path).names("payment-terms") == ["Due Upon Receipt", "Net 30"]


def test_seeds_that_an_older_file_lacks_are_added(tenant, path):
    Emulator(path).close()
    execute(path, "DELETE FROM keys WHERE type = 'accounts'")
    execute(path, "DELETE FROM objects WHERE type = 'accounts'")
    execute(path, "UPDATE notes SET value = replace(value, 'accounts\",\"product', 'product')")
    assert len(tenant(path).query("accounts")) == 4


def test_a_released_file_keeps_every_row_and_gains_the_settings(tenant, tmp_path, pytestconfig):
    path = tmp_path / "old.db"
    with closing(sqlite3.connect(path)) as sql:
        sql.executescript((pytestconfig.rootpath / "tests/formats/1/tenant.sql").read_text())
        rows = set(sql.execute("SELECT * FROM objects"))
        api = tenant(path)
        changed = rows - set(sql.execute("SELECT * FROM objects"))
    # The seeded charges gain fields, and move into the plan of the product that has their SKU.
    charges = {each["id"]: each for each in api.emulator.objects("product-rate-plan-charges")}
    for _, _, id, _, body in changed:
        kept = json.loads(body)
        del kept["productRatePlanId"]
        assert kept.items() <= charges[id].items()
    assert tenant(path).names("invoice-templates") == ["System Default Template"]
    assert api.read("/settings/tax-engines")["taxEngines"][0]["name"] == "Zuora Tax"


def test_reading_the_profile_of_a_seeded_file_loads_no_other_area(python, path):
    Emulator(path).close()
    script = "Emulator(Path(sys.argv[1])); from zconf._emulator.routing import match\n"
    script += "match('GET', '/settings/entity-profile-info'); print(*sys.modules)"
    with python(script, path) as process:
        loaded = {name.rpartition("settings.")[2] for name in process.stdout.read().split()}
    assert loaded & {"entity_profile", "registry", "templates"} == {"entity_profile"}


def scramble(path):
    data = path.read_bytes()
    path.write_bytes(data[:8192] + b"\xff" * 4096 + data[12288:])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: execute(path, "PRAGMA user_version = 2"), "newer.*Upgrade"),
        (lambda path: execute(path, "PRAGMA application_id = 0"), "another program"),
        (lambda path: execute(path, "DROP TABLE keys"), "damaged.*delete"),
        (lambda path: path.write_text("version: 1\n" * 100), "not a database"),
        (lambda path: path.write_text("\n"), "not a database"),
        (lambda path: path.write_bytes(path.read_bytes()[:10_000]), "damaged"),
        (scramble, "damaged"),
    ],
)
def test_an_unusable_file_is_explained_and_left_alone(path, spoil, cause):
    Emulator(path).close()
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(EmulatorError, match=f"dév.db .*{cause}"):
        Emulator(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_folder_is_not_a_database(tmp_path):
    with pytest.raises(EmulatorError, match="cannot be opened"):
        Emulator(tmp_path)


def test_threads_never_share_a_number(api):
    with ThreadPoolExecutor(16) as pool:
        numbers = set(pool.map(lambda _: api.create_invoice()["invoiceNumber"], range(64)))
    assert numbers == {f"INV{n:08}" for n in range(1, 65)}


def test_processes_that_create_a_file_at_once_share_one_tenant(python, tenant, path, clock):
    with ExitStack() as stack:
        runs = [stack.enter_context(python(CREATE_A_TERM, path, n, clock.now)) for n in "ABCD"]
        tenant_ids = {run.communicate(timeout=60)[0].strip() for run in runs}
    api = tenant(path)
    assert tenant_ids == {api.emulator.tenant_id}
    assert sorted(api.names("payment-terms")[3:]) == list("ABCD")


def test_a_killed_process_does_not_keep_its_key(python, tenant, path, clock):
    api = tenant(path)
    request = {"json": {"name": "Stalled"}, "headers": {"Idempotency-Key": "Stalled"}}
    with python(CREATE_A_TERM, path, "Stalled", clock.now) as process:
        assert process.stdout.readline() == "writing\n"
        assert api.post("/settings/payment-terms", **request).status_code == 409
    assert api.post("/settings/payment-terms", **request).status_code == 200
