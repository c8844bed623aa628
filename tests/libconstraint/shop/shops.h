/* Shops for the tests: written in a few lines, or drawn at random with every feature. */
#pragma once

#include "constraint/repair.h"

enum { ROOM = 160 };

/* `shop` points into the rest, so a rig is never copied. */
struct rig {
    struct cg_shop shop;
    struct cg_resource resources[ROOM];
    struct cg_job jobs[ROOM];
    struct cg_activity activities[ROOM];
    struct cg_mode modes[ROOM][2];
    struct cg_draw draws[ROOM];
    struct cg_span closed[ROOM], pattern;
    struct cg_setup setups[2];
    struct cg_link links[2];
    struct cg_arrival arrivals[2];
    struct cg_offer offers[ROOM];
    int after[ROOM][2];
};

/* Resources of capacity 1 that are always open. Free it with free(). */
struct rig *rig_new(int resources);

struct cg_job *rig_add_job(struct rig *rig, cg_time due, cg_time deadline, int late_rate);

/* At the end of the latest job, with no commitment. */
struct cg_activity *rig_add_activity(struct rig *rig, int resource, cg_time work);

/* The same, committed to `start`. */
struct cg_activity *rig_add_committed(struct rig *rig, int resource, cg_time work, cg_time start);

/* A second mode for the latest activity. */
struct cg_mode *rig_add_mode(struct rig *rig, int resource, cg_time work);

void rig_add_offer(struct rig *rig, struct cg_offer offer);
void rig_close(struct rig *rig, int resource, cg_time from, cg_time to);

struct rig_size {
    int resources, jobs, most_steps;
    cg_time span;   /* of commitments and due times */
    bool deadlines; /* every job has one, no later than `span` */
};

struct rig *rig_draw(uint64_t seed, struct rig_size size);

/* By auditing every schedule of a shop whose jobs have deadlines: the least cost, or -1. */
int64_t rig_least_cost(const struct rig *rig);

/* A search that replays. */
struct cg_repair *rig_repair(const struct rig *rig, int alternatives);
