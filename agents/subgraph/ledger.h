/* What an agent's commitments cost, draw and make, worked out when they change, so that quoting for
 * all that lies outside a region is one quick pass. An account belongs to an order or a resource.
 */
#pragma once

#include "common/kinds/resources/stock.h"

struct charge {
    const char *name; /* a kind's own, which lasts */
    cg_time until;    /* it counts while `now` is no later than this */
    bool per_tick;
    cg_price price; /* as if rate_per were 1 */
};

struct ledger;

struct ledger *ledger_new(void);
void ledger_free(struct ledger *ledger);

/* Empties an account. */
void ledger_clear(struct ledger *ledger, const char *account);
void ledger_charge(struct ledger *ledger, const char *account, struct charge charge);
/* A visitor for a ledger. The account is the move's order. */
move_visitor ledger_move;

/* Adds the standing cost of the accounts that are not in `region` to an answer. */
void ledger_quote(struct ledger *ledger, const struct name_set *region,
                  const Entente__Settings *settings, Arena *arena, Entente__Answer *answer);

/* Each tells `visit` of the moves as they are at `now`: of the accounts that are not in `region`,
 * and of one. */
void ledger_each_move(struct ledger *ledger, const struct name_set *region, cg_time now,
                      move_visitor *visit, void *context);
void ledger_moves_of(struct ledger *ledger, const char *account, cg_time now, move_visitor *visit,
                     void *context);
