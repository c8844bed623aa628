/* Scenarios from the instance formats of the scheduling literature. */
#pragma once

#include "common/tables/scenario.h"

enum instance_format {
    INSTANCE_JSP,  /* a line for each job: machine, duration, machine, duration, ... */
    INSTANCE_FJSP, /* for each job its operation count, and for each of those a count of such pairs
                    */
    INSTANCE_FJSW, /* likewise, with a count of worker and duration pairs in place of a duration */
    INSTANCE_SM,   /* a project, in PSPLIB's single-mode format */
    INSTANCE_RCP,  /* a project, in Patterson's format */
    INSTANCE_FORMATS
};

/* By its name, such as "fjsp"; or by a file's extension. -1 if there is none. */
int instance_format_named(const char *name);
int instance_format_of_file(const char *path);

/* An order for each job or for the project, no plan, and the makespan as the cost. The resources
 * are dealt among the factories. `instance` names one of several in the file, or is NULL. NULL
 * after adding an error. */
struct scenario *import_instance(const char *name, GBytes *bytes, enum instance_format format,
                                 const char *instance, int factories, struct problems *problems);
