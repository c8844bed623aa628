/* The planner, who promises one order, passes the news on, and accepts what is offered. */
#include <argp.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/options/options.h"
#include "common/base/log.h"
#include "tests/simulation/fortnight/bugs.h"
#include "tests/simulation/fortnight/fortnight.h"

enum { FIRST = 0x100, SEEDS, BUG };
enum { DAY = 24, LONGEST_RUN = 60 * DAY, MOST_FAILURES = 5 };

bool expect(struct fortnight *f, bool right, const char *format, ...)
{
    if (right || f->verdict)
        return right;
    va_list arguments;
    va_start(arguments, format);
    f->verdict = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return false;
}

void *ask(struct fortnight *f, const void *request)
{
    const Entente__Envelope *reply = world_ask(f->world, request);
    bool refused = reply->body_case == BODY(REFUSAL);
    return expect(f, reply->done && !refused, "a sound %s was refused: %s",
                  ((const ProtobufCMessage *)request)->descriptor->short_name,
                  refused ? reply->refusal->text : "no reply")
               ? reply->done
               : NULL;
}

static void fetch_plan(struct fortnight *f)
{
    const Entente__Plan *plan = ask(f, NEW(f->arena, get_plan));
    f->plan = plan ? plan : f->plan;
}

/* Now and then nobody decides, and the clock runs on over a broken plan. */
static void decide(struct fortnight *f, bool surely)
{
    Entente__GetMediation *look = NEW(f->arena, get_mediation);
    look->wait = true;
    const Entente__Mediation *mediation = ask(f, look);
    fetch_plan(f);
    if (f->verdict || mediation->state != ENTENTE__MEDIATION__STATE__OPEN)
        return;
    check_mediation(f, mediation);
    f->mediations++;
    f->last_resorts += !mediation->n_proposals;
    f->reopened += (int64_t)mediation->n_reopened;
    if (f->verdict || (!surely && !roll(f, 4)))
        return;
    Entente__Accept *accept = NEW(f->arena, accept);
    accept->proposal =
        (mediation->n_proposals ? mediation->proposals : mediation->last_resorts)[0]->id;
    ask(f, accept);
    fetch_plan(f);
}

/* With a little to spare, so that it can be kept in some runs and not in others. */
static void promise(struct fortnight *f)
{
    const Entente__Job *job = f->plan->jobs[roll(f, (int)f->plan->n_jobs)];
    Entente__Mediate *mediate = NEW(f->arena, mediate);
    Entente__Restriction *date = ADD(f->arena, mediate, restrictions, restriction);
    date->kind = ENTENTE__RESTRICTION__KIND__DEADLINE;
    date->lasting = true;
    f->promised_order = date->order = job->order;
    f->promised_time = date->time = job->bookings[job->n_bookings - 1]->end + roll(f, 12);
    ask(f, mediate);
    decide(f, true);
}

static void live(struct fortnight *f)
{
    truth_begin(f);
    sim_run(f->world->sim, 3000);
    decide(f, true);
    if (f->verdict)
        return;
    promise(f);
    for (; !f->verdict && (truth_tick(f) || !news_is_all_in(f)); f->now++) {
        bool morning = f->now % DAY == DAY - 1;
        if (news_send(f))
            decide(f, false);
        if (morning && !f->verdict && news_export(f, f->now - roll(f, DAY)))
            decide(f, true);
        expect(f, f->now < LONGEST_RUN, "the past is not the true one, for the work never ends");
    }
    check_the_end(f);
}

struct campaign {
    int64_t first, seeds, runs, failures, reports, mediations, last_resorts, reopened;
    bool has_bug;
};

static void try(struct campaign *campaign, uint32_t seed)
{
    static const struct mediator_settings settings = {.scenario = SOURCE_DIR
                                                      "/tests/simulation/fortnight/plant",
                                                      .time_limit = 1,
                                                      .proposals = 2,
                                                      .threads = 1,
                                                      .iterations = 50};
    struct world *world = world_of(seed, &settings);
    Arena *arena = world->arena;
    struct fortnight f = {world,
                          arena,
                          g_rand_new_with_seed(seed),
                          .works = arena_list(arena),
                          .breakdowns = arena_list(arena),
                          .news = arena_list(arena)};
    live(&f);
    if (f.verdict)
        printf("seed %u: at %" PRId64 ", %s\n", seed, f.now - 1, f.verdict);
    campaign->runs++;
    campaign->failures += f.verdict != NULL;
    campaign->reports += f.news->len;
    campaign->mediations += f.mediations;
    campaign->last_resorts += f.last_resorts;
    campaign->reopened += f.reopened;
    g_free(f.verdict);
    g_rand_free(f.random);
    world_free(world);
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct campaign *campaign = parser->input;
    if (key == FIRST)
        campaign->first = option_integer(parser, "--first", text, 0, G_MAXINT);
    else if (key == SEEDS)
        campaign->seeds = option_integer(parser, "--seeds", text, 0, G_MAXINT);
    else if (key != BUG)
        return ARGP_ERR_UNKNOWN;
    else if (!bug_plant(text))
        argp_error(parser, "there is no bug \"%s\"", text);
    campaign->has_bug |= key == BUG;
    return 0;
}

int main(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"first", FIRST, "N", 0, "The first seed (default: 0)", 0},
        {"seeds", SEEDS, "N", 0, "How many fortnights to run (default: 200)", 0},
        {"bug", BUG, "NAME", 0, "Plant one of the bugs in bugs.c", 0},
        {0}};
    const struct argp argp = {options, parse_option,
                              .doc = "Holds the real mediator and agents to a hidden true plant."};
    struct campaign c = {.seeds = 200};
    setlinebuf(stdout);
    log_configure("fortnight", LOG_LEVEL_OFF, false);
    argp_parse(&argp, argc, argv, 0, NULL, &c);
    while (c.runs < c.seeds && c.failures < (c.has_bug ? 1 : MOST_FAILURES))
        try(&c, (uint32_t)(c.first + c.runs));
    printf("%" PRId64 " fortnights, %" PRId64 " failed: %" PRId64 " reports, %" PRId64
           " mediations, %" PRId64 " with only last resorts, %" PRId64 " assumptions withdrawn\n",
           c.runs, c.failures, c.reports, c.mediations, c.last_resorts, c.reopened);
    return c.failures > 0;
}
