"""What the machine brings along: proxies, clocks, checkouts and permissions."""

import os
import subprocess
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from tests.support.samples import sequence_set
from tests.support.tenant import refused, reply
from zconf import ZconfError
from zconf._zuora.proxies import proxy_for
from zconf._zuora.throttle import requested_wait
from zconf._zuora.wire import Wire


@pytest.fixture(autouse=True)
def _one_set(project):
    project.write({"sequenceSets": [sequence_set("FR")]})


class TestProxies:
    @pytest.fixture
    def proxy(self, new_tenant):
        """A server on loopback that records what reaches it, and passes nothing on."""
        proxy = new_tenant()
        proxy.interceptors.append(lambda *_: reply({"message": "Stopped at the proxy"}, 403))
        return proxy

    @pytest.mark.parametrize(
        "variables",
        [
            {"NO_PROXY": "fd00::/8"},
            {"NO_PROXY": "[::1]:x, *.a b,:,/,http://["},
            {"ALL_PROXY": "socks5://{proxy}"},
            {"all_proxy": "socks://{proxy}", "no_proxy": "127.0.0.1"},
            {"HTTPS_PROXY": "ftp://{proxy}"},
            {"HTTP_PROXY": "{proxy}", "NO_PROXY": "fd00::/8,127.0.0.0/8"},
        ],
    )
    def test_one_for_other_hosts_stops_nothing(
        self, project, tenant, proxy, monkeypatch, variables
    ):
        for name, value in variables.items():
            monkeypatch.setenv(name, value.format(proxy=proxy.url.removeprefix("http://")))
        assert project.plan().actions == {"FR": "create"}
        assert proxy.calls == []

    def test_the_one_for_the_host_is_used(self, project, tenant, proxy, monkeypatch):
        monkeypatch.setenv("HTTP_PROXY", proxy.url)
        monkeypatch.setenv("ALL_PROXY", proxy.url.replace("http", "socks5"))
        monkeypatch.setenv("NO_PROXY", "fd00::/8")
        assert "Stopped at the proxy" in project.errors("plan")
        assert tenant.calls == []

    # The rest make the choice alone, and open no connection.
    @pytest.mark.parametrize(
        ("host", "exempt", "is_direct"),
        [
            ("a.example.test", "*", True),
            ("a.example.test", "b.test, EXAMPLE.test", True),
            ("a.example.test", ".example.test", True),
            ("a.example.test", "*.example.test", True),
            ("a.example.test", "https://a.example.test", True),
            ("a.example.test", "a.example.test:443", True),
            ("a.example.test", "a.example.test:80", False),
            ("a.example.test", "http://a.example.test", False),
            ("a.example.test", "ample.test,fd00::/8,.,", False),
            ("[fd00::1]", "fd00::/8", True),
            ("[fd00::1]:8443", "[fd00::1]:8443", True),
            ("[fd00::1]", "fd00:0::1", True),
            ("[fe00::1]", "fd00::/8,192.0.2.0/24", False),
            ("192.0.2.7", "192.0.2.1/24", True),
            ("192.0.2.7", "2.7", False),
        ],
    )
    def test_no_proxy(self, proxy, monkeypatch, host, exempt, is_direct):
        monkeypatch.setenv("HTTPS_PROXY", proxy.url)
        monkeypatch.setenv("NO_PROXY", exempt)
        chosen = proxy_for(f"https://{host}")
        assert chosen == (None if is_direct else ("HTTPS_PROXY", proxy.url))

    def test_an_unusable_one_is_named_without_its_password(self, proxy, monkeypatch):
        monkeypatch.setenv("ALL_PROXY", proxy.url.replace("http://", "socks4://me:hunter2@"))
        with pytest.raises(ZconfError, match="ALL_PROXY names a proxy") as caught:
            Wire("https://a.example.test")
        assert "hunter2" not in str(caught.value)


class TestRetryAfter:
    def test_a_date_is_waited_for_by_the_servers_clock(self, project, tenant, time):
        def busy(*_):
            later = format_datetime(datetime.now(UTC) + timedelta(seconds=200), usegmt=True)
            return refused(429, 50000070, "Slow down", {"Retry-After": later})

        tenant.on("POST", "/v1/sequence-sets", busy, times=1)
        outcome = project.apply()
        assert outcome.outcomes == {"FR": "created"} and "Waiting" in outcome.err
        assert 170 < time.elapsed < 202

    @pytest.mark.parametrize(
        ("text", "seconds"),
        [
            ("Fri, 15 Jan 2027 08:00:30 GMT", 30),
            ("Friday, 15-Jan-27 08:00:30 GMT", 30),
            ("Fri Jan 15 08:00:30 2027", 30),
            ("Fri, 15 Jan 2027 07:00:00 GMT", None),
            ("Fri, 99 Jan 2027 08:00:30 GMT", None),
            ("soon", None),
        ],
    )
    def test_each_form_of_date(self, text, seconds):
        now = datetime(2027, 1, 15, 8, tzinfo=UTC)
        assert requested_wait({"retry-after": text}, now) == seconds


@pytest.mark.parametrize("obstacle", ["another owner", "no git"])
@pytest.mark.parametrize("layout", ["branch", "packed", "detached", "worktree"])
def test_the_commit_is_recorded_where_git_will_not_say(project, monkeypatch, obstacle, layout):
    def git(*arguments):
        author = ["-c", "user.name=t", "-c", "user.email=t@example.test"]
        return subprocess.check_output(["git", *author, *arguments], text=True).strip()

    git("init", "-q")
    git("add", ".")
    git("commit", "-q", "-m", "Start")
    if layout == "packed":
        git("pack-refs", "--all")
    elif layout == "detached":
        git("checkout", "-q", "--detach")
    elif layout == "worktree":
        git("worktree", "add", "-q", "../other")
        monkeypatch.chdir("../other")
        git("commit", "-q", "--allow-empty", "-m", "More")
    commit = git("rev-parse", "HEAD")
    if obstacle == "no git":
        monkeypatch.setenv("PATH", "")
    else:
        monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
        monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
        monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    assert project.apply().json["gitCommit"] == commit


def test_a_checkout_with_no_commit_records_none(project):
    subprocess.run(["git", "init", "-q"], check=True)
    assert project.apply().json["gitCommit"] is None


def test_a_read_only_local_database_says_so_at_once(project, time):
    project.plan()
    path = project.path(".zconf/dev.db")
    content = bytearray(path.read_bytes())
    content[18] = 3  # makes SQLite open it read-only; permissions would not stop root
    path.write_bytes(content)
    errors = project.errors("plan")
    assert "dev.db is read-only" in errors and "later" not in errors
    assert (time.elapsed, path.read_bytes()) == (0, content)
