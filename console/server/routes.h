/* The routes that openapi.yaml describes, and the files of the web console. */
#pragma once

#include "console/http/call.h"

extern const struct route routes[];
extern const size_t route_count;

/* Sets the call's route, if one has this path: the one with this method, or else any. */
void route_find(struct call *call, const char *method, const char *path);

/* Replies, by the call's route or with a file. */
void route_answer(struct call *call, const char *method, const char *path);
