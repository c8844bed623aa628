/* The dialogue in words, for watchers and the history. No price is ever put into them. */
#pragma once

#include "common/model/restriction.h"
#include "mediator/state/members.h"

const char *question_in_words(Arena *arena, const struct member *member,
                              const Entente__Question *question);
const char *answer_in_words(Arena *arena, const Entente__Question *question,
                            const Entente__Answer *answer);
const char *prepare_in_words(Arena *arena, const Entente__Prepare *prepare);

/* "O1, O2, O3, O4 and 7 more". It reads only the first four. */
const char *names_in_words(Arena *arena, char *const *names, size_t count);

/* Its cells as they came, which need not make sense, but for prices. */
const char *event_as_sent(Arena *arena, const struct settings *settings,
                          const Entente__Submit *event);
