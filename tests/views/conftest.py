import pytest

from tests.support.samples import invoice, item, schedule, sequence_set

HOSTILE = '</script><img src=//example.invalid/a onerror="document.title=1">\u202e'


@pytest.fixture
def busy(project):
    """Three environments, and in dev a change of every sort."""
    project.connect(None, policy="upsert", allowDocuments=True, default=True)
    project.write(
        {
            "sequenceSets": [sequence_set("FR")],
            "paymentTerms": [{"name": "Net 45", "intervalNumber": 45}],
            "communicationProfiles": [{"name": "French", "description": HOSTILE}],
            "billingRules": {"timeOfDailyInvoice": 4},
            "invoices": [
                invoice("OB-1", item("1200.00")),
                invoice("OB-2", item("30.50"), accountNumber="A00000002"),
            ],
            "paymentSchedules": [
                schedule("P-1", period="BiWeekly", occurrences=3, amount=None, totalAmount=100)
            ],
        }
    )
    for name, days in (("staging", 45), ("prod", 60)):
        project.connect(None, name)
        project.write({"paymentTerms": [{"name": "Net 45", "intervalNumber": days}]}, env=name)
    return project
