/* The one rule of what an assumption rests on. That work has started is assumed only if, with the
 * clock set back and the facts fixed, it could have: nothing that it needs was closed or taken, the
 * work before it had ended, and its material was there. Work that could not is put off, and the
 * rest is looked at again.
 *
 * Routings, calendars and the like speak of the future, so their changes withdraw nothing. Work
 * that was once rightly assumed is therefore held only to what the news has stirred. */
#pragma once

#include "common/network/network.h"

/* What is known of an activity, apart from the network. */
struct standing {
    bool assumed;       /* to have started, as it is booked */
    bool doubted;       /* that is still to be shown: it is held to every rule */
    bool moved;         /* news has changed when or whether it ran */
    bool reported;      /* by that news */
    bool put_off;       /* it has not started */
    cg_time end;        /* that stands unless a closure has come to light in it; or CG_NEVER */
    cg_time latest_end; /* that the facts allow */
};

struct review {
    const struct network *network; /* with its `now` set back */
    cg_time now;                   /* as it really is */
    struct standing *activities;
    bool *resources, *stocks; /* that the news is of */
    struct cg_net_schedule *schedule;
};

/* Sets `schedule` to the past as it can have been, and `put_off` for what cannot have started. */
void review_assumptions(Arena *arena, struct review *review);

/* Then adds a sentence for each way in which the news and other facts contradict each other. */
void review_facts(Arena *arena, const struct review *review, GPtrArray *sentences);
