/* libconstraint: constraint relaxation, after J. C. Beck's thesis of 1994. This header includes all
 * the others, and each of those documents its own functions.
 *
 * A constraint that cannot be satisfied may be replaced by a weaker one, at a cost. The library
 * looks for the values whose relaxations cost least in all.
 *
 * Every name starts with cg_ or CG_. The library opens no files and has no global state. It aborts
 * if memory runs out. What a _new function returns is freed by its _free, unless it says who owns
 * it. The same seed and the same limit on work give the same result on every run. */
#pragma once

/* The one driver of every search, and how to instantiate it (section 3.3). */
#include "constraint/schema.h"

/* Variables and constraints of any type (3.1), and the type that is a table of costs. */
#include "constraint/graph.h"
#include "constraint/table.h"

/* Graphs from toulbar2's .wcsp text, and at random (4.5.2). */
#include "constraint/pcsp.h"
#include "constraint/wcsp.h"

/* The algorithms that solve a graph (chapters 3 and 4). */
#include "constraint/relax.h"

/* Temporal and resource constraints on a graph (5.2). */
#include "constraint/activity.h"

/* Networks of any size over activities, and their cheapest schedules. */
#include "constraint/calendar.h"
#include "constraint/net.h"
#include "constraint/solve.h"

/* Shops, a ready-made shape of network: their repair, and what a start time would cost (5.3). */
#include "constraint/estimate.h"
#include "constraint/repair.h"
#include "constraint/shop.h"
