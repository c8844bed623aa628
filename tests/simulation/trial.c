#include "tests/simulation/trial.h"

enum { TICK_MS = 20, CALM_START_MS = 100, STORM_MS = 12000, RECOVERY_MS = 120000 };

bool trial_expect(struct trial *trial, bool kept, const char *format, ...)
{
    if (kept || trial->verdict)
        return kept;
    va_list arguments;
    va_start(arguments, format);
    trial->verdict = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return false;
}

/* Each kind of fault is left out of some runs, where it would only mask the others. */
static double some_or_none(GRand *random, double most)
{
    return g_rand_int_range(random, 0, 3) ? g_rand_double_range(random, 0, most) : 0;
}

static struct sim_faults choose_faults(GRand *random)
{
    struct sim_faults faults = {0};
    faults.drop = some_or_none(random, 0.15);
    faults.repeat = some_or_none(random, 0.2);
    faults.sever = some_or_none(random, 0.03);
    faults.delay_ms = (int)some_or_none(random, 1500);
    faults.crash = some_or_none(random, 0.15);
    faults.full_disk = some_or_none(random, 0.1);
    return faults;
}

static bool watch(void *self)
{
    struct trial *trial = self;
    witness_agents(trial);
    return trial->verdict;
}

static void heal(struct trial *trial)
{
    for (enum member member = 0; member < MEMBERS; member++) {
        sim_isolate(trial->world->members[member], false);
        sim_mute(trial->world->members[member], false);
    }
}

/* Now and then a member crashes between writes, is cut off, or falls silent. */
static void mishap(struct trial *trial)
{
    GRand *random = sim_random(trial->world->sim);
    struct sim_node *victim = trial->world->members[g_rand_int_range(random, 0, MEMBERS)];
    int fate = g_rand_int_range(random, 0, 600);
    if (fate < 3)
        sim_crash(victim);
    else if (fate == 3)
        sim_isolate(victim, true);
    else if (fate == 4)
        sim_mute(victim, true);
    else if (fate < 12)
        heal(trial);
    relapse_at_random(trial);
}

static void go_on(struct trial *trial, int64_t limit_ms, bool with_mishaps)
{
    struct sim *sim = trial->world->sim;
    for (int64_t end_ms = sim_now_ms(sim) + limit_ms; sim_now_ms(sim) < end_ms;) {
        if (errands_attend(trial) || sim_run_until(sim, watch, trial, TICK_MS))
            return;
        if (with_mishaps)
            mishap(trial);
    }
}

static void add_up(struct tally *tally, const struct trial *trial, struct sim_counts counts)
{
    tally->runs++;
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS;
         errand++) {
        tally->events += errand->event && errand->receipt;
        tally->acceptances += errand->accept && errand->receipt;
    }
    tally->counts.messages += counts.messages;
    tally->counts.dropped += counts.dropped;
    tally->counts.repeated += counts.repeated;
    tally->counts.severed += counts.severed;
    tally->counts.commits += counts.commits;
    tally->counts.crashes += counts.crashes;
    tally->counts.full_disks += counts.full_disks;
}

char *trial_run(uint32_t seed, const struct sim_faults *faults, struct tally *tally)
{
    struct world *world = world_new(seed);
    struct trial trial = {world, .plans = g_hash_table_new(g_str_hash, g_str_equal),
                          .tally = tally};
    struct sim_faults chosen = faults ? *faults : choose_faults(sim_random(world->sim));
    /* In half of the runs, the storm meets a set that is still introducing itself. */
    if (!faults && seed % 2)
        sim_run(world->sim, CALM_START_MS);
    errands_plan(&trial);
    sim_set_faults(world->sim, &chosen);
    go_on(&trial, STORM_MS, !faults);
    sim_set_faults(world->sim, &(struct sim_faults){0});
    heal(&trial);
    struct sim_counts counts = sim_counts(world->sim);

    go_on(&trial, RECOVERY_MS, false);
    for (const struct errand *errand = trial.errands; errand < trial.errands + ERRANDS; errand++)
        trial_expect(&trial, errand->finished, "a %s was never answered",
                     ((const ProtobufCMessage *)errand->request)->descriptor->short_name);
    if (!trial.verdict)
        audit(&trial);
    if (!trial.verdict && !faults)
        regrets(&trial, &chosen);
    add_up(tally, &trial, counts);
    g_hash_table_unref(trial.plans);
    for (enum member member = 0; member < MEMBERS; member++)
        g_clear_pointer(&trial.backups[member], g_bytes_unref);
    world_free(world);
    return trial.verdict;
}
