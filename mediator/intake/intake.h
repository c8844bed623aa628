/* The phases that take a request in: what it says, whose rows it changes, and what that breaks. */
#pragma once

#include "mediator/inquiry/inquiry.h"

extern const struct phase admit_phase, route_phase, fetch_phase, transfer_phase, notice_phase,
    replan_phase, adopt_phase;
