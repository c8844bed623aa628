/* Finished work leaving the live plan, and asking for a part of the plan. */
#include "tests/mediator/rig.h"

TestSuite(archive, .fini = rig_down);

#define A_DAY "settings", "key,value\narchive_days,1\n"
#define WOOD                                                                                       \
    "materials", "product,step,material,quantity\nP,1,wood,1\n", "supplies",                       \
        "supply,material,quantity,arrival\nstock,wood,2,0\ntruck,wood,5,200\n"

static void accept_best(const Entente__Submit *event)
{
    receipt_for(acceptance_of(outcome_for(event)->proposals[0]));
    sim_run(world->sim, 1000);
}

static void pass_time_until(int64_t time)
{
    accept_best(at(time, event_of(NULL)));
}

/* "O1 O2 -O3 >O2": the jobs, those that are gone, and where the next page begins. */
static const char *orders_in(Entente__GetPlan request)
{
    request.base = (ProtobufCMessage)PROTOBUF_C_MESSAGE_INIT(&entente__get_plan__descriptor);
    request.after = lent(request.after);
    const Entente__Envelope *reply = world_ask(world, &request);
    cr_assert_eq(reply->body_case, BODY(PLAN));
    const char *text = "";
    EACH (const Entente__Job, job, reply->plan, jobs)
        text = arena_printf(world->arena, "%s %s", text, job->order);
    EACH (const char, order, reply->plan, gone)
        text = arena_printf(world->arena, "%s -%s", text, order);
    if (*reply->plan->next)
        text = arena_printf(world->arena, "%s >%s", text, reply->plan->next);
    return *text ? text + 1 : text;
}

#define assert_orders(expected, ...)                                                               \
    cr_assert_str_eq(orders_in((Entente__GetPlan){__VA_ARGS__}), expected)

static Entente__Span *span_of(int64_t from, int64_t to)
{
    Entente__Span *span = NEW(world->arena, span);
    span->from = from;
    span->to = to;
    return span;
}

Test(archive, nothing_leaves_unless_a_time_is_set)
{
    rig_up(NULL);
    pass_time_until(100000);
    assert_orders("O1 O2", .limit = 9);
}

Test(archive, an_order_leaves_after_its_time_unless_it_is_a_resources_last)
{
    rig_up(A_DAY);
    pass_time_until(27);
    assert_orders("O1 O2", .limit = 9);
    pass_time_until(28);
    assert_orders("O2", .limit = 9);
    pass_time_until(100);
    assert_orders("O2", .limit = 9);
    cr_assert_eq(status_now()->archived, 1);
    assert_orders("O1 O2", .archived = true);
    assert_orders("O1", .archived = true, .span = span_of(0, 2));
    assert_orders("-O1", .has_since_version = true, .since_version = 1);
}

Test(archive, one_slip_of_the_clock_archives_nothing)
{
    rig_up(A_DAY);
    outcome_for(at(100000, event_of(NULL)));
    sim_run(world->sim, 100000);
    cr_assert_eq(status_now()->archived, 0);
}

Test(archive, what_an_archived_order_drew_stays_drawn_through_restarts)
{
    rig_up(A_DAY, WOOD);
    pass_time_until(100);
    cr_assert_eq(status_now()->archived, 1);
    for (int restart = 0; restart < 3; restart++) {
        Entente__Submit *order = event_of("orders order=O3 product=P due=104 late_cost=1");
        order->what_if = true;
        const Entente__Envelope *reply = world_ask(world, order);
        cr_assert_eq(reply->body_case, BODY(MEDIATION), "after %d restarts", restart);
        const Entente__Proposal *best = reply->mediation->proposals[0];
        cr_assert_eq(best->placed[0]->start, 200, "O3 starts at %d", (int)best->placed[0]->start);
        for (int i = 0; restart == 1 && i < 300; i++) /* enough to shorten the journal */
            receipt_for(event_of("supplies supply=truck quantity=6"));
        sim_run(world->sim, 2000);
        cr_assert(world_restart(world, true, NULL));
        sim_run(world->sim, 1000);
    }
}

static void assert_archived_once(void)
{
    cr_assert_eq(status_now()->archived, 1);
    Entente__GetTables *all = NEW(world->arena, get_tables);
    all->archived = true;
    const Entente__Tables *tables = world_ask(world, all)->tables;
    unsigned orders = 0;
    EACH (const Entente__Row, row, tables, rows)
        orders += g_str_equal(row->table, "orders");
    cr_assert_eq(orders, 2);
    cr_assert_null(cell_now("orders", "O1", "product"));
    /* With one piece of wood left, one order can start at once. */
    accept_best(event_of("supplies supply=stock quantity=3",
                         "orders order=O3 product=P due=104 late_cost=9",
                         "orders order=O4 product=P due=106 late_cost=1"));
    cr_assert_str_eq(booked("O3", 1), "Saw 100-102");
    cr_assert_str_eq(booked("O4", 1), "Saw 200-202");
}

Test(archive, a_crash_at_any_write_leaves_an_order_archived_everywhere_or_nowhere)
{
    enum { WRITES = 16 };
    rig_settings.iterations = 500;
    for (int fault = 0; fault < 2 * WRITES; fault++) {
        if (fault)
            rig_down();
        rig_up(A_DAY, WOOD);
        const Entente__Accept *choice =
            acceptance_of(outcome_for(at(100, event_of(NULL)))->proposals[0]);
        sim_set_faults(world->sim, &(struct sim_faults){.crash_at = sim_counts(world->sim).commits +
                                                                    1 + fault / 2,
                                                        .crash_after = fault % 2});
        world_send(world, world->planners[MEDIATOR], choice);
        sim_run(world->sim, 10000);
        sim_set_faults(world->sim, &(struct sim_faults){0});
        sim_run(world->sim, 70000);
        for (int i = 0; i < 2; i++)
            pass_time_until(100);
        assert_archived_once();
    }
}

Test(archive, undo_stops_where_it_would_reopen_archived_work)
{
    rig_up(A_DAY);
    pass_time_until(100);
    for (int i = 0; i < 2; i++) {
        Entente__Submit *undo = event_of(NULL);
        undo->undo = true;
        if (i)
            assert_contains(refusal_for(undo, REFUSAL(BAD_INPUT))->text, "now in the archive");
        else
            receipt_for(undo);
    }
    assert_orders("O2", .limit = 9);
}

Test(archive, a_new_work_order_does_not_take_an_archived_ones_name)
{
    rig_up(A_DAY, "routings",
           "product,step,resource,duration\nP,1,Saw,2\nP,2,Paint,2\nleg,1,Saw,1\n", "materials",
           "product,step,material,quantity\nP,2,leg,1\n", "sources",
           "material,source,product\nleg,turning,leg\n");
    receipt_for(acceptance_of(latest()->proposals[0]));
    pass_time_until(100);
    accept_best(event_of("orders order=O3 product=P"));
    pass_time_until(200);
    cr_assert_null(booked("WO-leg-1", 1));
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 1000);
    accept_best(event_of("orders order=O4 product=P"));
    cr_assert_null(booked("WO-leg-1", 1));
    cr_assert_not_null(booked("WO-leg-3", 1));
}

Test(archive, its_rows_are_still_exported_and_cannot_come_back_as_new)
{
    rig_up(A_DAY);
    pass_time_until(100);
    cr_assert_null(cell_now("orders", "O1", "late_cost"));
    Entente__GetTables *all = NEW(world->arena, get_tables);
    all->archived = true;
    const Entente__Tables *tables = world_ask(world, all)->tables;
    cr_assert_str_eq(cell_among(tables->rows, tables->n_rows, "orders", "O1", "late_cost"), "10");
    cr_assert_str_eq(cell_among(tables->rows, tables->n_rows, "plan", "O1", "actual_end"), "2");

    Entente__Submit *again = event_of("orders order=O1 product=P", "orders order=O3 product=P");
    again->as_typed = true;
    assert_contains(refusal_for(again, REFUSAL(BAD_INPUT))->text, "in the archive");
    again->as_typed = false;
    accept_best(again);
    assert_orders("O2 O3", .limit = 9);
}

Test(archive, a_client_may_ask_for_a_window_a_page_or_what_has_changed)
{
    rig_up(NULL);
    accept_best(event_of("orders order=O3 product=P release=50"));
    assert_orders("O3", .span = span_of(6, 60));
    assert_orders("O1 O2 >O2", .limit = 2);
    assert_orders("O3", .limit = 2, .after = "O2");
    uint64_t revision = status_now()->revision;
    assert_orders("", .has_since_revision = true, .since_revision = revision);
    accept_best(event_of("-orders order=O3"));
    assert_orders("-O3", .has_since_version = true, .since_version = 1);
    Entente__GetPlan *future = NEW(world->arena, get_plan);
    future->has_since_version = true;
    future->since_version = 9;
    refusal_for(future, REFUSAL(STALE));
}

static unsigned entries_of_kind(const char *kind)
{
    const Entente__History *history = world_ask(world, NEW(world->arena, get_history))->history;
    unsigned count = 0;
    EACH (const Entente__Entry, entry, history, entries)
        count += g_str_equal(entry->kind, kind);
    return count;
}

static size_t stored_bytes(void)
{
    size_t bytes = 0;
    for (enum member member = 0; member < MEMBERS; member++) {
        g_autoptr(GBytes) dump = sim_back_up(world->members[member]);
        bytes += g_bytes_get_size(dump);
    }
    return bytes;
}

Test(archive, old_dialogue_goes_and_a_mediation_adds_under_5_kb)
{
    enum { ROUNDS = 100 };
    rig_settings.iterations = 20;
    rig_up(NULL);
    size_t before = 0;
    const Entente__Proposal *best = NULL;
    for (int i = 0; i < 2 * ROUNDS; i++) {
        before = i == ROUNDS ? stored_bytes() : before;
        accept_best(event_of(i % 2 ? "-outages outage=B1" : BREAKDOWN));
        best = best ? best : latest()->proposals[0];
    }
    cr_assert_lt((stored_bytes() - before) / ROUNDS, 5000);
    cr_assert_eq(entries_of_kind("event"), 2 * ROUNDS);
    cr_assert_eq(entries_of_kind("decision"), 2 * ROUNDS);
    cr_assert_lt(entries_of_kind("question"), 1200);

    Entente__GetMediation *first = NEW(world->arena, get_mediation);
    first->number = 1;
    const Entente__Mediation *outline = world_ask(world, first)->mediation;
    cr_assert(outline->abridged);
    cr_assert_str_eq(outline->accepted, "1.1");
    cr_assert_str_eq(best_of(outline, best->cost)->summary, best->summary);
    cr_assert_eq(outline->proposals[0]->n_placed, best->n_placed);
}
