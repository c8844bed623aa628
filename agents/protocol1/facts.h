/* Answers for a mediator that asks for facts, not constraints. */
#pragma once

#include "agents/subgraph/role.h"

/* Adds a problem instead if the agent has a row that facts cannot express. */
void facts_answer(const struct knowledge *knowledge, const Entente__Question *question,
                  Arena *arena, Entente__Answer *answer, struct problems *problems);

/* Each role's part in that. */
typedef void facts_teller(const struct knowledge *knowledge, const Entente__Question *question,
                          Arena *arena, Entente__Answer *answer);
facts_teller orders_facts, resources_facts, factory_facts;

/* A price cell, or 0 if the question is not for prices. */
static inline int64_t price_if(bool wanted, const struct row *row, int column)
{
    return wanted ? row_number(row, column) : 0;
}
