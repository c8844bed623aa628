/* The phases that make an inquiry's changes last. */
#pragma once

#include "mediator/inquiry/inquiry.h"

extern const struct phase prepare_phase, commit_phase, withdraw_phase;
