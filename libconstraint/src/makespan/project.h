/* A project: tasks with one way each, which share a few pools that are always open, and whose only
 * cost is the last end. A list of its tasks is scheduled in a few microseconds, because all that is
 * free in one grain of time fits in one word. */
#pragma once

#include "timing/sequence.h"

/* An order of precedence, and the schedule that it gives, in grains from now. */
struct list {
    int *tasks;
    int32_t *ends; /* by task */
    int32_t makespan;
};

struct project;

bool is_project(const struct sequence *seq);

struct project *project_new(const struct sequence *seq);
void project_free(struct project *project);

/* Schedules a list, pushes every task to the end and then back to the start, and leaves the list
 * that results (Valls, Ballestin and Quintanilla's justification). It is seldom longer. */
void project_justify(struct project *project, struct list *list);

/* Into a checkpoint of the same network. */
void project_write(const struct project *project, const struct list *list,
                   struct checkpoint *checkpoint);
