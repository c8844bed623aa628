/* Starts a set under a supervisor, which stops it again if this process ends before launch_keep.
 * A process has one launch at a time. */
#pragma once

#include "common/client/requests.h"

/* How long the largest set may take to survey its plan. */
enum { LAUNCH_PATIENCE_SECONDS = 600 };

/* Reads and checks all of a scenario, and prints its warnings. */
struct scenario *launch_load(const char *path, GError **error);

struct launch;

/* Claims a state folder, or with NULL makes a temporary one that goes when the set stops.
 * `arguments` are entente-supervisor's. */
struct launch *launch_new(const char *state, const char *const *arguments, GError **error);

/* Stops the set unless it is kept, and returns when its processes have ended. */
void launch_free(struct launch *launch);
typedef struct launch Launch;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Launch, launch_free)

/* Leaves a scenario's tables for the processes to start from. Without it they resume. */
bool launch_provide(struct launch *launch, const struct scenario *scenario, GError **error);

/* Starts the processes, and connects to the mediator once they all run. */
struct client *launch_start(struct launch *launch, GError **error);

/* The console's address, or "". */
const char *launch_console(const struct launch *launch);

/* Lets the set outlive this process. */
void launch_keep(struct launch *launch);

/* Waits until something else stops the set. */
bool launch_wait(struct launch *launch, GError **error);

/* Stops the set. If the supervisor had given up, its reason replaces the error, a mere symptom. */
void launch_explain(struct launch *launch, GError **error);
