/* The phases that build the augmented graph, and that begin the search of it. */
#pragma once

#include "mediator/inquiry/inquiry.h"

extern const struct phase gather_phase, bargain_phase, settle_phase, probe_phase, search_phase;
/* Finds what the plan cost before the events. It may come at any time before the commit. */
extern const struct phase appraise_phase;
/* A survey's. */
extern const struct phase vet_phase, canvass_phase, audit_phase;

/* Sets each resource's downtime: what others close of it, or what is committed if one is silent. */
void settle_downtime(struct inquiry *inquiry);
bool downtime_changed(const struct inquiry *inquiry, const struct resource_file *resource);
