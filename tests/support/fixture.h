/* A small sound scenario, in which a test replaces the tables that it is about. */
#pragma once

#include "common/tables/scenario.h"
#include "tests/support/folder.h"
#include "tests/support/program.h"

/* Ticks are hours from Monday 4 January 2027, and now is 0. Chairs are cut on the saw or the laser
 * (Mill) in 2 hours and then glued on the bench (Shop) in 3. O1 is planned from 0, and O2 from 5.
 */
#define fixture(...) fixture_with(ARGUMENTS(__VA_ARGS__))
const char *fixture_with(const char *const *tables);

/* Fails the test on any error. */
struct scenario *load_sound(const char *path);

/* A line for each error and warning, with the path taken off; kept until the next call. */
const char *problem_lines(const struct problems *problems);
const char *problems_at(const char *path);

#define assert_problem(problem, ...)                                                               \
    assert_contains_once(problems_at(fixture(__VA_ARGS__)), problem)

/* `lines` must be one line, with `part` in it. */
void assert_contains_once(const char *lines, const char *part);

/* Every row and event in canonical form; kept until the test ends. */
const char *state_of(const struct scenario *scenario);
const char *state_at(const char *path);

/* From words such as "orders order=O1 due=9", with "-" after the table's name to delete. */
struct event *event_of(const struct scenario *scenario, const char *line);

/* Applies the events of such lines together. */
struct changes *apply(struct scenario *scenario, const char *const *lines,
                      struct problems *problems);
