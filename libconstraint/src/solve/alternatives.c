/* Each attempt takes a schedule already found, forbids its dearest concession that no attempt has
 * forbidden yet (on top of what was forbidden to find that schedule), and searches again from it.
 */
#include "solve/alternatives.h"

#include "solve/concessions.h"
#include "solve/search.h"
#include "solve/variant.h"

enum { ATTEMPTS_EACH = 3 };

struct candidate {
    struct cg_net_schedule *schedule;
    struct concessions concessions;
    int parent;               /* the candidate that it was found from, or CG_NONE */
    struct concession spared; /* of the parent's concessions */
    bool *tried;              /* by concession */
    int attempts;
};

struct candidates {
    const struct cg_net *net;
    struct concessions standing;
    struct candidate *items;
    int count;
};

static void add_candidate(struct candidates *found, struct cg_net_schedule *schedule, int parent,
                          struct concession spared)
{
    struct concessions concessions = concessions_of(found->net, schedule, found->standing);
    found->items[found->count++] =
        (struct candidate){schedule, concessions, parent, spared, NEW(bool, concessions.count), 0};
}

static bool comes_before(const struct candidates *found, int a, int b)
{
    int order = schedule_compare(found->items[a].schedule, found->items[b].schedule);
    return order ? order < 0 : a < b;
}

static bool is_real(const struct candidates *found, int c)
{
    for (int other = 0; other < found->count; other++)
        if (comes_before(found, other, c) &&
            concessions_cover(found->items[c].concessions, found->items[other].concessions))
            return false;
    return true;
}

static int count_real(const struct candidates *found)
{
    int count = 0;
    for (int c = 0; c < found->count; c++)
        count += is_real(found, c);
    return count;
}

/* Retimings last: see concessions_cover. */
static bool weighs_more(const struct concession *a, const struct concession *b)
{
    return a->retimes != b->retimes ? b->retimes : a->price > b->price;
}

static int dearest_untried(const struct candidate *candidate)
{
    const struct concession *items = candidate->concessions.items;
    int dearest = CG_NONE;
    for (int i = 0; i < candidate->concessions.count; i++)
        if (!candidate->tried[i] && (items[i].price || !items[i].retimes) &&
            (dearest == CG_NONE || weighs_more(&items[i], &items[dearest])))
            dearest = i;
    return dearest;
}

/* Of those with something left to forbid, the least tried; the best gets a turn more. */
static int next_parent(const struct candidates *found)
{
    int next = CG_NONE, fewest = 0;
    for (int c = 0; c < found->count; c++) {
        int attempts = found->items[c].attempts - (c == 0);
        if (dearest_untried(&found->items[c]) != CG_NONE &&
            (next == CG_NONE || attempts < fewest)) {
            next = c;
            fewest = attempts;
        }
    }
    return next;
}

static void forbid(const struct candidates *found, struct variant *variant,
                   const struct concession *item)
{
    variant_forbid(variant, item->constraint,
                   concessions_amount(found->standing, item->constraint));
}

static uint64_t attempt(struct candidates *found, int parent, struct cg_solve_options options)
{
    struct candidate *from = &found->items[parent];
    int dearest = dearest_untried(from);
    struct concession spared = from->concessions.items[dearest];
    from->tried[dearest] = true;
    from->attempts++;

    struct variant variant = variant_new(found->net);
    forbid(found, &variant, &spared);
    for (int c = parent; found->items[c].parent != CG_NONE; c = found->items[c].parent)
        forbid(found, &variant, &found->items[c].spared);
    options.hints = (const struct cg_net_schedule *[]){from->schedule};
    options.hint_count = 1;
    struct outcome outcome = search_net(&variant.net, &options, SEARCH_NEARBY);
    /* Sparing less than was asked may still make an alternative. */
    if (cg_net_audit(found->net, outcome.found.schedule, NULL, NULL))
        add_candidate(found, outcome.found.schedule, parent, spared);
    else
        cg_net_schedule_free(outcome.found.schedule);
    variant_free(&variant);
    return outcome.iterations;
}

static void hand_over(struct candidates *found, struct cg_solved *solved, int most)
{
    bool *kept = NEW(bool, found->count);
    RESIZE(solved->schedules, found->count);
    for (solved->schedule_count = 0; solved->schedule_count < most;) {
        int next = CG_NONE;
        for (int c = 0; c < found->count; c++)
            if (!kept[c] && is_real(found, c) && (next == CG_NONE || comes_before(found, c, next)))
                next = c;
        if (next == CG_NONE)
            break;
        kept[next] = true;
        solved->schedules[solved->schedule_count++] = found->items[next].schedule;
    }
    for (int c = 0; c < found->count; c++) {
        if (!kept[c])
            cg_net_schedule_free(found->items[c].schedule);
        free(found->items[c].concessions.items);
        free(found->items[c].tried);
    }
    free(kept);
}

void find_alternatives(const struct cg_net *net, const struct cg_solve_options *options,
                       struct cg_solved *solved)
{
    struct allowance allowance = allowance_of(options);
    int most = options->alternatives, attempts = ATTEMPTS_EACH * (most - 1);
    struct candidates found = {net, concessions_standing(net), NEW(struct candidate, attempts + 1),
                               0};
    add_candidate(&found, solved->schedules[0], CG_NONE, (struct concession){0});
    for (int parent; attempts > 0 && (parent = next_parent(&found)) != CG_NONE; attempts--) {
        int missing = most - count_real(&found);
        struct cg_solve_options share;
        if (missing <= 0 || !allowance_share(&allowance, 1.0 / (missing + 0.5), &share))
            break;
        allowance_charge(&allowance, attempt(&found, parent, share));
    }
    solved->iterations += allowance.used;
    hand_over(&found, solved, most);
    free(found.standing.items);
    free(found.items);
}
