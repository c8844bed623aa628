#include "common/tables/scenario.h"

#include <inttypes.h>

struct scenario *scenario_new(unsigned held)
{
    struct scenario *scenario = g_new0(struct scenario, 1);
    scenario->held = held;
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        scenario->tables[id] = table_new(id);
    scenario->settings = settings_from_table(scenario->tables[TABLE_SETTINGS]);
    scenario->events = g_ptr_array_new_with_free_func((GDestroyNotify)event_free);
    return scenario;
}

void scenario_free(struct scenario *scenario)
{
    if (!scenario)
        return;
    for (enum table_id id = 0; id < TABLE_COUNT; id++)
        table_free(scenario->tables[id]);
    g_ptr_array_unref(scenario->events);
    g_clear_pointer(&scenario->foreign, g_hash_table_unref);
    g_free(scenario);
}

struct row *scenario_put(struct scenario *scenario, struct row *row)
{
    row = table_put(scenario->tables[row->table], row);
    if (row->table == TABLE_SETTINGS)
        scenario->settings = settings_from_table(scenario->tables[TABLE_SETTINGS]);
    return row;
}

void scenario_set_now(struct scenario *scenario, int64_t now)
{
    g_autofree char *text = g_strdup_printf("%" PRId64, now);
    struct row *row = table_get(scenario->tables[TABLE_SETTINGS], "now");
    row = row ? row_copy(row) : row_new(TABLE_SETTINGS);
    row_set_text(row, SETTINGS_KEY, "now");
    row_set_text(row, SETTINGS_VALUE, text);
    scenario_put(scenario, row);
}

struct row *scenario_planned(const struct scenario *scenario, const struct row *assignment)
{
    return table_get_step(scenario->tables[TABLE_PLAN], row_text(assignment, ASSIGNMENTS_ORDER),
                          row_number(assignment, ASSIGNMENTS_STEP), NULL);
}

struct step {
    struct change change;
    struct row *live; /* the row in the table, or the one that was taken out of it */
};

struct changes {
    struct scenario *scenario;
    unsigned count;
    struct step steps[];
};

/* The clock stays where it is, even if it was set without its row. */
static void refresh_settings(struct scenario *scenario)
{
    int64_t now = scenario->settings.now;
    scenario->settings = settings_from_table(scenario->tables[TABLE_SETTINGS]);
    scenario->settings.now = now;
}

static struct step make_step(struct scenario *scenario, const struct event *event)
{
    struct table *table = scenario->tables[event->table];
    struct step step = {.change.table = event->table, .live = table_find(table, event->row)};
    if (step.live)
        step.change.before = row_copy(step.live);
    struct row *result = event_result(event, step.live);
    if (result) {
        step.live = table_put(table, result);
        step.change.after = row_copy(step.live);
    } else if (step.live) {
        table_steal(table, step.live);
    }
    if (event->table == TABLE_SETTINGS)
        refresh_settings(scenario);
    return step;
}

struct changes *changes_make(struct scenario *scenario, struct event *const *events, unsigned count)
{
    struct changes *changes = g_malloc(sizeof *changes + count * sizeof(struct step));
    changes->scenario = scenario;
    changes->count = count;
    for (unsigned i = 0; i < count; i++)
        changes->steps[i] = make_step(scenario, events[i]);
    return changes;
}

const struct change *changes_get(const struct changes *changes, unsigned index)
{
    return index < changes->count ? &changes->steps[index].change : NULL;
}

void changes_keep(struct changes *changes)
{
    for (unsigned i = 0; i < changes->count; i++) {
        struct step *step = &changes->steps[i];
        if (!step->change.after)
            row_free(step->live);
        row_free(step->change.before);
        row_free(step->change.after);
    }
    g_free(changes);
}

void changes_undo(struct changes *changes)
{
    for (unsigned i = changes->count; i-- > 0;) {
        struct step *step = &changes->steps[i];
        struct table *table = changes->scenario->tables[step->change.table];
        if (step->change.before && step->change.after)
            table_put(table, g_steal_pointer(&step->change.before));
        else if (step->change.before)
            table_restore(table, step->live);
        else if (step->change.after)
            table_remove(table, step->live);
        step->live = NULL;
        if (step->change.table == TABLE_SETTINGS)
            refresh_settings(changes->scenario);
    }
    changes_keep(changes);
}
