"""The templates of invoices, memos, summary statements and quotes."""

import base64
from dataclasses import dataclass, replace
from typing import Any

from ..behaviour import INVOICE_SETTLEMENT
from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document, dumps
from ..records import moment
from ..schema import BOOLEAN, TEXT, Schema, one_of, text
from .collection import Collection
from .setting import Operation

_FILE = "base64EncodedTemplateFileContent"
_DEFAULT = "defaultTemplate"
_SUMMARY = {"name": text(255, 1), _DEFAULT: BOOLEAN, _FILE: {**TEXT, "minLength": 1}}
_FORMAT = {"templateFormat": one_of("WORD", "HTML")}
_FILE_NAME = {"templateFileName": TEXT}
_NUMBER = {"templateNumber": text(255, 1)}
_CHANGEABLE = {**_SUMMARY, **_FILE_NAME, "suppressZeroValueLine": BOOLEAN}
_QUOTE = {**_CHANGEABLE, **_FORMAT, "templateCategory": one_of("Old", "New")}
_SHOWN = {**_NUMBER, "updatedOn": TEXT, "associatedToBillingAccount": BOOLEAN}
_OPTIONS = {"suppressZeroValueLine": False, "templateCategory": "New", "templateFormat": "WORD"}


@dataclass(frozen=True, kw_only=True)
class _Templates(Collection):
    required: tuple[str, ...] = ("name", _FILE)
    unique: bool = False
    number_field: str = "templateNumber"
    needs_default: bool = False

    def operations(self) -> tuple[Operation, ...]:
        return tuple(
            replace(each, is_offered=lambda behaviour: behaviour.template_updates)
            if each.method == "PUT"
            else each
            for each in super().operations()
            if each.method != "PUT" or self.put
        )

    def _list(self, call: Call) -> list[Document]:
        return [_without(each, _FILE) for each in super()._list(call)]

    def _check(self, call: Call, before: Document | None, after: Document) -> None:
        try:
            base64.b64decode(after[_FILE], validate=True)
        except ValueError:
            raise invalid_setting(f"'{_FILE}' is not Base64.") from None
        after["updatedOn"] = moment(call.store.now, "+00:00")
        if self.needs_default:
            self._keep_a_default(before, after, _DEFAULT)
        super()._check(call, before, after)
        self.take_from_others(call.store, after, _DEFAULT)


def _without(fields: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if key != name}


def _seed(name: str, content: str, **more: Any) -> Document:
    return {
        "name": name,
        _DEFAULT: True,
        _FILE: base64.b64encode(content.encode()).decode(),
        "templateFormat": "HTML",
        "updatedOn": "2024-01-01T00:00:00.000+00:00",
        **more,
    }


def _of_documents(document: str, prefix: str, seed: str, **more: Any) -> _Templates:
    words, kind = document.lower(), document.replace(" ", "")
    content = f"<html><body><h1>{document}</h1></body></html>\n"
    file_name = f"{words.replace(' ', '-')}.html"
    return _Templates(
        key=f"{kind}Template",
        list_key=f"All{kind}Templates",
        path=f"/{words.replace(' ', '-')}-templates",
        description=f"Templates of {words}s",
        fields={**_QUOTE, **_SHOWN},
        post={**_QUOTE, **_NUMBER},
        put={**_CHANGEABLE, **_NUMBER},
        initial={**_OPTIONS, _DEFAULT: False, "associatedToBillingAccount": False},
        number_prefix=prefix,
        needs_default=True,
        seeds=[_seed(seed, content, templateFileName=file_name, associatedToBillingAccount=True)],
        **more,
    )


def _copy_over_system_default(call: Call, before: Document | None, after: Document | None) -> None:
    """Accounts point to System Default Template, so it takes on whatever is made the default."""
    system = INVOICES.stored(call.store, INVOICES.seed_id(call.store, 0))
    if after is None:
        if before == system:
            raise invalid_setting(f"'{system['name']}' cannot be deleted.")
    elif after[_DEFAULT] and after["id"] != system["id"]:
        copied = (_FILE, *_FILE_NAME, *_OPTIONS, "updatedOn")
        call.store.update(INVOICES.table, system | {x: after[x] for x in copied if x in after})


def _summary(_call: Call, before: Document | None, template: Document | None) -> None:
    if template is None:
        return
    if template["templateFormat"] != "HTML":
        raise invalid_setting("A summary statement template must be HTML.")
    template.pop("templateFileName", None)
    # Zuora's sample PUT asks to be the default, and is answered that it is not.
    if before and not before[_DEFAULT]:
        template[_DEFAULT] = False


INVOICES = _of_documents(
    "Invoice", "INVTEMP-", "System Default Template", rule=_copy_over_system_default
)
_SUMMARY_FIELDS: dict[str, Schema] = {**_SUMMARY, **_FORMAT}

SETTINGS = (
    INVOICES,
    _of_documents("Credit Memo", "CMTEMP-", "Default Credit Memo", feature=INVOICE_SETTLEMENT),
    _of_documents("Debit Memo", "DMTEMP-", "Default Debit Memo", feature=INVOICE_SETTLEMENT),
    _Templates(
        key="SummaryStatementTemplate",
        list_key="AllSummaryStatementTemplates",
        path="/summary-statement-templates",
        description="Templates of summary statements",
        fields={**_SUMMARY_FIELDS, **_SHOWN},
        post={**_SUMMARY_FIELDS, **_FILE_NAME},
        put=_SUMMARY,
        required=("name", _FILE, *_FILE_NAME),
        initial={"templateFormat": "HTML", _DEFAULT: False, "associatedToBillingAccount": False},
        number_prefix="SSTEMP-",
        rule=_summary,
        seeds=[_seed("Default Summary Statement", dumps({"htmlContent": "<h1>Statement</h1>"}))],
    ),
    _Templates(
        key="QuoteTemplate",
        list_key="AllQuoteTemplates",
        path="/quote-templates",
        description="Templates of quotes",
        fields={**_QUOTE, "updatedOn": TEXT},
        post=_QUOTE,
        required=("name", _FILE, *_FILE_NAME),
        initial={**_OPTIONS, _DEFAULT: False},
    ),
)
