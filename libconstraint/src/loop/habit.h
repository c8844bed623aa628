/* Learning which of a few choices pays. Gains shrink as a search goes on, so each is judged against
 * those just before it. A zeroed habit prefers its first choice. */
#pragma once

#include "random.h"

enum { HABIT_CHOICES = 3 };

struct habit {
    double merits[HABIT_CHOICES]; /* from -1/2 to 1/2 */
    double usual;                 /* gain */
};

static inline int habit_choose(const struct habit *habit, struct random *random)
{
    double sums[HABIT_CHOICES], sum = 0;
    for (int i = 0; i < HABIT_CHOICES; i++) {
        double merit = habit->merits[i] + 0.5;
        sums[i] = sum += (merit * merit + 0.02) * (i ? 1 : 10);
    }
    double point = sum * random_unit(random);
    int choice = 0;
    while (choice + 1 < HABIT_CHOICES && sums[choice] <= point)
        choice++;
    return choice;
}

static inline void habit_learn(struct habit *habit, int choice, double gain)
{
    double usual = habit->usual > 0 ? habit->usual : gain;
    double merit = gain > 0 ? gain / (gain + usual) - 0.5 : -0.5;
    habit->merits[choice] += 0.35 * (merit - habit->merits[choice]);
    habit->usual = usual + 0.4 * (gain - usual);
}
