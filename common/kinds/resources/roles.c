/* A way may need others beside its resource, such as an operator or a die: one for each role. */
#include "common/kinds/resources/steps.h"

static uint32_t role_index(struct compiler *c, const struct way_role *role)
{
    GHashTable *told = c->steps->role_indexes;
    if (!g_hash_table_contains(told, role)) {
        g_hash_table_insert(told, (void *)role, GSIZE_TO_POINTER(c->subgraph->n_roles));
        Entente__Role *made = ADD(c->arena, c->subgraph, roles, role);
        made->name = lent(role->name);
        for (int i = 0; i < role->candidate_count; i++) {
            const struct row *need = role->candidates[i].need;
            Entente__Role__Filler *filler = ADD(c->arena, made, fillers, role__filler);
            filler->resource = lent(role->candidates[i].resource);
            filler->amount = row_number(need, NEEDS_AMOUNT);
            filler->work = row_number(need, NEEDS_DURATION);
            filler->price = price_if_asked(c, row_number(need, NEEDS_COST));
        }
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(told, role));
}

static void compile_order(struct compiler *c)
{
    EACH_STEP (step, c) {
        EACH (Entente__Way, way, step->activity, ways) {
            const struct way_roles *roles =
                roles_of_way(c->steps->roles, c->job->product, step->number, way->resource);
            for (int i = 0; i < roles->count; i++)
                APPEND(c->arena, way, roles, role_index(c, &roles->roles[i]));
        }
    }
}

static void touch(const struct scenario *scenario, const struct row *row, struct touched *touched)
{
    if (row->table != TABLE_SKILLS)
        return;
    const GPtrArray *needs =
        table_where(scenario->tables[TABLE_NEEDS], NEEDS_RESOURCE, row_text(row, SKILLS_SKILL));
    EACH_IN (const struct row, need, needs)
        name_set_add(touched->products, row_text(need, NEEDS_PRODUCT));
}

const struct kind roles_kind = {
    .words = KIND(.name = "role"),
    .of = PART_OF(ORDER),
    .table = TABLE_NEEDS,
    .by_product = true,
    .part = compile_order,
    .touch = touch,
};
