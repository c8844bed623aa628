/* Two weeks of a hidden true plant, whose floor works to the plans that Entente accepts. Its news
 * comes late, out of order, twice, and partly through a stale export. A tick is an hour. */
#pragma once

#include <constraint/calendar.h>

#include "tests/simulation/world.h"

/* A step that has truly begun. */
struct deed {
    const char *order, *resource;
    int64_t step, start, end; /* the end is CG_NEVER while it runs */
    int64_t left, drawn;      /* open ticks; oak */
    bool start_told, end_told, count_told;
};

struct breakdown {
    const char *resource;
    int64_t from, to;
    bool told;
};

struct truck {
    const char *name;
    int64_t quantity, promised, arrival;
    bool told;
};

struct news {
    const char *table;
    const char *const *cells; /* column, text and so on, ended by NULL */
    int64_t happened, due;    /* when it is true, and when it is sent */
    bool *told;               /* set once Entente has it */
    bool by_export;           /* nobody sends it, and the ERP learns of it */
};

enum { TRUCKS = 3 };

struct fortnight {
    struct world *world;
    Arena *arena;
    GRand *random;
    int64_t now;
    GPtrArray *works, *breakdowns, *news;
    struct truck trucks[TRUCKS];
    const Entente__Plan *plan;  /* as Entente has it now */
    const char *promised_order; /* or NULL */
    int64_t promised_time;
    int64_t mediations, last_resorts, reopened;
    char *verdict; /* the first thing that was wrong, or NULL */
};

/* Returns `right`, having recorded the verdict if that is false. */
bool expect(struct fortnight *f, bool right, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The body of the reply; NULL after a verdict, if it is a refusal. */
void *ask(struct fortnight *f, const void *request);

static inline int roll(struct fortnight *f, int sides)
{
    return g_rand_int_range(f->random, 0, sides);
}

/* truth.c */

void truth_begin(struct fortnight *f);
/* Plays the tick at `now`. Returns whether any work is left. */
bool truth_tick(struct fortnight *f);
struct deed *work_on(const struct fortnight *f, const char *order, int64_t step);

/* news.c */

#define NEWS(f, told, table, ...) news_add(f, told, table, (const char *const[]){__VA_ARGS__, NULL})
void news_add(struct fortnight *f, bool *told, const char *table, const char *const *cells);
/* Each returns whether Entente was told anything. */
bool news_send(struct fortnight *f);
bool news_export(struct fortnight *f, int64_t as_of);
bool news_is_all_in(const struct fortnight *f);

/* checks.c */

void check_mediation(struct fortnight *f, const Entente__Mediation *mediation);
void check_the_end(struct fortnight *f);
