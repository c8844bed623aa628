/* One run of the simulation: planners go about their errands while faults rage, the faults stop,
 * and what the set then holds is held to what the planners were told. */
#pragma once

#include "tests/simulation/world.h"

enum { ERRANDS = 12, SETTLE_MS = 30000 };

/* An event to report, or the open mediation to look up and decide on. */
struct errand {
    enum member door;
    Entente__Submit *event;
    Entente__Accept *accept;
    const void *request;
    GArray *attempts; /* the ids under which `request` has been sent */
    int64_t due_ms;
    bool finished;
    const Entente__Receipt *receipt; /* if it was acknowledged */
};

struct trial {
    struct world *world;
    struct errand errands[ERRANDS];
    GHashTable *plans; /* "VERSION RESOURCE" to the bookings that its first witness had there */
    uint64_t revisions[MEMBERS];
    GBytes *backups[MEMBERS];
    struct sim_node *namesake;
    struct tally *tally;
    uint64_t late_acceptances; /* those that the audit itself has made */
    char *verdict;             /* the first promise that was broken, or NULL */
};

struct tally {
    int64_t runs, events, acceptances, restores, namesakes;
    struct sim_counts counts;
};

/* Returns the verdict, to be freed. With NULL `faults`, the seed chooses them. */
char *trial_run(uint32_t seed, const struct sim_faults *faults, struct tally *tally);

/* Returns `kept`, having recorded the verdict if that is false. */
bool trial_expect(struct trial *trial, bool kept, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* errands.c */

void errands_plan(struct trial *trial);
/* Reads the replies, and sends what is due. Returns whether all are finished. */
bool errands_attend(struct trial *trial);

/* witness.c */

/* Each records what it holds as its plan version, which must be what all others held. */
void witness_agents(struct trial *trial);
void witness_plan(struct trial *trial, const Entente__Plan *plan);

/* relapse.c */

/* In the storm: faults that the set must ride out by itself. */
void relapse_at_random(struct trial *trial);
/* In the calm: one that it must refuse, which is then put right. */
void relapse_for_good(struct trial *trial);

/* regrets.c */

/* After the audit. */
void regrets(struct trial *trial, const struct sim_faults *storm);

/* audit.c */

/* Every member loses power and starts again. */
void cut_all_power(struct trial *trial);

/* With no more faults, and every errand finished. */
void audit(struct trial *trial);
