"""A user's repository, and the command line run in it."""

import io
import json
import subprocess
import sys
import textwrap
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import simplejson

from zconf._cli.main import run

REPOSITORY = Path(__file__).parents[2]
ZCONF = Path(sys.executable).with_name("zconf")


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def actions(self):
        return {each["name"]: each["action"] for each in self.json["changes"]}

    @property
    def outcomes(self):
        return {each["name"]: each["outcome"] for each in self.json["results"]}

    def expect(self, code):
        assert self.code == code, f"exit code {self.code}\n{self.out}\n{self.err}"
        assert "Traceback" not in self.err and "zconf has a fault" not in self.err, self.err
        return self


class Project:
    """Its methods assume that it is the current folder."""

    def __init__(self, root):
        self.root = root

    def path(self, name, env="dev"):
        return self.root / "environments" / env / name

    def write(self, content, name="main.yaml", env="dev"):
        """Text is dedented, bytes are kept, and anything else is saved as JSON."""
        path = self.path(name, env)
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, str | bytes):
            content = simplejson.dumps(content, indent=1)
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        path.write_bytes(content)
        return path

    def read(self, name="main.yaml", env="dev"):
        return self.path(name, env).read_text(encoding="utf-8")

    def files(self):
        found = (path for path in self.root.rglob("*") if ".zconf" not in path.parts)
        return {path: path.read_bytes() for path in found if path.is_file()}

    def connect(self, tenant, env="dev", connection=None, **settings):
        where = {"url": tenant.url} if tenant else {"local": f".zconf/{env}.db"}
        self.write({"tenant": where | (connection or {}), **settings}, "environment.yaml", env)

    def run(self, *arguments, code=0):
        """In this process, which is quick. Fails unless the exit code is `code`."""
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            returned = run([str(each) for each in arguments])
        outcome = Outcome(returned, out.getvalue(), err.getvalue())
        return outcome.expect(returned if code is None else code)

    def start(self, *arguments, **options):
        """The installed command, as a process of its own."""
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        options = {"cwd": self.root, "encoding": "utf-8", **pipes, **options}
        return subprocess.Popen([ZCONF, *map(str, arguments)], **options)

    def execute(self, *arguments, code=0, **options):
        return finished(self.start(*arguments, **options)).expect(code)

    def plan(self, *arguments, code=0):
        return self.run("plan", "--format", "json", *arguments, code=code)

    def apply(self, *arguments, code=0):
        return self.run("apply", "--auto-approve", "--format", "json", *arguments, code=code)

    def errors(self, command="validate", *arguments):
        return self.run(command, *arguments, code=1).err

    def assert_in_sync(self, *arguments):
        assert self.plan(*arguments).actions == {}


def finished(process):
    out, err = process.communicate(timeout=120)
    return Outcome(process.returncode, out or "", err or "")
