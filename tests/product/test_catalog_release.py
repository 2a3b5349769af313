"""The example of a catalog release, run as written."""

from tests.product.test_examples import EXAMPLES, commands_in, copy, shell


def test_a_new_product_a_price_rise_and_a_notification_reach_production(project):
    copy(EXAMPLES / "catalog-release", project)
    output = shell(commands_in(EXAMPLES / "catalog-release/README.md"))
    assert "EUR 12.50 -> 13.50  +8.0%" in output
    assert output.splitlines()[-1].startswith("No differences")
    assert "- {currency: EUR, price: 13.50}" in project.read("products/storage.yaml", "production")
    assert "- Storage/Monthly/Fee" in project.read("products/backup.yaml", "production")

    assert "testers@" not in project.read("email-templates.yaml", "production")
    for name, flags in (
        ("event-triggers.yaml", "    active: true\n"),
        ("notification-definitions.yaml", "    active: true\n    emailActive: true\n"),
    ):
        project.write(project.read(name, "production") + flags, name, "production")
    applied = project.run("apply", "production", "--auto-approve").out
    assert "Starts to send: email to BillToContact" in applied and "2 updated" in applied
