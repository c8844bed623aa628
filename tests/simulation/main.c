#include <argp.h>
#include <inttypes.h>
#include <stdio.h>

#include "cli/options/options.h"
#include "common/base/log.h"
#include "tests/simulation/sabotage.h"
#include "tests/simulation/trial.h"

enum { FIRST = 0x100, SEEDS, SWEEPS, BUG, VERBOSE };
enum { MOST_FAILURES = 5 };

struct campaign {
    int64_t first, seeds, sweeps;
    int failures;
    struct tally tally;
};

static void try(struct campaign *campaign, int64_t seed, const struct sim_faults *faults)
{
    if (campaign->failures == MOST_FAILURES)
        return;
    g_autofree char *verdict = trial_run((uint32_t)seed, faults, &campaign->tally);
    if (!verdict)
        return;
    campaign->failures++;
    printf("seed %" PRId64, seed);
    if (faults)
        printf(", crash %s write %" PRId64, faults->crash_after ? "after" : "before",
               faults->crash_at);
    printf(": %s\n", verdict);
}

/* Once with no fault, to count the writes; then with a crash on either side of each. */
static void sweep(struct campaign *campaign, int64_t seed)
{
    int64_t before = campaign->tally.counts.commits;
    try(campaign, seed, &(struct sim_faults){0});
    int64_t writes = campaign->tally.counts.commits - before;
    for (int64_t write = 1; write <= writes; write++) {
        try(campaign, seed, &(struct sim_faults){.crash_at = write});
        try(campaign, seed, &(struct sim_faults){.crash_at = write, .crash_after = true});
    }
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct campaign *campaign = parser->input;
    if (key == FIRST)
        campaign->first = option_integer(parser, "--first", text, 0, G_MAXINT);
    else if (key == SEEDS)
        campaign->seeds = option_integer(parser, "--seeds", text, 0, G_MAXINT);
    else if (key == SWEEPS)
        campaign->sweeps = option_integer(parser, "--sweeps", text, 0, G_MAXINT);
    else if (key == VERBOSE)
        log_configure("simulation", LOG_LEVEL_DEBUG, false);
    else if (key != BUG)
        return ARGP_ERR_UNKNOWN;
    else if (!sabotage_plant(text))
        argp_error(parser, "there is no bug \"%s\"", text);
    return 0;
}

static void print_tally(const struct campaign *campaign)
{
    const struct tally *tally = &campaign->tally;
    printf("%" PRId64 " runs, %d failed: %" PRId64 " events and %" PRId64
           " acceptances acknowledged\n",
           tally->runs, campaign->failures, tally->events, tally->acceptances);
    printf("%" PRId64 " messages: %" PRId64 " dropped, %" PRId64 " repeated, %" PRId64
           " connections cut\n",
           tally->counts.messages, tally->counts.dropped, tally->counts.repeated,
           tally->counts.severed);
    printf("%" PRId64 " writes: %" PRId64 " crashes, %" PRId64 " full disks\n",
           tally->counts.commits, tally->counts.crashes, tally->counts.full_disks);
    printf("%" PRId64 " agents restored from backups, %" PRId64 " namesakes\n", tally->restores,
           tally->namesakes);
}

int main(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"first", FIRST, "N", 0, "The first seed (default: 0)", 0},
        {"seeds", SEEDS, "N", 0, "How many seeds to run under random faults", 0},
        {"sweeps", SWEEPS, "N", 0, "How many seeds to crash at every write in turn", 0},
        {"bug", BUG, "NAME", 0, "Plant one of the bugs in sabotage.c", 0},
        {"verbose", VERBOSE, NULL, 0, "Show the nodes' logs", 0},
        {0}};
    const struct argp argp = {options, parse_option,
                              .doc = "Runs the real mediator and agents under seeded faults."};
    struct campaign campaign = {0};
    setlinebuf(stdout);
    log_configure("simulation", LOG_LEVEL_OFF, false);
    argp_parse(&argp, argc, argv, 0, NULL, &campaign);
    for (int64_t i = 0; i < campaign.seeds; i++)
        try(&campaign, campaign.first + i, NULL);
    for (int64_t i = 0; i < campaign.sweeps; i++)
        sweep(&campaign, campaign.first + i);
    print_tally(&campaign);
    return campaign.failures > 0;
}
