"""The customer accounts that every local tenant has, under the same ids."""

from ..calls import Call, Route
from ..errors import Category, refuse
from ..exact_json import Document
from ..records import SEEDED_AT
from ..sequence_sets import default_id
from ..store import Store
from .tables import ACCOUNTS

_CUSTOMERS = {
    "Alder Supply": "USD",
    "Bouleau SARL": "EUR",
    "Keyaki Trading": "JPY",
    "Rowan & Sons": "GBP",
}


def seed(store: Store) -> None:
    for index, (name, currency) in enumerate(_CUSTOMERS.items(), 1):
        account = {
            "id": f"{'a' * 24}{index:08}",
            "accountNumber": f"A{index:08}",
            "name": name,
            "currency": currency,
            "status": "Active",
            "autoPay": False,
            "batch": "Batch1",
            "billCycleDay": 1,
            "paymentTerm": "Net 30",
            "sequenceSetId": default_id(store),
            "createdDate": SEEDED_AT,
            "updatedDate": SEEDED_AT,
        }
        store.add(ACCOUNTS, account)


def account_of(call: Call, request: Document) -> Document:
    """The account that a request names by `accountId`, `accountNumber` or both."""
    named = []
    if "accountId" in request:
        named.append(("accountId", call.store.get(ACCOUNTS, request["accountId"])))
    if "accountNumber" in request:
        found = call.store.find(ACCOUNTS, "accountNumber", request["accountNumber"])
        named.append(("accountNumber", found[0] if found else None))
    accounts = []
    for field, account in named:
        if account is None:
            raise refuse(Category.INVALID_VALUE, f"No account has the {field} {request[field]}.")
        accounts.append(account)
    if not accounts:
        raise refuse(Category.MISSING_FIELD, "'accountId' or 'accountNumber' is required.")
    if accounts[0] != accounts[-1]:
        raise refuse(Category.INVALID_VALUE, "'accountId' and 'accountNumber' name two accounts.")
    return accounts[0]


def _get(call: Call, key: str) -> Document:
    account = call.existing(ACCOUNTS, key, "accountNumber")
    basic = ("id", "accountNumber", "name", "status", "batch", "sequenceSetId")
    billing = ("currency", "paymentTerm", "billCycleDay", "autoPay")
    return {
        "basicInfo": {field: account[field] for field in basic},
        "billingAndPayment": {field: account[field] for field in billing},
        "success": True,
    }


ROUTES = (Route("GET", "/v1/accounts/<key>", _get),)
