/* Plays a scenario's events against its tables, as far as can be told without mediating. Every
 * mediation may move the work that has not started, so that part of the plan is then forgotten. */
#include "common/tables/check/checker.h"
#include "common/tables/format.h"
#include "common/tables/timetable.h"

static bool plan_is_complete(struct scenario *scenario)
{
    TABLE_FOREACH (order, scenario->tables[TABLE_ORDERS]) {
        if (row_number(order, ORDERS_STATUS) != STATUS_OPEN)
            continue;
        const GPtrArray *ways =
            table_group(scenario->tables[TABLE_ROUTINGS], row_text(order, ORDERS_PRODUCT));
        for (unsigned i = 0; i < ways->len; i++)
            if (!table_get_step(scenario->tables[TABLE_PLAN], row_text(order, ORDERS_ORDER),
                                row_number(ways->pdata[i], ROUTINGS_STEP), NULL))
                return false;
    }
    struct checker checker = {.scenario = scenario};
    bool complete = crews_are_complete(&checker);
    checker_clear(&checker);
    return complete;
}

static bool may_move(const struct row *planned, void *now)
{
    return row_number(planned, PLAN_START) >= *(int64_t *)now;
}

static bool is_unplanned(const struct row *assignment, void *played)
{
    return !scenario_planned(played, assignment);
}

static void forget_movable_work(struct scenario *played)
{
    table_remove_if(played->tables[TABLE_PLAN], may_move, &played->settings.now);
    table_remove_if(played->tables[TABLE_ASSIGNMENTS], is_unplanned, played);
}

static void move_clock(struct scenario *played, int64_t at)
{
    g_autoptr(Timetable) timetable = NULL;
    TABLE_FOREACH (planned, played->tables[TABLE_PLAN]) {
        if (may_move(planned, &at) || row_has(planned, PLAN_ACTUAL_END))
            continue;
        if (!timetable)
            timetable = timetable_new(played);
        cg_time end = timetable_end(timetable, planned);
        if (end <= at)
            row_set_number(planned, PLAN_ACTUAL_END, end);
    }
    played->settings.now = at;
}

static void play_moment(struct scenario *played, struct event *const *events, unsigned count,
                        bool plan_known, struct problems *problems)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new(), unknown = g_ptr_array_new();
    move_clock(played, events[0]->at);
    for (unsigned i = 0; i < count; i++) {
        bool foreseen = table_spec(events[i]->table)->owner != OWNED_BY_MEDIATOR || plan_known ||
                        scenario_planned(played, events[i]->row);
        g_ptr_array_add(foreseen ? known : unknown, events[i]);
    }
    struct changes *changes = changes_make(played, (struct event **)known->pdata, known->len);
    check_changes(played, (struct event **)known->pdata, changes, problems);
    changes_keep(changes);
    struct checker checker = {.scenario = played, .problems = problems};
    for (unsigned i = 0; i < unknown->len; i++) {
        struct row *row = ((struct event *)unknown->pdata[i])->row;
        check_cells(&checker, row);
        check_references(&checker, row);
    }
    checker_clear(&checker);
    forget_movable_work(played);
}

static struct table *copy_of(const struct scenario *scenario, enum table_id id)
{
    struct table *copy = table_new(id);
    TABLE_FOREACH (row, scenario->tables[id])
        table_put(copy, row_copy(row));
    return copy;
}

/* On copies of the plan and of the tables that the events name; the rest is shared. */
static void play(const struct scenario *scenario, struct event *const *events, unsigned count,
                 struct problems *problems)
{
    struct scenario played = *scenario;
    unsigned copied = TABLE_BIT(TABLE_PLAN) | TABLE_BIT(TABLE_ASSIGNMENTS);
    for (unsigned i = 0; i < count; i++)
        copied |= TABLE_BIT(events[i]->table);
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        if (copied & TABLE_BIT(id))
            played.tables[id] = copy_of(scenario, id);
    bool plan_known = plan_is_complete(&played);
    if (!plan_known)
        forget_movable_work(&played);
    for (unsigned first = 0, end = 0; first < count; first = end, plan_known = false) {
        while (end < count && events[end]->at == events[first]->at)
            end++;
        play_moment(&played, events + first, end - first, plan_known, problems);
    }
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        if (copied & TABLE_BIT(id))
            table_free(played.tables[id]);
}

void play_events(struct scenario *scenario, struct problems *problems)
{
    const struct settings *settings = &scenario->settings;
    struct event **events = (struct event **)scenario->events->pdata;
    unsigned past = 0;
    for (; past < scenario->events->len && events[past]->at < settings->now; past++) {
        struct place place = {events[past]->row->source, events[past]->row->line, "at"};
        problems_error(problems, place, "%s is in the past: now is %s",
                       format_time(settings, events[past]->at).text,
                       format_time(settings, settings->now).text);
    }
    bool whole = (scenario->held & TABLES_STATE) == TABLES_STATE && !scenario->factory;
    if (whole && past < scenario->events->len)
        play(scenario, events + past, scenario->events->len - past, problems);
}
