/* Each attempt takes a schedule already found, forbids its dearest concession that no attempt has
 * forbidden yet (on top of what was forbidden to find that schedule), and searches again from it.
 */
#include "solve/alternatives.h"

#include <math.h>

#include "solve/concessions.h"
#include "solve/search.h"
#include "solve/variant.h"

enum { ATTEMPTS_EACH = 3, ITERATIONS_PER_ACTIVITY = 10 };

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
    struct concessions standing; /* null if there is no time for attempts */
    struct candidate *items;
    int count;
    int within; /* the changes of the smallest repair, or CG_NONE if none is to be offered */
};

static void add_candidate(struct candidates *found, struct cg_net_schedule *schedule, int parent,
                          struct concession spared)
{
    struct concessions concessions = found->standing.items
                                         ? concessions_of(found->net, schedule, found->standing)
                                         : (struct concessions){NEW(struct concession, 0), 0};
    found->items[found->count++] =
        (struct candidate){schedule, concessions, parent, spared, NEW(bool, concessions.count), 0};
}

static bool comes_before(const struct candidates *found, int a, int b)
{
    int order = schedule_compare(found->items[a].schedule, found->items[b].schedule);
    return order ? order < 0 : a < b;
}

/* The best of those that change no more than the smallest repair. */
static int smallest_of(const struct candidates *found)
{
    int smallest = CG_NONE;
    for (int c = 0; c < found->count; c++)
        if (found->items[c].schedule->changes <= found->within &&
            (smallest == CG_NONE || comes_before(found, c, smallest)))
            smallest = c;
    return smallest;
}

static bool is_real(const struct candidates *found, int c)
{
    if (c == smallest_of(found))
        return true;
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

/* The last place is kept for the smallest. */
static void hand_over(struct candidates *found, struct cg_solved *solved, int most)
{
    bool *kept = NEW(bool, found->count);
    int smallest = smallest_of(found);
    RESIZE(solved->schedules, found->count);
    for (solved->schedule_count = 0; solved->schedule_count < most;) {
        int next = CG_NONE;
        for (int c = 0; c < found->count; c++)
            if (!kept[c] && (next == CG_NONE || comes_before(found, c, next)) && is_real(found, c))
                next = c;
        if (next == CG_NONE)
            break;
        if (solved->schedule_count == most - 1 && smallest != CG_NONE && !kept[smallest])
            next = smallest;
        kept[next] = true;
        solved->smallest = next == smallest ? solved->schedule_count : solved->smallest;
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

/* Each search compiles the network anew, so a large one gets only the attempts that it has time
 * for. */
static int most_attempts(const struct cg_net *net, const struct cg_solve_options *options)
{
    double iterations = options->iterations ? (double)options->iterations : 1e6 * options->seconds;
    double affordable = iterations / (ITERATIONS_PER_ACTIVITY * (net->activity_count + 1.0));
    return (int)fmax(0, fmin(ATTEMPTS_EACH * (options->alternatives - 1), affordable));
}

void find_alternatives(const struct cg_net *net, const struct cg_solve_options *options,
                       struct cg_net_schedule *smallest, struct cg_solved *solved)
{
    struct allowance allowance = allowance_of(options);
    struct cg_net_schedule *best = solved->schedules[0];
    int most = options->alternatives, attempts = most_attempts(net, options);
    if (smallest && smallest->changes >= best->changes) {
        cg_net_schedule_free(smallest);
        smallest = NULL;
    }
    int within = !options->offers_smallest ? CG_NONE : (smallest ? smallest : best)->changes;
    struct candidates found = {net, {0}, NEW(struct candidate, attempts + 2), 0, within};
    if (attempts)
        found.standing = concessions_standing(net);
    add_candidate(&found, best, CG_NONE, (struct concession){0});
    if (smallest)
        add_candidate(&found, smallest, CG_NONE, (struct concession){0});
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
