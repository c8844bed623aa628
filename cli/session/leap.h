/* One wrong digit in a time would assume weeks of work done, so a person is asked first. */
#pragma once

#include "cli/session/session.h"

/* True at once unless there is a person at a terminal, and moving the clock to `at` goes more than
 * a day ahead or would assume a large share of the plan done. */
bool leap_confirmed(struct session *session, int64_t at, GError **error);
