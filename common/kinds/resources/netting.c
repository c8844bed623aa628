#include "common/kinds/resources/netting.h"

#include "common/tables/name.h"

enum {
    WEEK_SECONDS = 7 * 86400,
    MOST_PERIODS = 8,  /* what is wanted later goes with the last */
    MOST_CHOICES = 400 /* past so many offers, a material has just its first source */
};

struct netting {
    struct compiler *c;
    struct stocks *stocks;
    const struct name_set *orders;
    struct name_set *names; /* of the offers so far */
};

static const GPtrArray *sources_of(const struct stocks *stocks, const char *material)
{
    return table_group(stocks->scenario->tables[TABLE_SOURCES], material);
}

/* Adds a stock to `below_first` after all that making it draws on. The bill has no cycle. */
static void visit_levels(struct stocks *stocks, struct stock *stock, GPtrArray *below_first,
                         GHashTable *seen)
{
    if (!g_hash_table_add(seen, stock))
        return;
    const GPtrArray *sources = sources_of(stocks, stock->material);
    EACH_IN (const struct row, source, sources) {
        if (!row_has(source, SOURCES_PRODUCT))
            continue;
        const GPtrArray *draws = table_group(stocks->scenario->tables[TABLE_MATERIALS],
                                             row_text(source, SOURCES_PRODUCT));
        EACH_IN (const struct row, draw, draws) {
            guint open = stocks->list->len;
            struct stock *below = stocks_open(stocks, row_text(draw, MATERIALS_MATERIAL));
            below->aside |= stocks->list->len > open;
            visit_levels(stocks, below, below_first, seen);
        }
    }
    g_ptr_array_add(below_first, stock);
}

static GPtrArray *levels_of(struct stocks *stocks)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GPtrArray *below_first = arena_list(stocks->arena);
    EACH_IN (struct stock, stock, stocks->list)
        visit_levels(stocks, stock, below_first, seen);
    return below_first;
}

void netting_open_levels(struct stocks *stocks)
{
    if (table_size(stocks->scenario->tables[TABLE_SOURCES]))
        levels_of(stocks);
}

/* "WO-leg-1". A long material is cut short, between two characters. */
static const char *fresh_name(const struct netting *netting, bool made, const char *material)
{
    enum { MOST_CHARACTERS = 40 };
    g_autofree char *stem =
        g_utf8_substring(material, 0, MIN(g_utf8_strlen(material, -1), MOST_CHARACTERS));
    g_autofree char *series = g_strconcat(made ? WORK_ORDER_PREFIX : "PO-", stem, NULL);
    GHashTable *archived = netting->stocks->archived_work;
    void *last = archived ? g_hash_table_lookup(archived, name_intern(series)) : NULL;
    for (unsigned number = GPOINTER_TO_UINT(last) + 1;; number++) {
        g_autofree char *text = g_strdup_printf("%s-%u", series, number);
        const char *name = name_intern(text);
        bool taken =
            made ? name_set_has(netting->orders, name)
                 : table_get(netting->stocks->scenario->tables[TABLE_SUPPLIES], name) != NULL;
        if (!taken && name_set_add(netting->names, name))
            return name;
    }
}

static int64_t lot_size(const struct row *source, cg_price shortfall)
{
    cg_price multiple = MAX(row_number(source, SOURCES_MULTIPLE), 1);
    cg_price least =
        MAX((shortfall + DECIMAL_ONE - 1) / DECIMAL_ONE, row_number(source, SOURCES_MINIMUM));
    return (int64_t)MIN((least + multiple - 1) / multiple * multiple, LIMIT_DECIMAL);
}

struct drawing {
    struct stocks *stocks;
    struct want want;
};

static void want_below(void *context, const struct move *move)
{
    struct drawing *drawing = context;
    if (move->quantity >= 0)
        return;
    struct stock *below = stocks_open(drawing->stocks, move->material);
    drawing->want.quantity = -move->quantity;
    below->aside = false;
    below->wanted += drawing->want.quantity;
    g_array_append_val(below->wants, drawing->want);
}

static void add_work_order(const struct netting *netting, struct stock *stock,
                           struct sourcing *offer, struct want want)
{
    struct job *job = offer->job = job_new(netting->stocks->arena, offer->name, 0);
    job->product = row_text(offer->source, SOURCES_PRODUCT);
    job->makes = stock->material;
    job->quantity = offer->quantity;
    if (stock_needs_count_if_made(netting->stocks->scenario, stock))
        offer->count_at = MIN(stock->counted, netting->c->settings->now);
    moves_of_job(netting->c, job, want_below, &(struct drawing){netting->stocks, want});
}

/* What is made before a count that is still to come would be lost in it. */
static bool can_serve(const struct netting *netting, const struct row *source)
{
    return !row_has(source, SOURCES_PRODUCT) ||
           stock_last_count(netting->stocks->scenario, row_text(source, SOURCES_MATERIAL)) <=
               netting->c->settings->now;
}

/* Offers each source for a want that `spare` does not cover. Gives what is to spare after the first
 * of them. */
static cg_price cover(const struct netting *netting, struct stock *stock, struct want want,
                      cg_price spare)
{
    const GPtrArray *sources = sources_of(netting->stocks, stock->material);
    cg_price shortfall = want.quantity - spare, left = -shortfall;
    bool first = true;
    EACH_IN (const struct row, source, sources) {
        if (shortfall <= 0 || !can_serve(netting, source) ||
            (!first && netting->names->names->len >= MOST_CHOICES))
            continue;
        bool made = row_has(source, SOURCES_PRODUCT);
        struct sourcing *offer = ARENA_ARRAY(netting->stocks->arena, struct sourcing, 1);
        *offer = (struct sourcing){
            fresh_name(netting, made, stock->material), source, lot_size(source, shortfall),
            first && want.certainty != WANTED_PERHAPS,  NULL,   CG_NEVER};
        g_ptr_array_add(stock->offers, offer);
        struct want below = {0, want.due, want.certainty};
        if (sources->len > 1)
            below.certainty = offer->first_choice ? WANTED_LIKELY : WANTED_PERHAPS;
        if (made)
            add_work_order(netting, stock, offer, below);
        left += first ? stock_quantity(offer->quantity) : 0;
        first = false;
    }
    return left;
}

static int by_certainty_and_date(const void *a, const void *b)
{
    const struct want *first = a, *second = b;
    if (first->certainty != second->certainty)
        return first->certainty < second->certainty ? -1 : 1;
    return (first->due > second->due) - (first->due < second->due);
}

/* What is surely wanted within one week is one lot, so that the first order waits for no later
 * week's. What rests on a choice of source has a lot of its own, which goes with that choice. */
static void net_stock(const struct netting *netting, struct stock *stock)
{
    const struct settings *settings = netting->c->settings;
    cg_time week = settings->unit ? WEEK_SECONDS / settings->unit : CG_NEVER;
    cg_price spare = stock_in_sight(stock);
    g_array_sort(stock->wants, by_certainty_and_date);
    const struct want *wants = (const struct want *)stock->wants->data;
    for (guint i = 0, periods = 1; i < stock->wants->len;) {
        struct want lot = wants[i++];
        bool lacks = lot.quantity > spare;
        cg_time until = periods < MOST_PERIODS ? MAX(lot.due, settings->now) + week : INT64_MAX;
        while (lacks && i < stock->wants->len && wants[i].certainty == WANTED_SURELY &&
               wants[i].due < until)
            lot.quantity += wants[i++].quantity;
        periods += lacks;
        cg_price left = cover(netting, stock, lot, spare);
        spare = lot.certainty == WANTED_PERHAPS ? spare : left;
    }
}

void netting_offer(struct compiler *c, struct stocks *stocks, const struct name_set *orders)
{
    const struct netting netting = {c, stocks, orders, name_set_new(stocks->arena)};
    const GPtrArray *below_first = levels_of(stocks);
    for (guint i = below_first->len; i-- > 0;) {
        struct stock *stock = below_first->pdata[i];
        if (!stock->aside && sources_of(stocks, stock->material)->len)
            net_stock(&netting, stock);
    }
}
