import pytest

from tests.kinds.cases.platform import DESK
from tests.support.tenant import Lost, reply

TEXT = {"type": "string", "label": "Text", "maxLength": 20}
LINK = {"namespace": "default", "object": "desk", "fields": {"Desk__c": "Id"}}
BOOKING = {
    "object": "booking",
    "label": "Booking",
    "properties": {"Desk__c": {"type": "string", "format": "uuid"}},
    "relationships": [LINK],
}
GROWN = DESK | {"label": "Table", "properties": {"A__c": TEXT, "B__c": TEXT}, "unique": []}


@pytest.fixture
def desk(project, tenant):
    project.connect(tenant, policy="upsert")
    project.write({"customObjects": [DESK | {"filterable": ["Floor__c"]}]})
    project.apply()
    tenant.calls.clear()


def test_a_related_object_is_created_first_and_no_system_field_is_exported(project, tenant):
    project.write({"customObjects": [BOOKING, DESK]})
    assert all(each["cannotBeUndone"] for each in project.plan().json["changes"])
    project.apply()
    assert [[*call.body["definitions"]] for call in tenant.writes] == [["desk"], ["booking"]]
    project.path("main.yaml").unlink()
    project.run("export", "--only", "customObjects")
    assert "CreatedBy" not in project.read("custom-objects.yaml")
    project.assert_in_sync()


def test_each_change_is_one_call_and_an_undeclared_field_stays(project, tenant, desk):
    def lose_the_reply(_call, forward):
        forward()
        raise Lost

    tenant.on("POST", "/objects/migrations", lose_the_reply, after=1, times=1)
    project.write({"customObjects": [GROWN | {"filterable": ["A__c"]}]})
    assert project.apply().outcomes == {"desk": "updated"}
    sent = [action["type"] for call in tenant.writes for action in call.body["actions"]]
    assert (sent, len(tenant.writes)) == (["updateObject", "addField", "addField"], 3)
    schema = tenant.by_hand("GET", "/objects/definitions/default/desk")["schema"]
    assert {"Floor__c", "A__c"} <= {*schema["filterable"]} & {*schema["properties"]}


def test_a_refused_change_ends_that_objects_calls(project, tenant, desk):
    tenant.on("POST", "/objects/migrations", lambda *_: reply({"message": "No"}, 400))
    project.write({"customObjects": [GROWN]})
    assert (project.apply(code=1).outcomes, len(tenant.writes)) == ({"desk": "failed"}, 1)


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        (DESK | {"properties": {"Floor__c": {"type": "string"}}}, "change its type"),
        (DESK | {"required": ["Flor__c"]}, 'Did you mean "Floor__c"?'),
        (BOOKING | {"relationships": [LINK | {"object": "desks"}]}, 'Did you mean "desk"?'),
    ],
)
def test_what_cannot_be_is_refused(project, tenant, desk, declared, message):
    project.write({"customObjects": [declared]})
    assert message in project.errors("apply", "--auto-approve")
    assert tenant.writes == []
