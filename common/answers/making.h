/* What the makers of answers share. */
#pragma once

#include <constraint/calendar.h>

#include "common/answers/answer.h"
#include "common/client/views.h"

/* Takes the row. */
void answer_add(const struct answering *answering, const char *sheet, json_t *row);

/* Null from CG_NEVER on. */
json_t *time_json(int64_t ticks);

/* Null if the whole is 0. */
json_t *share_json(double part, double whole);

/* With the archived orders. The arena owns it. */
const struct scenario *answer_tables(const struct answering *answering, unsigned tables,
                                     GError **error);

/* Says that `only` names nothing, and returns false. */
bool answer_refuse_only(const struct answering *answering, const struct answer *answer,
                        GError **error);

/* When an order's last work ends, or CG_NEVER if it is not planned to the end. */
int64_t job_delivery(const Entente__Job *job);
