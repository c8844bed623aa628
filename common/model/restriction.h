/* The conditions that people put on a search. */
#pragma once

#include "common/model/message.h"
#include "common/tables/settings.h"

/* Whether the two ask the same. */
bool restriction_same(const Entente__Restriction *a, const Entente__Restriction *b);

/* "keep O3 on time" */
const char *restriction_in_words(Arena *arena, const struct settings *settings,
                                 const Entente__Restriction *restriction);
