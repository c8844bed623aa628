/* The dialogue in words, for watchers and the history. No price is ever put into them. */
#pragma once

#include "mediator/state/members.h"

const char *question_in_words(Arena *arena, const struct member *member,
                              const Entente__Question *question);
const char *answer_in_words(Arena *arena, const Entente__Question *question,
                            const Entente__Answer *answer);
const char *prepare_in_words(Arena *arena, const Entente__Prepare *prepare);
const char *restriction_in_words(Arena *arena, const struct settings *settings,
                                 const Entente__Restriction *restriction);
