#include "common/kinds/kind.h"

#include "common/tables/name.h"

struct touched touched_new(Arena *arena)
{
    GPtrArray *lanes = arena_list(arena);
    g_ptr_array_set_free_func(lanes, (GDestroyNotify)row_free);
    return (struct touched){name_set_new(arena),
                            name_set_new(arena),
                            name_set_new(arena),
                            name_set_new(arena),
                            lanes,
                            CG_NEVER};
}

static bool reads_rows(const struct kind *kind)
{
    return kind->table != TABLE_SETTINGS;
}

static void touch_row(kind_list kinds, const struct scenario *scenario, const struct row *row,
                      struct touched *touched)
{
    for (const struct kind *kind; (kind = *kinds); kinds++) {
        struct name_set *const sets[] = {[PART_OF(ORDER)] =
                                             kind->by_product ? touched->products : touched->orders,
                                         [PART_OF(RESOURCE)] = touched->resources,
                                         [PART_OF(MATERIAL)] = touched->materials};
        if (kind->table == row->table && sets[kind->of])
            name_set_add(sets[kind->of], row_text(row, kind->column));
        if (kind->touch)
            kind->touch(scenario, row, touched);
    }
}

/* Where only dates change, what lies before all of those is as it was. */
static cg_time first_news(const struct change *change, column_set dates)
{
    const struct row *versions[] = {change->before, change->after};
    column_set differing = 0;
    for (int column = 0; column < table_spec(change->table)->column_count; column++)
        if (!table_spec(change->table)->columns[column].price &&
            (!change->before || !change->after ||
             !row_same_cell(change->before, change->after, column)))
            differing |= COLUMN_BIT(column);
    dates &= differing & ~dates ? dates : differing;
    cg_time first = CG_NEVER;
    for (int column = -1; (column = g_bit_nth_lsf(dates, column)) >= 0;)
        for (size_t i = 0; i < G_N_ELEMENTS(versions); i++)
            first = versions[i] ? MIN(first, row_number(versions[i], column)) : first;
    return first;
}

void kinds_touch(kind_list kinds, const struct scenario *scenario, const struct change *change,
                 struct touched *touched)
{
    if (change->before)
        touch_row(kinds, scenario, change->before, touched);
    if (change->after)
        touch_row(kinds, scenario, change->after, touched);
    for (const struct kind *kind; (kind = *kinds); kinds++)
        if (kind->dates && kind->table == change->table)
            touched->since = MIN(touched->since, first_news(change, kind->dates));
}

bool kinds_may_cost(kind_list kinds, const struct scenario *scenario, const char *name)
{
    for (const struct kind *kind; (kind = *kinds); kinds++) {
        const struct table *table = scenario->tables[kind->table];
        if (kind->standing &&
            (name ? table_where(table, kind->column, name)->len : table_size(table)))
            return true;
    }
    return false;
}

struct compiler *compiler_new(Arena *arena, kind_list kinds, const struct scenario *scenario,
                              bool prices)
{
    struct compiler *c = ARENA_ARRAY(arena, struct compiler, 1);
    *c = (struct compiler){arena,
                           kinds,
                           scenario,
                           &scenario->settings,
                           prices,
                           scenario->settings.now,
                           .subgraph = NEW(arena, subgraph)};
    return c;
}

struct compiler *compiler_without_rows(Arena *arena, kind_list kinds,
                                       const struct settings *settings)
{
    struct scenario *empty = ARENA_ARRAY(arena, struct scenario, 1);
    empty->settings = *settings;
    return compiler_new(arena, kinds, empty, true);
}

static void compile_rows(struct compiler *c, const struct kind *kind)
{
    const struct table *table = c->scenario->tables[kind->table];
    if (kind->of == PART_OF(PLANT)) {
        TABLE_FOREACH (row, table)
            kind->row(c, row);
    } else if (kind->column == 0 && table_spec(kind->table)->key_count == 1) {
        const struct row *row = table_get(table, c->name);
        if (row)
            kind->row(c, row);
    } else {
        const GPtrArray *rows = table_where(table, kind->column, c->name);
        EACH_IN (const struct row, row, rows)
            kind->row(c, row);
    }
}

Entente__Part *compile(struct compiler *c, Entente__Part__Of of, const char *name,
                       const void *given)
{
    c->of = of;
    c->name = name;
    c->given = given;
    c->part = NULL;
    for (const struct kind *const *kind = c->kinds; (c->kind = *kind); kind++) {
        if (c->kind->of == of && c->kind->row && reads_rows(c->kind))
            compile_rows(c, c->kind);
        if (c->kind->of == of && c->kind->part)
            c->kind->part(c);
    }
    c->job = NULL;
    return c->part;
}

Entente__Part *compile_job(struct compiler *c, const struct job *job)
{
    c->job = job;
    return job->product ? compile(c, PART_OF(ORDER), job->order, NULL) : NULL;
}
