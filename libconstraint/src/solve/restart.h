/* The search of a small shop: many short anneals, each timed exactly at its end. */
#pragma once

#include "threads/searcher.h"

void restart_often(struct searcher *searcher, struct budget budget);
