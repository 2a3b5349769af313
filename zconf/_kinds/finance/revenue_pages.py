"""What revenue rules and charges may use."""

from zconf._kinds.shapes.page import Page, switches

KINDS = (
    Page(
        key="revenueRecognitionCodeStatus",
        path="/revenue-recognition-code-status",
        known=switches("enabled"),
        is_whole=True,
    ),
    Page(
        key="revenueRecognitionModels",
        path="/revenue-recognition-models",
        known=switches("""
            dailyRecognitionOverTime fullRecognitionOnASpecificDate fullRecognitionUponInvoicing
            manualRecognition monthlyRecognitionOverTime unlimitedRecognition
        """),
        is_whole=True,
    ),
)
