"""Credentials, headers and the shapes of Zuora's errors."""

import ssl

import pytest
import trustme

from tests.support.samples import invoice_group, sequence_set
from tests.support.tenant import CLIENT, SECRET, refused, reply
from zconf import ZconfError
from zconf._zuora.hosts import is_production, require_trusted


@pytest.fixture(autouse=True)
def _one_set(project):
    project.write({"sequenceSets": [sequence_set("FR")]})


# These call the check itself, so that not even a broken one could reach another host.
@pytest.mark.parametrize(
    "url",
    [
        "https://example.test",
        "https://rest.zuora.com.example.test",
        "https://notzuora.com",
        "http://rest.zuora.com",
        "http://127.0.0.1.example.test",
    ],
)
def test_credentials_go_to_no_other_host(url):
    with pytest.raises(ZconfError, match="ZCONF_ALLOWED_HOSTS"):
        require_trusted(url, None)


def test_an_allowed_host_cannot_be_downgraded_to_plain_http(monkeypatch):
    monkeypatch.setenv("ZCONF_ALLOWED_HOSTS", "a.example.test, http://b.example.test")
    for url in ("https://rest.eu.zuora.com", "https://a.example.test", "http://b.example.test:81"):
        require_trusted(url, None)
    with pytest.raises(ZconfError):
        require_trusted("http://a.example.test", None)


def test_an_unlisted_host_counts_as_production():
    hosts = ("rest.zuora.com", "rest.new.zuora.com", "rest.test.zuora.com", "localhost")
    assert [is_production(f"https://{host}") for host in hosts] == [True, True, False, False]


def test_a_redirect_is_not_followed(project, tenant, new_tenant):
    other = new_tenant()
    moved = reply("", 307, {"Location": f"{other.url}/oauth/token"})
    tenant.on("POST", "/oauth/token", lambda *_: moved)
    assert "redirect" in project.errors("plan")
    assert other.calls == []


def test_https_checks_the_certificate_against_the_named_authority(
    project, new_tenant, monkeypatch, tmp_path
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    tenant = new_tenant(ssl_context=context)
    project.connect(tenant)
    assert "CERTIFICATE_VERIFY_FAILED" in project.errors("plan")
    assert tenant.calls == []

    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    assert project.apply().outcomes == {"FR": "created"}


def test_headers(project, tenant):
    entity = "11111111-2222-3333-4444-555555555555"
    project.connect(tenant, connection={"entityId": entity, "orgIds": ["a1", "b2"]})
    project.apply()
    token, *calls = tenant.calls
    assert "Authorization" not in token.headers
    assert [call.path for call in calls].count("/oauth/token") == 0
    for call in calls:
        assert call.headers["Zuora-Version"] == "2025-08-12"
        assert (call.headers["Zuora-Entity-Ids"], call.headers["Zuora-Org-Ids"]) == (
            entity,
            "a1,b2",
        )
        assert bool(call.key) == call.is_write


def test_a_pinned_tenant_id_refuses_any_other(project, tenant):
    project.connect(tenant, connection={"tenantId": "19"})
    errors = project.apply(code=1).err
    assert 'pinned to tenant "19"' in errors and tenant.emulator.tenant_id in errors
    assert tenant.writes == []


def test_the_tokens_scope_names_the_tenant_when_the_profile_is_forbidden(project, tenant):
    tenant.on("GET", "/settings/entity-profile-info", lambda *_: reply({"message": "No"}, 403))
    assert project.plan().json["tenant"]["tenantId"] == tenant.emulator.tenant_id


def test_missing_and_wrong_credentials(project, tenant, monkeypatch):
    monkeypatch.setenv("ZUORA_CLIENT_SECRET", "wrong-secret")
    assert "Signing in failed" in project.errors("plan")
    monkeypatch.delenv("ZUORA_CLIENT_SECRET")
    assert "ZUORA_CLIENT_SECRET is not set" in project.errors("plan")


def test_no_secret_is_printed_even_if_the_tenant_echoes_it(project, tenant):
    def echo(call, _forward):
        return refused(400, 50000020, f"{call.headers['Authorization']} {SECRET} {CLIENT}")

    tenant.on("POST", "/v1/sequence-sets", echo)
    outcome = project.apply("-v", code=1)
    token = tenant.writes[0].headers["Authorization"].split()[1]
    assert "Bearer [hidden] [hidden] [hidden]" in outcome.err
    assert not any(secret in outcome.out + outcome.err for secret in (token, SECRET, CLIENT))


@pytest.mark.parametrize(
    ("status", "body", "code"),
    [
        (200, {"success": False, "reasons": [{"code": 53100320, "message": "Why"}]}, "53100320"),
        (400, {"reasons": [{"code": "53100320", "message": "Why"}], "requestId": "r"}, "53100320"),
        (400, {"errorCode": "INVALID_USER_INPUT", "messages": ["Why"]}, "INVALID_USER_INPUT"),
        (200, {"Success": False, "Errors": [{"Code": "INVALID", "Message": "Why"}]}, "INVALID"),
        (400, {"code": "Bad", "message": "Why"}, "Bad"),
        (404, {"message": "Why"}, None),
    ],
)
def test_every_error_shape_is_read(project, tenant, status, body, code):
    project.write({"invoiceGroups": [invoice_group()]})
    tenant.on("POST", "/settings/invoice-groups", lambda *_: reply(body, status))
    (result,) = project.apply(code=1).json["results"]
    assert result["error"] == {"message": "Why", "code": code, "status": status}


def test_cutting_a_long_refusal_leaves_no_part_of_a_secret(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")]})
    message = "." * (1999 - len(SECRET)) + SECRET + " and more"
    tenant.on("GET", "/v1/sequence-sets", lambda *_: refused(400, 50000020, message))
    assert SECRET[:-2] not in project.errors("plan")
