/* A Kind's sentences, filled in from a breach. proto/entente/constraint.proto has the words. */
#pragma once

#include "common/network/network.h"

/* A breach in a schedule; or several of one kind and subject, told by the first. */
struct telling {
    Arena *arena; /* for the texts */
    const struct network *network;
    const struct cg_net_schedule *schedule;
    struct cg_net_breach breach; /* with the amounts of all */
    int64_t agreed;              /* of that amount */
    int count, agreed_count;
};

/* NULL if the pattern is blank, or cannot be filled in. */
const char *sentence(const struct telling *telling, const char *pattern);

/* That a commitment breaks a hard constraint; and that one holds work back. Never NULL. */
const char *sentence_broken(const struct telling *telling);
const char *sentence_binds(const struct telling *telling);
