/* A plain shop: one whose jobs are chains, on resources that once open never close. Its sequence is
 * a graph of longest paths, small enough to stay in the first-level cache, with a head and a tail
 * for each task. Times are 32 bits of grains from `now`.
 *
 * A due time is a tail on its job, so where there are any, the shortest makespan is the least
 * lateness of the latest job. */
#pragma once

#include "timing/sequence.h"

/* A task, the head of a queue, or `nil`. */
struct vertex {
    int32_t end;  /* the longest path up to and including it */
    int32_t tail; /* and from its start on */
    int32_t work, release;
    int32_t pred, succ; /* in its job */
    int32_t prev, next; /* on its queue */
};

/* A way of the flat network, as little as the paths need of it. */
struct short_way {
    int queue;
    int32_t work;
};

struct paths {
    const struct flat *flat;
    struct meter *meter;
    struct arena arena;
    struct vertex *vertices; /* numbered as the sequence's nodes */
    struct short_way *ways;
    int *way;              /* by task */
    int *order, *position; /* of the tasks of work */
    int *lasts;            /* of each job */
    int count, last_count, nil;
    int32_t makespan;
    int32_t on_time; /* the makespan at which no job is needlessly late; 0 without due times */
    bool *flags;
    int *scratch;
};

/* A sequence put aside: each task's way and its start. */
struct layout {
    int *way;
    int32_t *start;
    int32_t makespan;
};

bool paths_is_plain(const struct sequence *seq);

/* It is plain, and the makespan is its only cost. */
bool paths_is_exact(const struct sequence *seq);

/* From a plain sequence as it stands. */
struct paths *paths_new(const struct sequence *seq);
void paths_free(struct paths *paths);

/* Puts a task after a vertex of a way's queue, which must close no cycle, and retimes. */
void paths_move(struct paths *paths, int task, int way, int after);

void paths_save(const struct paths *paths, struct layout *layout);

/* Takes each queue's tasks in the order of their starts, which need only respect their jobs. */
void paths_load(struct paths *paths, const struct layout *layout);

/* Replaces the order and ways of a checkpoint. */
void paths_write(const struct paths *paths, struct checkpoint *checkpoint);

static inline int32_t vertex_start(const struct vertex *vertex)
{
    return vertex->end - vertex->work;
}

/* The longest path that leaves by the last task of a job. */
static inline int32_t path_out_of(const struct vertex *vertices, int last)
{
    return vertices[last].end + vertices[vertices[last].succ].tail;
}

static inline int32_t longer(int32_t a, int32_t b)
{
    return a > b ? a : b;
}
