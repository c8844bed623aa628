/* The gains that are there with no news, within a cap on how much may change. */
#pragma once

#include "common/client/requests.h"

enum { IMPROVE_USUAL_CHANGES = 50 };

/* Opens a mediation and waits for it. If it finds nothing cheaper, its proposal is withdrawn, and
 * it is then REJECTED. Fails with QUESTION_STALE if the plan waits for a repair. */
const Entente__Mediation *improve_plan(struct client *client, Arena *arena,
                                       const Entente__SearchOptions *options, GError **error);
