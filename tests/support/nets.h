/* Constraint networks for the tests: written in a few lines, or drawn at random. */
#pragma once

#include "constraint/solve.h"

enum { NET_ROOM = 96 };

/* `net` points into the rest, so it is never copied. Free it with free(). */
struct test_net {
    struct cg_net net;
    int sites[NET_ROOM];
    cg_guard jobs[NET_ROOM];
    struct cg_net_activity activities[NET_ROOM];
    struct cg_way ways[NET_ROOM][2];
    struct cg_role roles[NET_ROOM][2];
    struct cg_filler fillers[NET_ROOM][2][2];
    int committed_fillers[NET_ROOM][2];
    cg_time paces[NET_ROOM][2][2];
    struct cg_net_constraint constraints[12 * NET_ROOM];
};

/* Each of these returns the index of what it adds. */
struct test_net *net_new(void);
int net_add(struct test_net *t, struct cg_net_constraint constraint);
int net_resource(struct test_net *t, int units);
int net_offer(struct test_net *t, int price);
int net_job(struct test_net *t, cg_time due, int late_rate, cg_time deadline);
int net_activity(struct test_net *t, int job, int resource, cg_time work);

/* A second way for an activity, and a role in all its ways with one filler or two. */
struct cg_way *net_way(struct test_net *t, int a, int resource, cg_time work);
struct cg_filler *net_role(struct test_net *t, int a, int resource, int other);

/* Commits an activity to its first way and fillers. */
void net_commit(struct test_net *t, int a, cg_time start);

struct cg_net_constraint net_precedence(int before, int after, cg_time least);
struct cg_net_constraint net_window(enum cg_anchor at, int of, cg_time earliest, cg_time latest);

enum net_feature {
    WITH_ROLES = 1 << 0,
    WITH_POOLS = 1 << 1,
    WITH_OVERDRAFTS = 1 << 2,
    WITH_HOURS = 1 << 3,
    WITH_BATCHES = 1 << 4,
    WITH_CHANGEOVERS = 1 << 5,
    WITH_TRANSFERS = 1 << 6,
    WITH_WAITS = 1 << 7,
    WITH_STOCKS = 1 << 8,
    WITH_MAKERS = 1 << 9,
    WITH_COMMITMENTS = 1 << 10,
    WITH_DECLINES = 1 << 11,
    WITH_INTERRUPTIONS = 1 << 12,
    WITH_HOLDING = 1 << 13,
    WITH_LINKS = 1 << 14,
    WITH_MAKESPAN = 1 << 15,
    NET_FEATURE_COUNT = 16,
};

struct net_size {
    int jobs, most_steps;
    cg_time span;   /* of commitments and due times */
    bool deadlines; /* every job has one, no later than `span` */
};

struct test_net *net_draw(uint64_t seed, struct net_size size, unsigned features);

/* About a third of the features. */
unsigned net_some_features(uint64_t seed);

/* A search that replays. */
struct cg_solved *net_solve(const struct test_net *t, int alternatives);
