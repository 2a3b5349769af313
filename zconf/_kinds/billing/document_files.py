"""The files, such as PDFs, that Zuora makes of billing documents."""

from zconf._kinds.shapes.page import Page, switches, texts, warns_of_switching_off

KINDS = (
    Page(
        key="documentFilenamePatterns",
        path="/document-filename-patterns",
        known=texts("invoice creditMemo debitMemo"),
        is_whole=True,
    ),
    Page(
        key="documentGenerationSetting",
        path="/document-generation-setting",
        known=switches("enabled"),
        is_whole=True,
        rules=warns_of_switching_off("Zuora then makes no file of any billing document"),
    ),
)
