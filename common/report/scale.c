#include "common/report/scale.h"

#include "common/report/loads.h"

/* A fold is drawn this much narrower than it lasts. */
static const double FOLDED = 0.04;

struct turn {
    int64_t time;
    int closings;
};

static void add_turns(GArray *turns, int64_t from, int64_t to, int closings)
{
    g_array_append_vals(turns, (struct turn[]){{from, closings}, {to, -closings}}, 2);
}

static int by_time(const void *a, const void *b)
{
    int64_t first = ((const struct turn *)a)->time, second = ((const struct turn *)b)->time;
    return (first > second) - (first < second);
}

void scale_fold(struct scale *scale, Arena *arena, const GPtrArray *resources,
                const Entente__Proposal *proposal)
{
    GArray *turns = arena_vector(arena, sizeof(struct turn));
    EACH_IN (const Entente__Plant__Resource, resource, resources) {
        EACH (const Entente__Span, closed, resource, closed)
            add_turns(turns, closed->from, closed->to, 1);
        EACH (const Entente__Plant__Period, period, resource, periods)
            if (proposal_opens(proposal, period))
                add_turns(turns, period->from, period->to, -1);
    }
    g_array_sort(turns, by_time);

    scale->folds = arena_vector(arena, sizeof(Entente__Span));
    int closed = 0;
    for (guint i = 0; i + 1 < turns->len; i++) {
        const struct turn *turn = &g_array_index(turns, struct turn, i);
        Entente__Span fold = {.from = MAX(turn->time, scale->from),
                              .to = MIN(turn[1].time, scale->to)};
        closed += turn->closings;
        if (closed == (int)resources->len && fold.from < fold.to)
            g_array_append_val(scale->folds, fold);
    }
}

static double length_until(const struct scale *scale, int64_t time)
{
    double length = (double)(time - scale->from);
    for (guint i = 0; i < scale->folds->len; i++) {
        const Entente__Span *fold = &g_array_index(scale->folds, Entente__Span, i);
        length -= (1 - FOLDED) * (double)(CLAMP(time, fold->from, fold->to) - fold->from);
    }
    return length;
}

double scale_part(const struct scale *scale, int64_t time)
{
    return length_until(scale, CLAMP(time, scale->from, scale->to)) /
           length_until(scale, scale->to);
}

int64_t scale_unfold(const struct scale *scale, int64_t time)
{
    for (guint i = 0; i < scale->folds->len; i++) {
        const Entente__Span *fold = &g_array_index(scale->folds, Entente__Span, i);
        if (fold->from <= time && time < fold->to)
            time = fold->to;
    }
    return time;
}
