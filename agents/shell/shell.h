/* The parts of the shell that all three roles share. */
#pragma once

#include "agents/subgraph/role.h"
#include "common/model/rows.h"

enum { TIMER_HELLO, TIMER_OUTBOX, TIMER_COMPACT };
enum { RESEND_MS = 1000, SEAL_KEY_SIZE = 32 };

/* Journal in proto/entente/agent.proto explains the first four fields. */
struct journal {
    uint64_t id, process, applied;
    Entente__Milestone seen;
    uint8_t key[SEAL_KEY_SIZE];
    uint64_t transaction; /* the last that was stored */
    GBytes *in_doubt;     /* its Prepare, until it is known to be committed */
    size_t records, bytes;
};

struct agent {
    struct host *host;
    struct knowledge knowledge;
    struct settings settings; /* as of the last Update */

    uint64_t mediator; /* its connection, or 0 */
    uint64_t revision; /* 0 until the mediator has let it in on that connection */
    uint64_t plan_version;
    char *refusal; /* the mediator's last, so that it is logged once */

    struct journal journal;

    GQueue outbox; /* of packed Submits, oldest first */
    uint64_t outbox_request;
};

/* suppose.c */

/* Makes the changes, unless they are wrong: then gives NULL and a refusal. Adds what they bear on
 * to `touched`. The caller keeps or undoes them. */
struct changes *agent_suppose(struct agent *agent, Arena *arena, Entente__Row *const *rows,
                              size_t count, struct touched *touched, Entente__Refusal **refusal);

/* Makes the changes of a stored Prepare for good. */
bool agent_redo(struct agent *agent, Arena *arena, GBytes *prepare, struct touched *touched,
                GError **error);

/* replies.c. Each gives the body of the reply. */

void *agent_update(struct agent *agent, Arena *arena, const Entente__Update *update);
void *agent_question(struct agent *agent, Arena *arena, const Entente__Question *question);
void *agent_prepare(struct agent *agent, Arena *arena, const Entente__Prepare *prepare);

/* inverse.c */

/* Adds a row for each change. That of one which did nothing names no table. */
void inverses_of(Arena *arena, const struct changes *changes, Entente__Tables *inverses);
/* Just before a vote, whose wait for the disk covers this too. */
bool inverses_write(struct agent *agent, uint64_t transaction, const Entente__Tables *inverses,
                    GError **error);
/* Answers Question.undone. */
void inverses_recall(const struct agent *agent, Arena *arena, uint64_t transaction,
                     Entente__Answer *answer);

/* journal.c */

/* Loads the tables from the store or, if that is new, from the scenario. */
bool journal_open(struct agent *agent, const char *scenario, GError **error);
bool journal_prepare(struct agent *agent, const Entente__Prepare *prepare,
                     enum store_durability durability, GError **error);
/* Makes the changes of the vote that is in doubt. */
bool journal_apply(struct agent *agent, Arena *arena, struct touched *touched, GError **error);
/* Stores how far it has come, with no wait for the disk. */
void journal_note(struct agent *agent, const Entente__Milestone *seen);
/* Writes the tables in place of a long journal. */
void journal_compact(struct agent *agent);
Entente__Journal *journal_to_message(const struct agent *agent, Arena *arena);

/* finished.c */

/* A Prepare that archives orders, with the changes and moves that this stands for here. */
const Entente__Prepare *finished_spell_out(const struct agent *agent, Arena *arena,
                                           const Entente__Prepare *prepare);
/* Inside the transaction that stores the vote. */
void finished_write(const struct agent *agent, const Entente__Prepare *prepare);
bool finished_add_rows(const struct agent *agent, Arena *arena, Entente__Answer *answer,
                       GError **error);

/* seal.c */

void seal_make_key(struct agent *agent);
ProtobufCBinaryData seal(const struct agent *agent, Arena *arena, GBytes *vote);
/* NULL if this agent did not seal it. */
Entente__Prepare *unseal(const struct agent *agent, Arena *arena, ProtobufCBinaryData sealed);

/* catch_up.c */

/* NULL once the tables have all that has been committed to them. */
Entente__Refusal *agent_catch_up(struct agent *agent, Arena *arena, const Entente__Update *update,
                                 struct touched *touched);

/* outbox.c */

bool outbox_open(struct agent *agent, GError **error);
void *outbox_take(struct agent *agent, Arena *arena, const Entente__Submit *submit);
/* Offers the oldest event to the mediator, and again until it replies. */
void outbox_send(struct agent *agent);
void outbox_replied(struct agent *agent, const Entente__Envelope *reply);
