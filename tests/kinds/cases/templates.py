from tests.kinds.cases import Case

_FILES = {"templates/a.html": "<h1>Facture</h1>\n", "templates/b.html": "<h1>Avoir</h1>\r\n"}
_TEMPLATE = Case(
    {"name": "France", "file": "templates/a.html"}, {"file": "templates/b.html"}, files=_FILES
)

CASES = {
    "invoiceTemplates": _TEMPLATE,
    "creditMemoTemplates": _TEMPLATE,
    "debitMemoTemplates": _TEMPLATE,
    "summaryStatementTemplates": _TEMPLATE,
    "quoteTemplates": _TEMPLATE._replace(change=None),
    "reusableBlocks": Case(
        {"name": "Footer", "category": "Footers", "tags": ["legal"], "content": "Thank you"},
        {"content": {"file": "templates/b.html"}},
        files=_FILES,
    ),
}
