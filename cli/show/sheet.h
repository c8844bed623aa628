/* An answer's sheets as tables in a terminal. */
#pragma once

#include "cli/show/terminal.h"
#include "common/answers/answer.h"

void show_answer(const struct terminal *terminal, const struct answer *answer,
                 const json_t *report);
