/* What a mediation's events cost: before them, unrepaired, and repaired. */
#pragma once

#include "mediator/graph/augmented.h"

/* Each sets its cost, if that is known. The second takes about as long as a first schedule. */
void appraisal_before(const struct dossier *dossier, Entente__Mediation *mediation);
void appraisal_unrepaired(const struct augmented *graph, Entente__Mediation *mediation);

/* Sets `price`, from those two and the proposals. */
void appraisal_price(const struct dossier *dossier, Entente__Mediation *mediation);
