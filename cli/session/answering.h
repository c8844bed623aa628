/* What the commands that print an answer have in common. */
#pragma once

#include "common/answers/answer.h"

/* `doc` is as argp's. Returns the exit status. */
int answering_main(const struct answer *answer, const char *doc, int argc, char **argv);
