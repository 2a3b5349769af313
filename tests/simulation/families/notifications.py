"""Events, templates and a definition, which must each exist once."""

from tests.simulation.intent import Intent

WEIGHT = 1


class Part(Intent):
    def is_copy(self, row):
        return row.get("eventType", row)["name"] == self.name

    def is_met_by(self, row):
        compared = self.value.keys() & {"description", "active", "emailActive", "condition"}
        return all(row[name] == self.value[name] for name in compared)


def declare(world):
    name = f"N{world.serial():02}"
    own = {"name": name, "description": "First"}
    on = {"eventCategory": 2120}
    if world.random.random() < 0.5:
        on = {"eventTypeName": name}
        test = {"baseObject": "Invoice", "condition": f"Invoice.Comments == '{name}'"}
        yield Part("eventTriggers", "event-triggers", own | test | {"displayName": name})
    elif world.random.random() < 0.3:
        when = {"apiObject": "Invoice", "apiField": "DueDate", "hours": 6, "minutes": 15}
        event = {"name": f"S{name}", "displayName": name}
        yield Part("scheduledEvents", "scheduled-events", own | when | event)
    if world.random.random() < 0.4:
        call = {"calloutBaseurl": "https://crm.example.test/in", "httpMethod": "POST"}
        yield Part("calloutTemplates", "callout-templates", own | on | call)
    text = {"emailSubject": "Paid", "emailBody": "${{Payment.Amount}}"}
    parties = {"fromEmailType": "TenantEmail", "toEmailType": "BillToContact"}
    yield Part("emailTemplates", "email-templates", own | on | text | parties)
    flags = {"active": world.random.random() < 0.5, "emailActive": True, "emailTemplate": name}
    yield Part("notificationDefinitions", "notification-definitions", own | on | flags)


def change_a_notification(world):
    if part := world.pick(Part):
        part.value["description"] = f"Edit {world.serial()}"
    return bool(part)


EDITS = [change_a_notification]
