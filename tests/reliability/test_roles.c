/* What each role may do, once the wire has settled who a caller is. */
#include <criterion/criterion.h>

#include "common/base/log.h"
#include "tests/simulation/world.h"

static struct world *world;

static Entente__Submit *outage_of(const char *resource)
{
    Entente__Submit *event = NEW(world->arena, submit);
    event->id = lent(resource);
    WORLD_CHANGE(world, event, "outages", "outage", resource, "resource", resource, "from", "1",
                 "to", "4");
    return event;
}

static const Entente__Status *status(void)
{
    return world_ask(world, NEW(world->arena, get_status))->status;
}

static void open_a_mediation(void)
{
    log_configure("roles", LOG_LEVEL_OFF, false);
    world = world_new(0);
    cr_assert_eq(world_ask(world, outage_of("saw"))->body_case, BODY(RECEIPT));
    cr_assert_str_eq(world_best_proposal(world), "1.1");
}

static void close_world(void)
{
    world_free(world);
}

TestSuite(roles, .init = open_a_mediation, .fini = close_world);

static bool is_forbidden(struct sim_node *caller, const void *body)
{
    const Entente__Envelope *reply = world_ask_as(world, caller, body);
    return reply->body_case == BODY(REFUSAL) && reply->refusal->code == REFUSAL(FORBIDDEN);
}

/* One that is not malformed, so that only the sender's role can stand in its way. */
static void *well_formed(const ProtobufCMessageDescriptor *type)
{
    if (type == &entente__submit__descriptor)
        return outage_of("lathe");
    void *body = message_new(world->arena, type);
    const ProtobufCFieldDescriptor *field;
    if ((field = protobuf_c_message_descriptor_get_field_by_name(type, "settings")))
        G_STRUCT_MEMBER(void *, body, field->offset) = status()->settings;
    if ((field = protobuf_c_message_descriptor_get_field_by_name(type, "proposal")))
        G_STRUCT_MEMBER(const char *, body, field->offset) = "1.1";
    return body;
}

/* Tries every message that there is, so that a new one cannot be left open by oversight. */
static void assert_allowed(enum member target, enum role role, const char *name,
                           const char *expected)
{
    struct sim_node *caller = sim_client(world->members[target], role, name);
    g_autoptr(GString) allowed = g_string_new(NULL);
    const GPtrArray *types = world_body_types(world);
    EACH_IN (const ProtobufCMessageDescriptor, type, types)
        if (type != &entente__refusal__descriptor && !is_forbidden(caller, well_formed(type)))
            g_string_append_printf(allowed, "%s%s", allowed->len ? " " : "", type->short_name);
    cr_assert_str_eq(allowed->str, expected, "%s may send: %s", name, allowed->str);
}

static void assert_nothing_changed(void)
{
    cr_assert_eq(status()->events, 1);
    cr_assert_eq(status()->mediation, 1);
    cr_assert_eq(status()->state, ENTENTE__MEDIATION__STATE__OPEN);
}

Test(roles, a_viewer_can_only_watch)
{
    assert_allowed(
        MEDIATOR, ROLE_VIEWER, "viewer",
        "Subscribe GetStatus GetMediation GetPlan GetPlant GetTables GetHistory GetChronicle");
    assert_allowed(NORTH, ROLE_VIEWER, "viewer", "");
    assert_nothing_changed();
}

Test(roles, a_factory_can_neither_read_nor_decide)
{
    assert_allowed(MEDIATOR, ROLE_FACTORY, "West", "Hello");
    assert_nothing_changed();
}

Test(roles, only_the_mediator_can_question_an_agent)
{
    assert_allowed(NORTH, ROLE_PLANNER, "planner", "Submit");
}

static unsigned cells_named(struct sim_node *caller, const char *suffix)
{
    const Entente__Tables *tables =
        world_ask_as(world, caller, NEW(world->arena, get_tables))->tables;
    unsigned count = 0;
    EACH (const Entente__Row, row, tables, rows)
        for (size_t i = 0; i < row->n_cells; i += 2)
            count += g_str_has_suffix(row->cells[i], suffix);
    return count;
}

Test(roles, a_viewer_gets_rows_without_their_prices)
{
    struct sim_node *viewer = sim_client(world->members[MEDIATOR], ROLE_VIEWER, "viewer");
    cr_assert_eq(cells_named(world->planners[MEDIATOR], "late_cost"), 3);
    cr_assert_eq(cells_named(viewer, "due"), 3);
    cr_assert_eq(cells_named(viewer, "cost"), 0);
}

Test(roles, a_factory_cannot_report_for_another_owner)
{
    sim_kill(world->members[NORTH], false);
    struct sim_node *north = sim_client(world->members[MEDIATOR], ROLE_FACTORY, "North");
    cr_assert(is_forbidden(north, outage_of("press")));
    static const char *const rows[][8] = {
        {"resources", "resource", "press", "factory", "North"},
        {"resources", "resource", "saw", "factory", "South"},
        {"orders", "order", "O1", "due", "1"},
        {"supplies", "supply", "stock", "quantity", "1"},
        {"settings", "key", "makespan_cost", "value", "1"},
        {"plan", "order", "O1", "step", "2", "start", "4"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        Entente__Submit *event = NEW(world->arena, submit);
        event->id = "trespass";
        world_change(world, event, rows[i]);
        cr_assert(is_forbidden(north, event), "row %zu was not forbidden", i);
    }
    assert_nothing_changed();
}

Test(roles, a_factory_cannot_learn_costs_by_asking_what_if)
{
    sim_kill(world->members[NORTH], false);
    Entente__Submit *event = outage_of("lathe");
    event->what_if = true;
    cr_assert(is_forbidden(sim_client(world->members[MEDIATOR], ROLE_FACTORY, "North"), event));
}

Test(roles, a_factory_cannot_join_with_anothers_resource)
{
    Entente__Hello *hello = NEW(world->arena, hello);
    hello->holdings = NEW(world->arena, holdings);
    APPEND(world->arena, hello->holdings, resources, "saw");
    struct sim_node *west = sim_client(world->members[MEDIATOR], ROLE_FACTORY, "West");
    world_send(world, west, hello);
    const Entente__Envelope *reply = world_receive(world, west, 1000);
    cr_assert_eq(reply->body_case, BODY(REFUSAL));
    cr_assert_str_eq(reply->refusal->text, "saw belongs to factory North");
    cr_assert_eq(status()->n_processes, MEMBERS);
}

static bool note_leak(void *leaked, G_GNUC_UNUSED const struct host *from, const struct host *to,
                      const uint8_t *bytes, size_t size)
{
    if (to->role == ROLE_FACTORY && memmem(bytes, size, "_cost", strlen("_cost")))
        *(bool *)leaked = true;
    return true;
}

Test(roles, anothers_price_does_not_pass_through_a_factory)
{
    bool leaked = false;
    sim_set_tap(world->sim, note_leak, &leaked);
    Entente__Submit *event = outage_of("lathe");
    WORLD_CHANGE(world, event, "orders", "order", "O2", "late_cost", "777");
    cr_assert_eq(world_ask(world, event)->body_case, BODY(RECEIPT));
    Entente__Accept *accept = NEW(world->arena, accept);
    accept->proposal = lent(world_best_proposal(world));
    cr_assert_eq(world_ask(world, accept)->body_case, BODY(RECEIPT));
    cr_assert_not(leaked);
    sim_set_tap(world->sim, NULL, NULL);
}
