/* Learning which of a few choices pays. Gains shrink as a search goes on, so each is judged against
 * those just before it. A zeroed habit has its first choice. */
#pragma once

#include <math.h>

#include "random.h"

enum { HABIT_CHOICES = 3 };

struct habit {
    double merits[HABIT_CHOICES]; /* from 0 to 1 */
    double usual;                 /* gain */
    double doubt;                 /* the chance of trying any choice in place of the best */
};

static inline int habit_choose(const struct habit *habit, struct random *random)
{
    int best = 0;
    for (int i = 1; i < HABIT_CHOICES; i++)
        best = habit->merits[i] > habit->merits[best] ? i : best;
    return random_unit(random) < habit->doubt ? random_below(random, HABIT_CHOICES) : best;
}

/* A short search cannot afford experiments, so doubt grows slowly, unless nothing is gained. */
static inline void habit_learn(struct habit *habit, int choice, double gain)
{
    double usual = habit->usual > 0 ? habit->usual : gain;
    double merit = gain > 0 ? gain / (gain + usual) : 0;
    habit->merits[choice] += 0.3 * (merit - habit->merits[choice]);
    habit->usual = usual + 0.4 * (gain - usual);
    habit->doubt = fmin(habit->doubt + (gain > 0 ? 0.005 : 0.1), 0.4);
}
