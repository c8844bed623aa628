/* What a mediation's events cost: before them, unrepaired, and repaired. */
#pragma once

#include "mediator/explain/proposal.h"

/* Sets `cost_before` and `cost_unrepaired`, where they are known. */
void appraisal_begin(const struct baseline *baseline, Entente__Mediation *mediation);

/* Sets `price`, from those two and the proposals. */
void appraisal_price(const struct dossier *dossier, Entente__Mediation *mediation);
