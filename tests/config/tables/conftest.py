import textwrap

import pytest

from zconf._config.declarations import load_declarations
from zconf._config.environment import open_environment


class Tables:
    """One table in the environment `dev`. Unless told otherwise, of invoices for one account."""

    def __init__(self, project):
        self.project = project

    def write(self, content, file="t.csv", kind="invoices", **entry):
        if kind == "invoices":
            usual = {"chargeName": "Balance", "serviceStartDate": "2027-01-01"}
            usual |= {"accountNumber": "A00000001", "invoiceDate": "2027-01-05"}
            entry["defaults"] = usual | entry.get("defaults", {})
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        self.project.write(content, file)
        self.project.write({"tables": [{"kind": kind, "file": file, **entry}]})

    def read(self, content, file="t.csv", kind="invoices", **entry):
        self.write(content, file, kind, **entry)
        declarations = load_declarations(open_environment(self.project.path(""), {}))
        self.warnings = [str(each) for each in declarations.warnings]
        return {name: each.value for name, each in declarations.by_kind[kind].items()}

    def amounts(self, *arguments, **entry):
        invoices = self.read(*arguments, **entry)
        return {x: [str(y["amount"]) for y in invoices[x]["invoiceItems"]] for x in invoices}

    def refusal(self, *arguments, **entry):
        self.write(*arguments, **entry)
        return self.project.errors()


@pytest.fixture
def tables(project):
    project.connect(None, allowDocuments=True)
    return Tables(project)
