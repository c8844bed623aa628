/* The search of a project (project.h): lists, each bred from two earlier ones. */
#pragma once

#include "threads/searcher.h"

/* Replaces the searcher's best with each shorter sequence, which it also submits. */
void breed(struct searcher *searcher, struct budget budget);
