/* A generated plant's people and tools. Each run of a few machines has a team of its own: operators
 * with skills and shifts, a pool of fitters, and a die. */
#include "common/tables/make/generator.h"

enum { TEAM_MACHINES = 8, TEAM_OPERATORS = 5, BY_DAY = 6, BY_NIGHT = 2, EVERY_DAY = 0x7F };

static struct row *add_member(struct generator *generator, const char *prefix, int64_t number,
                              int64_t team)
{
    struct row *member = row_numbered(TABLE_RESOURCES, prefix, number);
    const struct row *machine = table_row(generator->scenario->tables[TABLE_RESOURCES],
                                          (unsigned)(team - 1) * TEAM_MACHINES);
    row_set_text(member, RESOURCES_FACTORY, row_text(machine, RESOURCES_FACTORY));
    return member;
}

static void add_skill(struct generator *generator, int64_t person, const char *skill, int64_t team)
{
    struct row *row = row_numbered(TABLE_SKILLS, "W", person);
    row_set_numbered(row, SKILLS_SKILL, skill, team);
    scenario_put(generator->scenario, row);
}

static int64_t last_operator(int64_t team)
{
    return team * TEAM_OPERATORS;
}

/* Two of each team have both skills, so that no absence stops a step for good. */
static void add_team(struct generator *generator, int64_t team)
{
    bool shifts = !generator->recipe.core;
    for (int i = 0; i < TEAM_OPERATORS; i++) {
        int64_t number = last_operator(team - 1) + 1 + i;
        struct row *person = add_member(generator, "W", number, team);
        if (shifts)
            row_set_text(person, RESOURCES_CALENDAR, i % 2 ? "late" : "days");
        draw_amount(generator, person, RESOURCES_MOVE_COST, 0, 2);
        scenario_put(generator->scenario, person);
        bool welds = i < 2 || chance(generator, 50);
        if (welds)
            add_skill(generator, number, "weld-", team);
        if (i < 2 || !welds || chance(generator, 50))
            add_skill(generator, number, "set-", team);
    }
    struct row *pool = add_member(generator, "fitters-", team, team);
    row_set_number(pool, RESOURCES_CAPACITY, BY_NIGHT);
    if (shifts)
        row_set_text(pool, RESOURCES_CALENDAR, "fitters");
    scenario_put(generator->scenario, pool);
    scenario_put(generator->scenario, add_member(generator, "die-", team, team));
}

static struct row *need_of(const struct row *way, const char *role, const char *prefix,
                           int64_t number)
{
    struct row *need = row_new(TABLE_NEEDS);
    row_set_text(need, NEEDS_PRODUCT, row_text(way, ROUTINGS_PRODUCT));
    row_set_number(need, NEEDS_STEP, row_number(way, ROUTINGS_STEP));
    row_set_text(need, NEEDS_ROLE, role);
    row_set_numbered(need, NEEDS_RESOURCE, prefix, number);
    return need;
}

static void add_needs(struct generator *generator, const struct row *way)
{
    struct scenario *scenario = generator->scenario;
    const char *machine = row_text(way, ROUTINGS_RESOURCE);
    int64_t team = (g_ascii_strtoll(machine + 1, NULL, 10) - 1) / TEAM_MACHINES + 1;
    int64_t kind = draw(generator, 1, 100);
    if (kind <= 50)
        scenario_put(scenario, need_of(way, "operator", kind % 2 ? "set-" : "weld-", team));
    if (kind <= 15) {
        struct row *apprentice = need_of(way, "operator", "W", last_operator(team));
        draw_hours(generator, apprentice, NEEDS_DURATION, 1, 1);
        draw_amount(generator, apprentice, NEEDS_COST, 0, 2);
        scenario_put(scenario, apprentice);
    }
    if (kind > 45 && kind <= 65) {
        struct row *hands = need_of(way, "hands", "fitters-", team);
        row_set_number(hands, NEEDS_AMOUNT, draw(generator, 1, BY_NIGHT));
        scenario_put(scenario, hands);
    }
    if (chance(generator, 10)) {
        struct row *tool = need_of(way, "tool", "die-", team);
        row_set_text(tool, NEEDS_ON, machine);
        scenario_put(scenario, tool);
    }
}

void add_crews(struct generator *generator)
{
    const struct table *routings = generator->scenario->tables[TABLE_ROUTINGS];
    if (!generator->recipe.core) {
        row_set_number(add_shift(generator, "fitters", EVERY_DAY, 6, 18), CALENDARS_CAPACITY,
                       BY_DAY);
        add_shift(generator, "fitters", EVERY_DAY, 18, 6);
    }
    for (int team = 1; (team - 1) * TEAM_MACHINES < generator->recipe.resources; team++)
        add_team(generator, team);
    const struct row *last = NULL;
    TABLE_FOREACH (way, routings) {
        if (!last || !row_same_cell(way, last, ROUTINGS_PRODUCT) ||
            !row_same_cell(way, last, ROUTINGS_STEP))
            add_needs(generator, way);
        last = way;
    }
}
