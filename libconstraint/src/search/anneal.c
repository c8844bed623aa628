/* Each step chooses a task by texture and a kind of move, makes the move as an edit, and retimes
 * what that reaches. It keeps the edit if the cost has risen by less than a threshold drawn from
 * the temperature. */
#include "search/anneal.h"

#include <math.h>

#include "search/offers.h"
#include "search/texture.h"
#include "timing/edit.h"
#include "timing/retime.h"

enum aim { AT_TEXTURE, AT_QUEUE_AHEAD, AT_BLOCKED, AT_WAIT_FROM, AT_WAIT_TO, AT_ANY };

enum need {
    ALWAYS,
    CHOICE,
    FILLERS,
    COMMITMENTS,
    STOCKS,
    BATCHES,
    WAITS,
    FLOORS,
    OVERDRAFTS,
    TWO_STARTS,
    RETIME,
    OFFERS,
    SMALL,
    SMALL_CHOICE,
    SMALL_FILLERS,
    NEEDS
};

struct tactic {
    move_function *move; /* null for an offer */
    enum aim aim;
    enum need need;
    double weight;
};

static const struct tactic tactics[] = {
    {move_earlier, AT_TEXTURE, ALWAYS, 30},
    {move_blocker_later, AT_TEXTURE, ALWAYS, 30},
    {move_pulling_job, AT_TEXTURE, ALWAYS, 8},
    {move_blocker_pushing_job, AT_TEXTURE, ALWAYS, 8},
    {move_job, AT_TEXTURE, ALWAYS, 1.5},
    {move_earlier, AT_ANY, ALWAYS, 4},
    {move_later, AT_ANY, ALWAYS, 7},
    {move_elsewhere, AT_TEXTURE, CHOICE, 30},
    {move_elsewhere, AT_QUEUE_AHEAD, CHOICE, 15},
    {move_elsewhere, AT_ANY, CHOICE, 15},
    {move_exchange, AT_TEXTURE, CHOICE, 18},
    {move_filler, AT_TEXTURE, FILLERS, 25},
    {move_filler, AT_ANY, FILLERS, 15},
    {move_filler_exchange, AT_TEXTURE, FILLERS, 10},
    {move_filler_exchange, AT_ANY, SMALL_FILLERS, 20},
    {move_overdraw, AT_ANY, OVERDRAFTS, 30},
    {move_to_batch, AT_ANY, BATCHES, 60},
    {move_batch, AT_ANY, BATCHES, 20},
    {move_floor, AT_WAIT_FROM, WAITS, 10},
    {move_later, AT_WAIT_FROM, WAITS, 10},
    {move_earlier, AT_WAIT_TO, WAITS, 10},
    {move_floor, AT_ANY, FLOORS, 10},
    {move_home, AT_ANY, COMMITMENTS, 18},
    {move_earlier, AT_BLOCKED, TWO_STARTS, 10},
    {move_blocker_later, AT_BLOCKED, TWO_STARTS, 10},
    {move_up_stock_queue, AT_ANY, STOCKS, 22},
    {move_hold, AT_ANY, RETIME, 5},
    {NULL, AT_ANY, OFFERS, 25},
    {move_job, AT_ANY, SMALL, 8},
    {move_blocker_pushing_job, AT_TEXTURE, SMALL, 8},
    {move_elsewhere, AT_ANY, SMALL_CHOICE, 120},
};

/* With so few tasks, every move is cheap enough to try and to price in full, and no sequence is
 * far from any other. */
enum { FEW = 48, FEW_TO_PRICE = 40 };

enum { TACTICS = sizeof tactics / sizeof *tactics, WHEEL = 1024 };

/* Between two looks at the clock, and between two fillings of the wheel. */
enum { STEPS_PER_LOOK = 64, VISITS_PER_LOOK = 50000, LOOKS_PER_WHEEL = 16 };

/* A tactic that takes more than so many times the usual work is drawn less often. */
static const double DEAR = 12;

/* In a subgraph, a tactic is drawn by what it has gained for its work, within these bounds. */
static const double LEAST_YIELD = 0.2, MOST_YIELD = 3;

/* How much of its record a tactic keeps at each filling. */
static const double MEMORY = 0.85;

struct expense {
    double tries, visits;
    double gain; /* less the harm that it has been allowed to do */
};

struct annealer {
    struct mover mover;
    enum cg_texture texture;
    unsigned char wheel[WHEEL]; /* each tactic, as often as it should be drawn */
    struct expense expenses[TACTICS];
    struct checkpoint *before, *trial;

    struct budget budget;
    double hot, cold, temperature, least_penalty;
    cg_cost enough;
    struct checkpoint *best;
    uint64_t saved_at;     /* the meter, when `best` was last written */
    uint64_t penalized_at; /* and when the penalty last rose */
    unsigned looks;
    int kicked; /* an offer to leave alone while hot */

    const struct tactic *tactic;
    double threshold;
};

/* How much use each need has in a network, from 0 to 1. */
static void weigh_needs(const struct flat *flat, double *needs)
{
    bool choice = flat->way_count > flat->task_count,
         fillers = flat->filler_count > flat->role_count;
    bool small = flat->work_count < FEW;
    needs[ALWAYS] = 1;
    needs[CHOICE] = choice;
    needs[FILLERS] = fillers;
    needs[COMMITMENTS] = flat->has_priced_moves || flat->has_retime;
    needs[STOCKS] = flat->draw_count > 0;
    needs[BATCHES] = flat->has_batches;
    needs[WAITS] = flat->wait_count > 0;
    needs[FLOORS] = flat->wait_count ||
                    (flat->has_holding && (flat->has_batches || (small && flat->pool_count)));
    needs[OVERDRAFTS] = flat->has_overdrafts;
    needs[TWO_STARTS] = flat->has_holding ? 1 : flat->has_retime ? 0.8 : 0;
    needs[RETIME] = flat->has_retime;
    /* An offer retimes everything, so a large shop can afford few. */
    needs[OFFERS] = flat->offer_count ? 40.0 / (40 + flat->task_count) : 0;
    needs[SMALL] = small;
    needs[SMALL_CHOICE] = choice && small;
    needs[SMALL_FILLERS] = fillers && small;
}

/* The first tactic is the usual one. */
static double thrift(const struct annealer *annealer, int tactic)
{
    const struct expense *usual = annealer->expenses, *own = &annealer->expenses[tactic];
    if (annealer->mover.seq->flat->work_count < FEW || usual->tries == 0 || own->tries == 0)
        return 1;
    return fmin(1, DEAR * (usual->visits / usual->tries) / (own->visits / own->tries));
}

/* While the cost falls fast, it is mostly a few tactics that bring it down. */
static double yield(const struct annealer *annealer, int tactic)
{
    const struct expense *own = &annealer->expenses[tactic];
    double gain = 0, visits = 0;
    for (const struct expense *e = annealer->expenses; e < annealer->expenses + TACTICS; e++) {
        gain += fmax(e->gain, 0);
        visits += e->visits;
    }
    if (!annealer->mover.seq->scope || gain == 0 || own->visits == 0)
        return 1;
    return LEAST_YIELD + fmin(fmax(own->gain, 0) / own->visits / (gain / visits), MOST_YIELD);
}

static void fill_wheel(struct annealer *annealer)
{
    double needs[NEEDS], shares[TACTICS], total = 0, sum = 0;
    weigh_needs(annealer->mover.seq->flat, needs);
    for (int i = 0; i < TACTICS; i++)
        total += shares[i] =
            tactics[i].weight * needs[tactics[i].need] * thrift(annealer, i) * yield(annealer, i);
    for (int i = 0, slot = 0; i < TACTICS; i++)
        for (sum += shares[i]; slot < WHEEL && slot < WHEEL * sum / total - 1e-6; slot++)
            annealer->wheel[slot] = (unsigned char)i;
    for (struct expense *e = annealer->expenses; e < annealer->expenses + TACTICS; e++)
        *e = (struct expense){e->tries * MEMORY, e->visits * MEMORY, e->gain * MEMORY};
}

struct annealer *annealer_new(struct sequence *seq, enum cg_texture texture, uint64_t seed)
{
    struct annealer *annealer = NEW(struct annealer, 0);
    annealer->mover = mover_new(seq, seed);
    annealer->texture = texture;
    annealer->kicked = CG_NONE;
    annealer->before = checkpoint_new(seq->flat);
    annealer->trial = checkpoint_new(seq->flat);
    fill_wheel(annealer);
    return annealer;
}

void annealer_free(struct annealer *annealer)
{
    mover_free(&annealer->mover);
    checkpoint_free(annealer->before);
    checkpoint_free(annealer->trial);
    free(annealer);
}

static int aim_at(struct annealer *annealer, enum aim aim)
{
    struct sequence *seq = annealer->mover.seq;
    struct random *random = &annealer->mover.random;
    if (aim == AT_BLOCKED)
        return texture_blocked_source(seq, random);
    if (aim == AT_WAIT_FROM || aim == AT_WAIT_TO) {
        int w = texture_long_wait(seq, random);
        return w == CG_NONE        ? w
               : aim == AT_WAIT_TO ? seq->flat->waits[w].to
                                   : seq->flat->waits[w].from;
    }
    int t = aim == AT_ANY ? CG_NONE : texture_source(seq, annealer->texture, random);
    if (aim != AT_QUEUE_AHEAD || t == CG_NONE)
        return t;
    int ahead = waits_for_pool(seq, t) ? seq->nodes[t].parent : seq->nodes[t].prev;
    return is_work(seq, ahead) ? ahead : t;
}

static int choose_source(struct annealer *annealer)
{
    struct sequence *seq = annealer->mover.seq;
    struct random *random = &annealer->mover.random;
    annealer->tactic = &tactics[annealer->wheel[random_below(random, WHEEL)]];
    int t = aim_at(annealer, annealer->tactic->aim);
    seq->meter->visits += 6;
    return t != CG_NONE && is_free(seq, t) ? t : texture_source(seq, CG_TEXTURE_UNIFORM, random);
}

/* The penalty rises while the sequence is unlawful and sinks while it is not, so that the search
 * can cross from one lawful region to another without staying between them. */
static void adapt_penalty(struct annealer *annealer)
{
    struct sequence *seq = annealer->mover.seq;
    if (!seq->excess) {
        seq->penalty *= seq->penalty > annealer->least_penalty ? 0.9 : 1;
    } else if (seq->penalty < 0x1p40 * annealer->least_penalty &&
               seq->meter->visits >= annealer->penalized_at + 2 * (uint64_t)seq->count) {
        retime_set_penalty(seq, 1.25 * seq->penalty);
        annealer->penalized_at = seq->meter->visits;
    }
}

/* Quickly at first: most of the work is done at a third of the first heat or less. */
static bool cool(struct annealer *annealer)
{
    double left = 1 - budget_used(annealer->budget);
    double warmth = left * (0.3 + 0.7 * left);
    annealer->temperature = annealer->cold + (annealer->hot - annealer->cold) * warmth;
    adapt_penalty(annealer);
    return left > 0 && (annealer->best->excess || annealer->best->cost > annealer->enough);
}

static int any_offer(struct annealer *annealer)
{
    return random_below(&annealer->mover.random, annealer->mover.seq->flat->offer_count);
}

/* A hot sequence is a poor one, in which any job seems worth dropping and no kick worth keeping. */
static bool may_toggle(const struct annealer *annealer, int offer)
{
    const struct sequence *seq = annealer->mover.seq;
    bool cool = annealer->temperature < 0.35 * annealer->hot;
    bool desperate = seq->excess && seq->penalty > 1e3 * annealer->least_penalty;
    return cool || desperate || (offer != annealer->kicked && !seq->flat->offers[offer].drops);
}

/* Time that is bought may be of no use to a costly job until that job is queued anew. */
static void use_purchase(struct annealer *annealer, int offer)
{
    struct mover *mover = &annealer->mover;
    const struct sequence *seq = mover->seq;
    if (!offer_is_taken(seq, offer) || seq->flat->offers[offer].drops ||
        random_below(&mover->random, 2))
        return;
    int task = texture_source(mover->seq, annealer->texture, &mover->random);
    if (task != CG_NONE && seq->flat->tasks[task].job != CG_NONE)
        offers_requeue(mover, seq->flat->tasks[task].job);
}

static bool toggle_offers(struct annealer *annealer)
{
    int offers[2] = {any_offer(annealer), any_offer(annealer)};
    bool both = offers[0] != offers[1] && offer_is_taken(annealer->mover.seq, offers[1]) &&
                may_toggle(annealer, offers[1]);
    if (!may_toggle(annealer, offers[0]))
        return false;
    sequence_save(annealer->mover.seq, annealer->before);
    offers_toggle(&annealer->mover, offers, 1 + both, annealer->trial);
    use_purchase(annealer, offers[0]);
    return true;
}

void annealer_kick(struct annealer *annealer)
{
    const struct sequence *seq = annealer->mover.seq;
    annealer->kicked = CG_NONE;
    for (int offer = 0; offer < seq->flat->offer_count; offer++) {
        bool is_drop = seq->flat->offers[offer].drops;
        double chance_to_take = (is_drop ? 0.25 : 0.6) / seq->flat->offer_count;
        double chance = offer_is_taken(seq, offer) ? 0.1 : chance_to_take;
        if (random_unit(&annealer->mover.random) >= chance)
            continue;
        offers_toggle(&annealer->mover, &offer, 1, annealer->trial);
        annealer->kicked = is_drop ? annealer->kicked : offer;
    }
}

/* Later starts may win back some of what the early ones lose. */
static double hopeless(const struct annealer *annealer)
{
    const struct sequence *seq = annealer->mover.seq;
    if (seq->flat->work_count < FEW_TO_PRICE)
        return INFINITY;
    double margin = seq->flat->has_holding ? 1 : seq->two_starts ? 0.5 : 0;
    double waits = fmin((double)seq->wait_cost, annealer->temperature) +
                   seq->penalty * (double)seq->wait_excess;
    return annealer->threshold + margin * annealer->temperature + waits;
}

/* There are more slow ways than quick ones, so heat alone would fill the queues with work that
 * costs nothing yet. An edit pays for what it adds, at a price that cools with the rest. */
static double load_price(const struct annealer *annealer)
{
    const struct sequence *seq = annealer->mover.seq;
    if (seq->flat->work_count < FEW_TO_PRICE)
        return 0;
    cg_time added = 0;
    for (int i = 0; i < seq->journal.node_count; i++) {
        const struct saved_node *saved = &seq->journal.nodes[i];
        added += seq->nodes[saved->index].work - saved->node.work;
    }
    return 1.5 * annealer->temperature * (double)added / (double)seq->flat->mean_work;
}

/* Saving costs as much as many moves, and in a descent most moves are the best so far. */
static void save_now_and_then(struct annealer *annealer)
{
    const struct sequence *seq = annealer->mover.seq;
    if (seq->meter->visits >= annealer->saved_at + (seq->scope ? 4 : 1) * (uint64_t)seq->count &&
        sequence_keep_if_better(seq, annealer->best))
        annealer->saved_at = seq->meter->visits;
}

static bool try_move(struct annealer *annealer, int t)
{
    struct sequence *seq = annealer->mover.seq;
    edit_begin(seq);
    bool kept = t != CG_NONE && annealer->tactic->move(&annealer->mover, t);
    if (kept) {
        annealer->threshold -= load_price(annealer);
        kept = retime_edit(seq, hopeless(annealer)) <= annealer->threshold;
    }
    (kept ? edit_keep : edit_undo)(seq);
    return kept;
}

static bool try_offers(struct annealer *annealer)
{
    struct sequence *seq = annealer->mover.seq;
    if (!toggle_offers(annealer))
        return false;
    double change = (double)(seq->cost - annealer->before->cost) +
                    seq->penalty * (double)(seq->excess - annealer->before->excess);
    if (change > annealer->threshold)
        sequence_load(seq, annealer->before);
    return change <= annealer->threshold;
}

static void step(struct annealer *annealer)
{
    const struct sequence *seq = annealer->mover.seq;
    uint64_t began = seq->meter->visits;
    cg_cost cost = seq->cost;
    cg_time excess = seq->excess;
    int t = choose_source(annealer);
    annealer->threshold = annealer->temperature * random_exponential(&annealer->mover.random);
    bool kept = annealer->tactic->move ? try_move(annealer, t) : try_offers(annealer);
    struct expense *expense = &annealer->expenses[annealer->tactic - tactics];
    expense->tries++;
    expense->gain += (double)(cost - seq->cost) + seq->penalty * (double)(excess - seq->excess);
    expense->visits += (double)(seq->meter->visits - began);
    if (kept &&
        (seq->flat->work_count < FEW_TO_PRICE || annealer->temperature < 0.5 * annealer->hot))
        save_now_and_then(annealer);
}

void anneal(struct annealer *annealer, struct budget budget, struct cooling cooling, cg_cost enough,
            struct checkpoint *best)
{
    struct sequence *seq = annealer->mover.seq;
    annealer->budget = budget;
    annealer->hot = cooling.hot;
    annealer->cold = cooling.cold;
    annealer->enough = enough;
    annealer->best = best;
    annealer->saved_at = 0;
    annealer->least_penalty = (cooling.hot + 1) / (double)seq->flat->mean_work;
    retime_set_penalty(seq, 16 * annealer->least_penalty);
    while ((seq->flat->work_count || seq->flat->offer_count) && cool(annealer)) {
        uint64_t until = seq->meter->visits + VISITS_PER_LOOK;
        for (int i = 0; i < STEPS_PER_LOOK && seq->meter->visits < until; i++)
            step(annealer);
        if (++annealer->looks % LOOKS_PER_WHEEL == 0)
            fill_wheel(annealer);
    }
    sequence_keep_if_better(seq, best);
}

static int by_size(const void *a, const void *b)
{
    return three_way(*(const cg_cost *)a, *(const cg_cost *)b);
}

/* Where lateness breaks ties, it is the ties that are annealed. */
static bool tells(const struct sequence *seq, cg_cost change)
{
    return change && (seq->flat->scale == 1 || seq->flat->toll || change < seq->flat->scale / 2);
}

double annealer_gauge(struct annealer *annealer)
{
    enum { SAMPLES = 128 };
    struct sequence *seq = annealer->mover.seq;
    cg_cost changes[SAMPLES] = {1};
    size_t count = 0;
    uint64_t until = seq->meter->visits + (uint64_t)4 * VISITS_PER_LOOK;
    for (int tries = 0; tries < 4 * SAMPLES && count < SAMPLES && seq->meter->visits < until;
         tries++) {
        int t = choose_source(annealer);
        edit_begin(seq);
        if (t != CG_NONE && annealer->tactic->move && annealer->tactic->move(&annealer->mover, t) &&
            retime_edit(seq, INFINITY) < INFINITY &&
            tells(seq, llabs(seq->cost - seq->journal.cost)))
            changes[count++] = llabs(seq->cost - seq->journal.cost);
        edit_undo(seq);
    }
    qsort(changes, count, sizeof *changes, by_size);
    cg_cost median = changes[count / 2];
    return (double)median;
}
