/* The words in which a kind states its constraints. Each adds to the Part in hand, and gives a hard
 * constraint of the kind in hand; proto/entente/constraint.proto says what they mean. */
#pragma once

#include "common/kinds/kind.h"
#include "common/tables/name.h"

typedef Entente__Constraint Constraint;
typedef Entente__Point Point;

Entente__Part *this_part(struct compiler *c);
/* The index of some words in the subgraph. */
uint32_t words_index(struct compiler *c, const Entente__Kind *words);

Point *point_at(struct compiler *c, Entente__Point__At at, cg_time time);
Point *point_of_step(struct compiler *c, Entente__Point__At at, int64_t step, bool anew);

Constraint *offer(struct compiler *c, int64_t amount);
Constraint *choice(struct compiler *c, Entente__Choice__Form form);
Constraint *window(struct compiler *c, Point *point, cg_time earliest, cg_time latest);
Constraint *arc_at_least(struct compiler *c, Point *from, Point *to, cg_time least);
Constraint *arc_at_most(struct compiler *c, Point *from, Point *to, cg_time most);
Constraint *link_between(struct compiler *c, const char *from, const char *to, cg_time time);
Constraint *hours(struct compiler *c, Entente__Hours__Effect effect, struct cg_span span,
                  cg_time period);
Constraint *capacity(struct compiler *c, int64_t units);
Constraint *loss(struct compiler *c, int64_t amount, struct cg_span span, cg_time period);
Constraint *sequence(struct compiler *c);
/* A negative quantity, in 1 / 10^8, is drawn. */
Constraint *flow(struct compiler *c, cg_price quantity, Point *point);

/* Each gives the constraint back. */
Constraint *at_price(struct compiler *c, Constraint *constraint, int64_t price);
Constraint *at_rate(struct compiler *c, Constraint *constraint, int64_t rate);
Constraint *about(Constraint *constraint, const char *subject);
Constraint *only_if(Constraint *constraint, const Constraint *offer);
Constraint *unless(Constraint *constraint, const Constraint *offer);

/* A change to a row. Its cells are columns and texts, the key first. */
Entente__Row *row_change(struct compiler *c, enum table_id table, const char *const *cells);
#define CHANGE(c, table, ...) row_change(c, table, (const char *const[]){__VA_ARGS__, NULL})
#define ON_ACCEPTING(c, constraint, table, ...)                                                    \
    APPEND((c)->arena, constraint, changes, CHANGE(c, table, __VA_ARGS__))

/* A number as a canonical cell, and a time for people. */
const char *ticks_cell(struct compiler *c, cg_time ticks);
const char *decimal_cell(struct compiler *c, int64_t amount);
char *time_in_words(struct compiler *c, cg_time ticks);

static inline struct cg_span span_of_row(const struct row *row, int from, int to)
{
    return (struct cg_span){row_number(row, from), row_number(row, to)};
}

static inline int64_t price_if_asked(const struct compiler *c, int64_t price)
{
    return c->prices ? price : 0;
}
