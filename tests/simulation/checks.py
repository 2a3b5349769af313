"""What must hold whatever was declared. Each check yields the ways in which it does not."""


def at_most_once(world, before, after):
    for intent in world.intents:
        if sum(map(intent.is_copy, after[intent.stored].values())) > 1:
            yield f"duplicate: {intent}"
    for stored, rows in after.items():
        intents = [each for each in world.intents if each.stored == stored]
        for own_id in rows.keys() - before[stored].keys():
            if intents and not any(each.is_copy(rows[own_id]) for each in intents):
                yield f"unasked: {stored} {rows[own_id]}"


def nothing_is_harmed(world, before, after):
    fixed = {each.stored for each in world.intents if not each.is_updatable}
    for stored, rows in before.items():
        sharing = [each for each in world.intents if each.stored == stored and each.shares_its_put]
        for own_id, old in rows.items():
            declared = {field for each in sharing if each.is_copy(old) for field in each.value}
            if not (new := after[stored].get(own_id)):
                yield f"deleted: {stored} {own_id}"
                continue
            for field, was in old.items():
                now = new.get(field)
                if _is_same_counter(was, now):
                    if now["startNumber"] < was["startNumber"]:
                        yield f"rewound: {old}"
                    is_issuing = old["name"] == "DEFAULT"
                    now = was if is_issuing else now
                is_fixed = stored in fixed or (sharing and field not in declared)
                if now != was and (is_fixed or not world.is_upsert):
                    yield f"changed: {stored} {field}"


def _is_same_counter(was, now):
    return isinstance(was, dict) and "prefix" in was and was["prefix"] == now["prefix"]


def only_needed_calls(world, _before, _after):
    for call in world.tenant.calls:
        writers = [each for each in world.intents if each.is_written_at(call.path)]
        may_put = world.is_upsert or any(each.shares_its_put and each.is_listed for each in writers)
        if call.method not in ("GET", "POST", *["PUT"] * may_put):
            yield f"sent: {call.method} {call.path}"
        elif call.is_write and not (writers or any(x in call.path for x in world.watched)):
            yield f"unasked: {call.method} {call.path}"


AFTER_EVERY_RUN = [at_most_once, nothing_is_harmed, only_needed_calls]


def success_is_true(world, command, covered):
    """Exit code 0 says that all it covered is as declared; 3, that all is there but differs."""
    copies = {intent: world.copies(intent) for intent in covered}
    for intent, rows in copies.items():
        if len(rows) > 1:
            yield f"duplicate: {intent}"
        elif not rows:
            yield f"false success: {intent} is not in the tenant"
    differing = [x for x, rows in copies.items() if not any(map(x.is_met_by, rows))]
    for intent in differing:
        if command.code == 0 or (world.is_upsert and intent.is_updatable):
            yield f"false success: {intent} is not as declared: {copies[intent]}"
    if command.code == 3 and not (differing or any(each.may_drift for each in covered)):
        # A plan is not read in one instant, so a rival's writes can look like drift, once.
        command.is_in_doubt = world.pipelines > 1
        yield from ["false drift"] * (not command.is_in_doubt)
    for result in command.output["results"]:
        intent = world.reported_in(result)
        if result["outcome"] == "created" and intent in differing:
            yield f"mismatch: {intent} was created as {copies[intent]}"
