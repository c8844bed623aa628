/* Changes to a sequence, and their undoing. An edit begins, makes any of the changes below, is
 * retimed, and is then kept or undone. One that returns false has closed a cycle or left the scope,
 * and the edit must be undone. */
#pragma once

#include "timing/dealing.h"

void edit_begin(struct sequence *seq);
void edit_keep(struct sequence *seq);
void edit_undo(struct sequence *seq);

/* Has the node saved, and retimed with the edit. */
void edit_touch(struct sequence *seq, int node);

/* Takes a task out of its queue. */
void edit_lift(struct sequence *seq, int task);

/* Gives a task a way and its fillers. A task that changes queue must have been lifted. */
void edit_way(struct sequence *seq, int task, int way, const int *fillers);

/* Puts a lifted task after a node of its way's queue, or in none if `after` is CG_NONE. Leaves
 * `order` to the caller. */
void edit_drop(struct sequence *seq, int task, int after);

/* Lifts, gives the way, drops and mends `order`. With null fillers, the way is its present one. */
bool edit_move(struct sequence *seq, int task, int way, const int *fillers, int after);

void edit_floor(struct sequence *seq, int task, cg_time floor);

/* Carries `task` past `other` in `order`, and with it all in between that must stay on its far
 * side.
 */
bool edit_overtake(struct sequence *seq, int task, int other);

/* Mends `order` for all that a task waits for by its arcs and stocks, and all that wait for it. */
bool edit_mend(struct sequence *seq, int task);

/* Has these positions of `order` saved before they are changed. */
void edit_reorder(struct sequence *seq, struct range positions);

/* Says that a task has changed places with others in `order`. */
void edit_overtook(struct sequence *seq, int task);

/* Deals a stock out again in the order of its tasks' starts, but for the given turns. */
bool edit_restock(struct sequence *seq, int stock, const struct turn *turns, int turn_count);
