/* State that is old, gone or another's: databases put back from backups, and strangers who come in
 * a member's name. */
#include "agents/shell/shell.h"
#include "tests/simulation/trial.h"

enum { NOTICE_MS = 8000 };

/* An event that an agent has taken for the mediator is in no other database. */
static bool has_had_visitors(const struct trial *trial, enum member member)
{
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS; errand++)
        if (errand->door == member && errand->attempts->len)
            return true;
    return false;
}

/* From the first day's tables, and bent on joining. */
static struct sim_node *namesake_of(struct trial *trial, enum member member)
{
    struct sim_node *namesake = world_namesake(trial->world, member);
    trial->tally->namesakes++;
    sim_restore(namesake, NULL);
    return namesake;
}

/* Until the mediator has a vote of its on the disk, whoever comes first has the name. */
static bool is_known_for_good(const struct trial *trial, enum member member)
{
    const struct agent *agent = sim_state(trial->world->members[member]);
    return agent && agent->journal.applied;
}

void relapse_at_random(struct trial *trial)
{
    GRand *random = sim_random(trial->world->sim);
    enum member member = (enum member)g_rand_int_range(random, ORDERS, MEMBERS);
    struct sim_node *node = trial->world->members[member];
    int fate = g_rand_int_range(random, 0, 200);
    if (fate == 6 && !trial->backups[MEDIATOR]) {
        trial->backups[MEDIATOR] = sim_back_up(trial->world->members[MEDIATOR]);
    } else if (fate < 4 && sim_state(node) && (!trial->backups[member] || fate == 0)) {
        g_clear_pointer(&trial->backups[member], g_bytes_unref);
        trial->backups[member] = sim_back_up(node);
    } else if (fate == 4 && trial->backups[member] && !has_had_visitors(trial, member)) {
        trial->tally->restores++;
        sim_restore(node, trial->backups[member]);
    } else if (fate == 5 && !trial->namesake && is_known_for_good(trial, member)) {
        trial->namesake = namesake_of(trial, member);
    }
}

static const Entente__Status *status_after_a_while(struct trial *trial)
{
    sim_run(trial->world->sim, NOTICE_MS);
    return world_ask(trial->world, NEW(trial->world->arena, get_status))->status;
}

static void expect_refused(struct trial *trial, enum member member, const char *what,
                           const char *reason)
{
    const char *name = sim_host(trial->world->members[member])->name;
    const Entente__Status *status = status_after_a_while(trial);
    bool refused = false;
    EACH (const Entente__Status__Refused, one, status, refused)
        refused |= g_str_equal(one->name, name) && strstr(one->text, reason);
    trial_expect(trial, refused, "%s %s, and was not refused for that", name, what);
}

static void swap_database(struct trial *trial, enum member member, GBytes *other, const char *what,
                          const char *reason)
{
    struct sim_node *node = trial->world->members[member];
    g_autoptr(GBytes) own = sim_back_up(node);
    sim_restore(node, other);
    expect_refused(trial, member, what, reason);
    sim_restore(node, own);
}

static void meet_a_clone(struct trial *trial, enum member member)
{
    g_autoptr(GBytes) own = sim_back_up(trial->world->members[member]);
    struct sim_node *clone = namesake_of(trial, member);
    sim_restore(clone, own);
    expect_refused(trial, member, "was started twice", "the first is running");
    sim_kill(clone, false);
}

static void meet_another_set(struct trial *trial, enum member member)
{
    struct world *other = world_new(g_rand_int(sim_random(trial->world->sim)));
    sim_run(other->sim, NOTICE_MS);
    g_autoptr(GBytes) foreign = sim_back_up(other->members[member]);
    world_free(other);
    swap_database(trial, member, foreign, "had another set's database", "another set");
}

static void restore_the_mediator(struct trial *trial)
{
    struct world *world = trial->world;
    const Entente__Status *before = status_after_a_while(trial);
    if (!trial->backups[MEDIATOR] || !before->plan_version)
        return;
    g_autoptr(GBytes) own = sim_back_up(world->members[MEDIATOR]);
    sim_restore(world->members[MEDIATOR], trial->backups[MEDIATOR]);
    if (status_after_a_while(trial)->plan_version < before->plan_version)
        trial_expect(trial,
                     world_ask(world, NEW(world->arena, mediate))->body_case == BODY(REFUSAL),
                     "a mediator older than its agents went on mediating");
    sim_restore(world->members[MEDIATOR], own);
}

void relapse_for_good(struct trial *trial)
{
    GRand *random = sim_random(trial->world->sim);
    enum member member = (enum member)g_rand_int_range(random, ORDERS, MEMBERS);
    int fate = g_rand_int_range(random, 0, 5);
    if (fate == 0) {
        swap_database(trial, member, NULL, "lost its database", "not the one that it joined with");
    } else if (fate == 1) {
        meet_a_clone(trial, member);
    } else if (fate == 2) {
        meet_another_set(trial, member);
    } else if (fate == 3) {
        restore_the_mediator(trial);
    } else if (trial->backups[member]) {
        trial->tally->restores++;
        sim_restore(trial->world->members[member], trial->backups[member]);
    }
}
