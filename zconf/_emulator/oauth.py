"""Client-credentials tokens, kept in the database so that every process honours them."""

import secrets
import uuid

from flask import Request

from .behaviour import Behaviour
from .errors import GatewayRefusal, Refusal, bad_request
from .exact_json import Document
from .headers import entity_id_of
from .store import Store, derived_id

_FORGET_AFTER_SECONDS = 24 * 3600


def user_id(tenant_id: str) -> str:
    return derived_id(tenant_id, "user")


def own_entity_id(tenant_id: str) -> str:
    return str(uuid.UUID(derived_id(tenant_id, "entity")))


def check_credentials(request: Request, behaviour: Behaviour) -> None:
    if request.mimetype != "application/x-www-form-urlencoded":
        raise bad_request("A token request must be form-encoded.")
    if request.form.get("grant_type") != "client_credentials":
        raise bad_request("grant_type must be client_credentials.")
    given = request.form.get("client_id"), request.form.get("client_secret")
    if given != (behaviour.client_id, behaviour.client_secret):
        raise GatewayRefusal(401, "Invalid client id or secret")


def issue_token(store: Store, request: Request, behaviour: Behaviour) -> Document:
    tenant_id = store.tenant_id
    entity_id = entity_id_of(request, hyphenated=True) or own_entity_id(tenant_id)
    token = secrets.token_hex(16)
    store.sql.execute("DELETE FROM tokens WHERE expires < ?", (store.now - _FORGET_AFTER_SECONDS,))
    store.sql.execute(
        "INSERT INTO tokens VALUES (?, ?)", (token, store.now + behaviour.token_lifetime)
    )
    return {
        "access_token": token,
        "token_type": "bearer",
        "expires_in": behaviour.token_lifetime,
        "scope": f"user.{user_id(tenant_id)} entity.{entity_id} tenant.{tenant_id}",
        "jti": secrets.token_hex(16),
    }


def authenticate(store: Store, request: Request) -> None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    row = store.sql.execute("SELECT expires FROM tokens WHERE token = ?", (token,)).fetchone()
    known = row is not None and scheme.lower() == "bearer"
    if known and store.now < row[0]:
        return
    # Zuora documents two shapes of 401 and not when each is used, so a client meets both here.
    if known and request.path.startswith("/v1/"):
        raise Refusal(401, 90000011, "The access token has expired.")
    raise GatewayRefusal(401, "Authentication error")
