import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

import httpx
import pytest

from zconf._emulator import CLIENT_ID, CLIENT_SECRET, Behaviour, Emulator

CREDENTIALS = {
    "client_id": CLIENT_ID,
    "client_secret": CLIENT_SECRET,
    "grant_type": "client_credentials",
}


@dataclass
class Clock:
    now: float = 1_800_000_000  # 2027-01-15 08:00 UTC

    def __call__(self):
        return self.now


class Api(httpx.Client):
    """A signed-in client of one emulator, with shorthands for the usual requests."""

    def __init__(self, emulator):
        transport = httpx.WSGITransport(emulator)
        super().__init__(transport=transport, base_url="http://emulator", trust_env=False)
        self.emulator = emulator
        self.headers["Zuora-Version"] = "2025-08-12"
        self.sign_in()

    def token_reply(self, headers=None, **changes):
        return self.post("/oauth/token", data=CREDENTIALS | changes, headers=headers)

    def sign_in(self):
        self.headers["Authorization"] = f"Bearer {self.token_reply().json()['access_token']}"

    def ok(self, method, url, body=None, **options):
        reply = self.request(method, url, json=body, **options)
        assert reply.status_code == 200, reply.text
        return reply.json(parse_float=Decimal) if reply.content else None

    def read(self, url, **params):
        return self.ok("GET", url, params=params or None)

    def refusal(self, method, url, body=None, status=400, **options):
        """The message of a failed call, in v1's shape or that of the Settings API."""
        reply = self.request(method, url, json=body, **options)
        assert reply.status_code == status, reply.text
        error = reply.json()
        return error["messages"][0] if "messages" in error else error["reasons"][0]["message"]

    def query(self, objects, *filters, **params):
        return self.read(f"/object-query/{objects}", **{"filter[]": filters}, **params)["data"]

    def names(self, objects):
        return [each["name"] for each in self.emulator.objects(objects)]

    @staticmethod
    def sequence_set(name, **changes):
        kinds = {"invoice": "I", "creditMemo": "C", "debitMemo": "D"}
        numbering = {kind: {"prefix": f"{name}{x}", "startNumber": 1} for kind, x in kinds.items()}
        return {"name": name, **numbering, **changes}

    def post_sets(self, *sets, key=None):
        sets = [self.sequence_set(each) if isinstance(each, str) else each for each in sets]
        headers = {"Idempotency-Key": key} if key else {}
        return self.post("/v1/sequence-sets", json={"sequenceSets": sets}, headers=headers)

    @staticmethod
    def item(**changes):
        return {"amount": 100, "chargeName": "Goods", "serviceStartDate": "2027-01-01", **changes}

    def invoice(self, *items, **changes):
        return {
            "accountNumber": "A00000001",
            "invoiceDate": "2027-01-01",
            "invoiceItems": list(items) or [self.item()],
            "status": "Posted",
            **changes,
        }

    def create_invoices(self, *invoices):
        return self.ok("POST", "/v1/invoices/batch", {"invoices": invoices})["invoices"]

    def create_invoice(self, *items, **changes):
        (result,) = self.create_invoices(self.invoice(*items, **changes))
        return result

    def create_memo(self, source_type, **memo):
        body = {"sourceType": source_type, "memos": [memo]}
        return self.ok("POST", "/v1/debit-memos/bulk", body)["memos"][0]


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def tenant(clock):
    """Makes a client of a new emulator; keywords are those of Behaviour."""
    made = []

    def make(database=None, tenant_id=None, **behaviour):
        made.append(
            Emulator(database, behaviour=Behaviour(**behaviour), clock=clock, tenant_id=tenant_id)
        )
        return Api(made[-1])

    yield make
    for emulator in made:
        emulator.close()


@pytest.fixture
def api(tenant):
    return tenant()


@pytest.fixture(scope="session")
def python(pytestconfig):
    """Runs a script in a process of its own, with the emulator's public names imported."""

    @contextmanager
    def run(script, *arguments):
        prelude = "import sys, time; from pathlib import Path; from zconf._emulator import *\n"
        command = [sys.executable, "-u", "-c", prelude + script, *map(str, arguments)]
        with subprocess.Popen(
            command, cwd=pytestconfig.rootpath, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    return run
