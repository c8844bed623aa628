#include "agents/subgraph/ledger.h"

#include "common/tables/name.h"

struct account {
    struct charge *charges;
    struct move *moves;
    unsigned charge_count, move_count, slot;
    bool in_region;
};

struct ledger {
    GPtrArray *accounts;
    GHashTable *by_name;
};

static void account_free(void *data)
{
    struct account *account = data;
    g_free(account->charges);
    g_free(account->moves);
    g_free(account);
}

struct ledger *ledger_new(void)
{
    struct ledger *ledger = g_new(struct ledger, 1);
    *ledger = (struct ledger){g_ptr_array_new_with_free_func(account_free), name_map_new(NULL)};
    return ledger;
}

void ledger_free(struct ledger *ledger)
{
    g_ptr_array_unref(ledger->accounts);
    g_hash_table_unref(ledger->by_name);
    g_free(ledger);
}

static struct account *open_account(struct ledger *ledger, const char *name)
{
    struct account *account = g_hash_table_lookup(ledger->by_name, name);
    if (!account) {
        account = g_new0(struct account, 1);
        account->slot = ledger->accounts->len;
        g_ptr_array_add(ledger->accounts, account);
        g_hash_table_insert(ledger->by_name, lent(name), account);
    }
    return account;
}

void ledger_clear(struct ledger *ledger, const char *account)
{
    struct account *found = g_hash_table_lookup(ledger->by_name, account);
    if (!found)
        return;
    struct account *last = ledger->accounts->pdata[ledger->accounts->len - 1];
    last->slot = found->slot;
    g_hash_table_remove(ledger->by_name, account);
    g_ptr_array_remove_index_fast(ledger->accounts, found->slot);
}

void ledger_charge(struct ledger *ledger, const char *account, struct charge charge)
{
    if (!charge.price)
        return;
    struct account *open = open_account(ledger, account);
    open->charges = g_renew(struct charge, open->charges, open->charge_count + 1);
    open->charges[open->charge_count++] = charge;
}

void ledger_move(void *ledger, const struct move *move)
{
    struct account *open = open_account(ledger, move->order);
    open->moves = g_renew(struct move, open->moves, open->move_count + 1);
    open->moves[open->move_count++] = *move;
}

/* Marking the few in the region saves a look-up for each of the many outside it. */
static void mark(struct ledger *ledger, const struct name_set *region, bool in_region)
{
    if (!region)
        return;
    EACH_IN (const char, name, region->names) {
        struct account *account = g_hash_table_lookup(ledger->by_name, name);
        if (account)
            account->in_region = in_region;
    }
}

static void add_to(GArray *totals, const struct charge *charge, int64_t rate_per)
{
    guint i = 0;
    while (i < totals->len && g_array_index(totals, struct charge, i).name != charge->name)
        i++;
    if (i == totals->len)
        g_array_append_vals(totals, &(struct charge){.name = charge->name}, 1);
    g_array_index(totals, struct charge, i).price +=
        charge->per_tick ? charge->price : charge->price * rate_per;
}

void ledger_quote(struct ledger *ledger, const struct name_set *region,
                  const Entente__Settings *settings, Arena *arena, Entente__Answer *answer)
{
    GArray *totals = arena_vector(arena, sizeof(struct charge));
    mark(ledger, region, true);
    EACH_IN (const struct account, account, ledger->accounts)
        for (unsigned i = 0; i < account->charge_count && !account->in_region; i++)
            if (settings->now <= account->charges[i].until)
                add_to(totals, &account->charges[i], settings->rate_per);
    mark(ledger, region, false);
    for (guint i = 0; i < totals->len; i++) {
        Entente__StandingCost *cost = ADD(arena, answer, standing, standing_cost);
        cost->name = lent(g_array_index(totals, struct charge, i).name);
        cost->amount = exact_to_message(arena, g_array_index(totals, struct charge, i).price);
    }
}

/* Since it was entered, the clock may have passed it. */
static void visit_moves(const struct account *account, cg_time now, move_visitor *visit,
                        void *context)
{
    for (unsigned i = 0; account && i < account->move_count; i++) {
        struct move move = account->moves[i];
        move.settled |= move.time < now;
        visit(context, &move);
    }
}

void ledger_each_move(struct ledger *ledger, const struct name_set *region, cg_time now,
                      move_visitor *visit, void *context)
{
    mark(ledger, region, true);
    EACH_IN (const struct account, account, ledger->accounts)
        if (!account->in_region)
            visit_moves(account, now, visit, context);
    mark(ledger, region, false);
}

void ledger_moves_of(struct ledger *ledger, const char *account, cg_time now, move_visitor *visit,
                     void *context)
{
    visit_moves(g_hash_table_lookup(ledger->by_name, account), now, visit, context);
}
