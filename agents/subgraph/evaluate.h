/* Noticing a break, voting and quoting a standing cost are one act: an audit of the commitments
 * against the agent's own subgraph. */
#pragma once

#include "agents/subgraph/role.h"

/* Finds which commitments some changes break, and perhaps a repair. */
void evaluate_notice(const struct outlook *outlook, const struct touched *touched,
                     struct findings *findings, Entente__Notice *notice);

/* Holds the outlook's jobs to the agent's own constraints. */
void evaluate_vote(const struct outlook *outlook, const struct touched *touched,
                   struct findings *findings);

/* Brings the ledger up to date for what committed changes have touched, and no more. */
void evaluate_accounts(const struct knowledge *knowledge, const struct touched *touched);
