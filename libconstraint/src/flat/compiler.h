/* What the parts of flat_new share. Where the search has no place for a constraint, it is narrowed
 * or left out, and the flat network is not `exact`. The audit has the last word either way. */
#pragma once

#include "flat/flat.h"

struct compiler {
    struct flat *flat;
    const struct cg_net *net;
    struct arena arena;
    const struct cg_net_schedule *committed;
    struct groups of_activity, of_job; /* the choices, windows, arcs and flows about each */
    bool *leads;                       /* by activity: a constraint runs from it to work left */
    bool *scarce;                      /* by stock */
    bool *ready_wanted;                /* by job */
    int *ready_marks;                  /* by job, or CG_NONE */
    int origin;                        /* the mark at time 0, or CG_NONE */
};

/* measure.c. Sets the horizon, the grain and the unit. */
void measure(struct flat *flat, enum tie_break ties);

/* resources.c */
void compile_resources(struct compiler *compiler);
/* Once the fixed tasks are there: those that stand in a queue. */
void compile_blocks(struct compiler *compiler);
/* Whether so much of a resource can ever be held. */
bool can_hold(const struct flat *flat, int resource, int amount);

/* tasks.c. Each gives the new task. */
int add_work(struct compiler *compiler, int activity);
int add_fixed(struct compiler *compiler, int activity);
int add_mark(struct compiler *compiler, int job, cg_guard guard, cg_guard other_guard);

/* marks.c. A job's marks, behind its tasks; and those of the last end. */
void add_job_marks(struct compiler *compiler, int job);
void add_last_marks(struct compiler *compiler);
/* Whether an arc prices the time from a start until a job's end, which its marks then carry. */
bool is_holding(const struct compiler *compiler, const struct cg_net_constraint *constraint);

/* arcs.c */
void add_arc(struct compiler *compiler, struct arc arc);
/* The arcs and windows that need tasks of their own, and then the indexes of all arcs. */
void compile_arcs(struct compiler *compiler);
void index_arcs(struct compiler *compiler);
/* The task that stands for a point, or CG_NONE. */
int task_at(const struct compiler *compiler, struct cg_point point);

/* stocks.c */
bool *find_scarce_stocks(struct compiler *compiler);
void add_draws(struct compiler *compiler, int task);
void compile_lots(struct compiler *compiler);
void index_draws(struct compiler *compiler);

/* offers.c */
void compile_offers(struct compiler *compiler);
