/* The committed plan, or one owner's part of it, by order and by resource. A change costs time in
 * proportion to the job changed, whatever the size of the plan. */
#pragma once

#include "common/model/job.h"

struct commitments;

struct commitments *commitments_new(void);
void commitments_free(struct commitments *commitments);

/* Takes a job from the heap in place of its order's. A deleted one only removes that. */
void commitments_put(struct commitments *commitments, struct job *job);

/* NULL if there is none. */
const struct job *commitments_job(const struct commitments *commitments, const char *order);

/* Of struct job, and of the struct booking that hold a resource; in no order. */
const GPtrArray *commitments_jobs(const struct commitments *commitments);
const GPtrArray *commitments_on(const struct commitments *commitments, const char *resource);
size_t commitments_booking_count(const struct commitments *commitments);

/* The maintenance booked on a resource. Never NULL. */
const Entente__Downtime *commitments_downtime(const struct commitments *commitments,
                                              const char *resource);
void commitments_set_downtime(struct commitments *commitments, const Entente__Downtime *downtime);
