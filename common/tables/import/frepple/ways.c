/* An operation loads several resources alike. Here one of those loads gives the step's ways, and
 * each other becomes a role. Loads with the same name are alternatives. */
#include <math.h>

#include "common/tables/import/frepple/plant.h"

struct option {
    struct machine *machine;
    struct entry *load;
    int64_t amount;
};

static struct option option_at(const GArray *group, unsigned index)
{
    return g_array_index(group, struct option, index);
}

/* With this parameter, a quantity of 2 on a group means two of its members. */
static int copies_of(struct plant *plant, struct entry *load)
{
    struct data *data = plant->data;
    bool individual =
        entry_flag(data, data_parameter(data, "plan.individualPoolResources"), "value", false) &&
        data_where(data, MODEL_RESOURCE, "owner", entry_text(data, load, "resource"))->len;
    double quantity = entry_amount(data, load, "quantity", 1);
    if (individual && quantity > FREPPLE_MOST_LEVELS)
        entry_fail(data, load, "quantity", "is past the limit of 100 members of a group at a time");
    return individual && quantity <= FREPPLE_MOST_LEVELS ? MAX((int)ceil(quantity), 1) : 1;
}

static void add_options(struct plant *plant, struct entry *load, GArray *group)
{
    double quantity =
        copies_of(plant, load) > 1 ? 1 : entry_amount(plant->data, load, "quantity", 1);
    const GPtrArray *machines = machines_for(plant, load);
    for (unsigned i = 0; i < machines->len && plant_spend(plant, load, 100); i++) {
        struct machine *machine = machines->pdata[i];
        struct option option = {machine, load, machine->limited ? (int64_t)ceil(quantity) : 1};
        if (machine->limited && quantity != floor(quantity))
            data_note(plant->data, load, "loads that are not whole", "rounded up");
        if (option.amount <= machine->capacity)
            g_array_append_val(group, option);
    }
}

/* Among alternatives, dates bound each one's ways. */
static bool is_wanted(struct plant *plant, struct entry *load, bool alternative)
{
    if (entry_amount(plant->data, load, "quantity", 1) == 0) {
        data_drop(plant->data, load, "operation resources with a quantity of 0");
        return false;
    }
    if (!alternative)
        return plant_in_effect(plant, load);
    return plant_may_choose(plant, load) &&
           (entry_end(plant->data, load, "effectiveend") > plant->now ||
            plant_in_effect(plant, load));
}

/* Each is an array of struct option. */
static GPtrArray *groups_of(struct plant *plant, const GPtrArray *loads)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GHashTable) named = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; loads && i < loads->len; i++) {
        struct entry *load = loads->pdata[i];
        const char *name = entry_group(plant->data, load);
        if (!is_wanted(plant, load, name != NULL))
            continue;
        GArray *group = name ? g_hash_table_lookup(named, name) : NULL;
        if (!group) {
            g_ptr_array_add(groups, group = g_array_new(FALSE, FALSE, sizeof(struct option)));
            for (int copies = copies_of(plant, load); copies > 1; copies--)
                g_ptr_array_add(groups, g_array_ref(group));
            g_hash_table_insert(named, (char *)name, group);
        }
        add_options(plant, load, group);
    }
    return groups;
}

/* Only a way can have changeovers, a pace and dates of its own. After that, machines come before
 * people. */
static int claim_to_ways(struct plant *plant, const GArray *group)
{
    enum { SETUP = 16, PACE = 8, DATES = 4, LIMITED = 2, ALONE = 1 };
    int claim = 0;
    for (unsigned i = 0; i < group->len; i++) {
        struct option option = option_at(group, i);
        claim |=
            entry_field(option.load, "setup") && entry_field(option.machine->entry, "setupmatrix")
                ? SETUP
                : 0;
        claim |= option.machine->pace != 1 ? PACE : 0;
        claim |= entry_date(plant->data, option.load, "effectivestart", 0) > plant->now ? DATES : 0;
        claim |= option.machine->limited ? LIMITED : 0;
        claim |= !entry_field(option.load, "skill") && !entry_field(option.machine->entry, "owner")
                     ? ALONE
                     : 0;
    }
    return claim;
}

bool bound_way(struct plant *plant, struct row *way, struct entry *dated)
{
    int64_t from = entry_date(plant->data, dated, "effectivestart", 0),
            until = entry_end(plant->data, dated, "effectiveend");
    if (from > plant->now && from - plant->epoch > row_number(way, ROUTINGS_VALID_FROM))
        plant_set_time(plant, way, ROUTINGS_VALID_FROM, from);
    if (until > plant->now &&
        until - plant->epoch < MIN(row_number(way, ROUTINGS_VALID_UNTIL), LIMIT_TICKS))
        plant_set_time(plant, way, ROUTINGS_VALID_UNTIL, until);
    return row_number(way, ROUTINGS_VALID_FROM) < row_number(way, ROUTINGS_VALID_UNTIL);
}

/* Lots of the largest size follow one another on a machine, and run side by side without one. */
static struct row *way_on(struct plant *plant, const struct row *step, const struct work *work,
                          const char *resource, const struct machine *machine)
{
    struct row *way = row_copy(step);
    double pace = machine ? machine->pace : 1;
    bool by_lots = machine && machine->limited && work->largest_lot > 0;
    double duration = by_lots ? 0 : work->duration,
           per_unit = by_lots ? work->duration : work->per_unit;
    double cycle = by_lots ? work->largest_lot : work->cycle;
    row_set_text(way, ROUTINGS_RESOURCE, resource);
    if (duration > 0)
        plant_set(plant, way, ROUTINGS_DURATION, duration * pace);
    if (per_unit > 0)
        plant_set(plant, way, ROUTINGS_PER_UNIT, per_unit * pace);
    if (per_unit > 0 && cycle > 1)
        plant_set(plant, way, ROUTINGS_PER_CYCLE, cycle);
    return way;
}

static bool add_ways(struct plant *plant, const struct row *step, const struct work *work,
                     const GArray *group, GPtrArray *rows)
{
    const char *family = NULL;
    unsigned before = rows->len;
    for (unsigned i = 0; i < group->len; i++) {
        struct option option = option_at(group, i);
        g_autoptr(Row) way = way_on(plant, step, work, option.machine->name, option.machine);
        if (entry_group(plant->data, option.load) && !bound_way(plant, way, option.load))
            continue;
        if (option.amount > 1)
            row_set_number(way, ROUTINGS_AMOUNT, option.amount);
        const char *setup = entry_text(plant->data, option.load, "setup");
        if (setup && family && setup != family)
            data_note(plant->data, option.load, "alternative loads with different setups",
                      "the first one's holds");
        family = family ? family : setup;
        if (setup)
            row_set_text(way, ROUTINGS_FAMILY, family);
        g_ptr_array_add(rows, g_steal_pointer(&way));
    }
    return rows->len > before;
}

static struct row *need_of(const struct row *step, const char *role, const char *resource)
{
    struct row *need = row_new(TABLE_NEEDS);
    need->source = step->source;
    need->line = step->line;
    row_set_text(need, NEEDS_PRODUCT, row_text(step, ROUTINGS_PRODUCT));
    row_set_number(need, NEEDS_STEP, row_number(step, ROUTINGS_STEP));
    row_set_text(need, NEEDS_ROLE, role);
    row_set_text(need, NEEDS_RESOURCE, resource);
    return need;
}

static bool add_role(struct plant *plant, const struct row *step, const GArray *group,
                     GHashTable *roles, GPtrArray *rows)
{
    struct data *data = plant->data;
    struct option first = option_at(group, 0);
    const char *title = entry_group(data, first.load);
    title = title ? title
                  : entry_text(data, first.load,
                               entry_field(first.load, "skill") ? "skill" : "resource");
    const char *role = name_apart(roles, title);
    bool by_skill = (group->len > 1 || entry_field(first.load, "skill")) &&
                    group->len == machines_for(plant, first.load)->len;
    for (unsigned i = 0; i < group->len; i++)
        by_skill &=
            option_at(group, i).load == first.load && option_at(group, i).amount == first.amount;
    unsigned before = rows->len;
    for (unsigned i = 0; i < group->len; i++) {
        struct option option = option_at(group, i);
        if (!plant_in_effect(plant, option.load))
            continue;
        option.machine->has_role = true;
        if (option.machine->pace != 1)
            data_note(data, option.load, "efficiencies of a second resource of an operation",
                      "only the first one's counts");
        if (by_skill && i)
            continue;
        struct row *need =
            need_of(step, role, by_skill ? skill_for(plant, option.load) : option.machine->name);
        if (option.amount > 1)
            row_set_number(need, NEEDS_AMOUNT, option.amount);
        g_ptr_array_add(rows, need);
    }
    return rows->len > before;
}

bool draft_ways(struct plant *plant, const struct row *step, const struct work *work,
                GPtrArray *rows)
{
    g_autoptr(GPtrArray) groups = groups_of(plant, work->loads);
    g_autoptr(GHashTable) roles = names_new();
    struct entry *calendar = work->entry->model == MODEL_OPERATION
                                 ? entry_link(plant->data, work->entry, "available", MODEL_CALENDAR)
                                 : NULL;
    unsigned main = 0;
    for (unsigned i = 0; i < groups->len; i++) {
        if (!((GArray *)groups->pdata[i])->len)
            return false;
        if (claim_to_ways(plant, groups->pdata[i]) > claim_to_ways(plant, groups->pdata[main]))
            main = i;
    }
    bool keeps_hours = groups->len > 0;
    for (unsigned i = 0; i < groups->len; i++) {
        const GArray *group = groups->pdata[i];
        if (!(i == main ? add_ways(plant, step, work, group, rows)
                        : add_role(plant, step, group, roles, rows)))
            return false;
        for (unsigned k = 0; i == main && k < group->len; k++)
            keeps_hours &=
                keeps_hours_of(plant, option_at(group, k).machine, work->location, calendar);
    }
    if (keeps_hours)
        return true;
    const char *place = place_resource(plant, work->entry, work->location, calendar);
    if (place)
        g_ptr_array_add(rows, groups->len ? need_of(step, name_apart(roles, "hours"), place)
                                          : way_on(plant, step, work, place, NULL));
    return place != NULL;
}
