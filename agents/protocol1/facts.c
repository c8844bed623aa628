#include "agents/protocol1/facts.h"

#include "common/model/first_release.h"

static const char *newer_part(const struct knowledge *knowledge, Arena *arena)
{
    for (enum table_id table = TABLE_SETTINGS + 1; table < TABLE_COUNT; table++) {
        TABLE_FOREACH (row, table_of(knowledge, table)) {
            const char *newer = row_newer_part(arena, row_to_message(arena, row));
            if (newer)
                return newer;
        }
    }
    return NULL;
}

void facts_answer(const struct knowledge *knowledge, const Entente__Question *question,
                  Arena *arena, Entente__Answer *answer, struct problems *problems)
{
    static facts_teller *const tellers[] = {[OWNED_BY_ORDERS] = orders_facts,
                                            [OWNED_BY_RESOURCES] = resources_facts,
                                            [OWNED_BY_FACTORY] = factory_facts};
    bool asks =
        question->all_orders || question->n_orders || question->n_products || question->n_resources;
    g_autoptr(Arena) scratch = arena_new();
    const char *newer = asks ? newer_part(knowledge, scratch) : NULL;
    if (newer)
        problems_error(problems, (struct place){0},
                       "%s has %s, which facts cannot express; upgrade the mediator",
                       knowledge->name, newer);
    else
        tellers[knowledge->role->owner](knowledge, question, arena, answer);
}
