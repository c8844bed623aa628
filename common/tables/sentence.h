/* An event as a sentence, for people who do not know the tables. */
#pragma once

#include "common/tables/event.h"

/* "order O3 is for chair and is due Thu 7 Jan 14:00". No price is in it. */
char *event_in_words(const struct event *event, const struct settings *settings);
