#include "mediator/courses.h"

#include "mediator/commit/commit.h"
#include "mediator/commit/undo.h"
#include "mediator/finished/finished.h"
#include "mediator/floor/floor.h"
#include "mediator/gather/gather.h"
#include "mediator/intake/intake.h"
#include "mediator/views/views.h"

/* The search starts before the commit, so that it runs while the disks are waited for. */
static const struct phase *const *const courses[TASK_KINDS] = {
    [TASK_SURVEY] =
        (const struct phase *const[]){&vet_phase, &canvass_phase, &gather_phase, &implication_phase,
                                      &settle_phase, &audit_phase, &commit_phase, NULL},
    [TASK_EVENT] = (const struct phase *const[]){&admit_phase,    &recall_phase,  &screen_phase,
                                                 &lots_phase,     &route_phase,   &fetch_phase,
                                                 &transfer_phase, &notice_phase,  &restore_phase,
                                                 &replan_phase,   &report_phase,  &hindsight_phase,
                                                 &gather_phase,   &bargain_phase, &settle_phase,
                                                 &probe_phase,    &search_phase,  &appraise_phase,
                                                 &prepare_phase,  &commit_phase,  NULL},
    [TASK_WHAT_IF] =
        (const struct phase *const[]){
            &admit_phase, &screen_phase, &lots_phase, &route_phase, &fetch_phase, &transfer_phase,
            &notice_phase, &replan_phase, &report_phase, &hindsight_phase, &gather_phase,
            &bargain_phase, &settle_phase, &probe_phase, &appraise_phase, &search_phase, NULL},
    [TASK_MEDIATE] = (const struct phase *const[]){&admit_phase, &gather_phase, &bargain_phase,
                                                   &settle_phase, &probe_phase, &search_phase,
                                                   &appraise_phase, &commit_phase, NULL},
    [TASK_ACCEPT] =
        (const struct phase *const[]){&admit_phase, &route_phase, &adopt_phase, &replan_phase,
                                      &notice_phase, &gather_phase, &settle_phase, &prepare_phase,
                                      &commit_phase, NULL},
    [TASK_WITHDRAW] = (const struct phase *const[]){&admit_phase, &withdraw_phase, NULL},
    [TASK_PLANT] =
        (const struct phase *const[]){&describe_phase, &gather_phase, &plant_phase, NULL},
    [TASK_TABLES] = (const struct phase *const[]){&export_phase, &tables_phase, NULL},
    [TASK_ARCHIVE] = (const struct phase *const[]){&release_phase, &shelve_phase, NULL},
};

const struct phase *const *course_of(enum task_kind kind)
{
    return courses[kind];
}
