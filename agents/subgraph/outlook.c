#include "agents/subgraph/role.h"

enum { MOST_SENTENCES = 5 };

struct outlook outlook_new(Arena *arena, const struct knowledge *knowledge,
                           Entente__Job *const *jobs, size_t count)
{
    struct outlook outlook = {knowledge, arena, arena_list(arena), arena_name_map(arena), NULL};
    EACH_OF (const Entente__Job, message, jobs, count) {
        struct job *job = job_from_message(arena, message);
        if (g_hash_table_insert(outlook.jobs_by_order, lent(job->order), job))
            g_ptr_array_add(outlook.jobs, job);
    }
    return outlook;
}

const struct job *outlook_job(const struct outlook *outlook, const char *order)
{
    const struct job *job = g_hash_table_lookup(outlook->jobs_by_order, order);
    return job ? (job->deleted ? NULL : job)
               : commitments_job(outlook->knowledge->commitments, order);
}

struct compiler *own_compiler(const struct outlook *outlook, kind_list kinds)
{
    return compiler_new(outlook->arena, kinds, outlook->knowledge->scenario, true);
}

void findings_add(struct findings *findings, const char *format, ...)
{
    if (findings->count++ >= MOST_SENTENCES)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(findings->sentences, arena_strdup(findings->arena, sentence));
}
