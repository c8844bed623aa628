#include "common/daemon/daemon.h"
#include "common/model/validate.h"
#include "mediator/mediator.h"

enum { TIME_LIMIT = 0x200, PROPOSALS, THREADS, SEED, ITERATIONS, REGION, TEXTURE, SCRIPT };

static const struct argp_option options[] = {
    {"time-limit", TIME_LIMIT, "SECONDS", 0, "From an event to its final proposals [1]", 0},
    {"proposals", PROPOSALS, "K", 0, "Offer up to K alternatives [3]", 0},
    {"threads", THREADS, "N", 0, "Search on N threads [2]", 0},
    {"seed", SEED, "N", 0, "Seed the search [0]", 0},
    {"iterations", ITERATIONS, "N", 0, "Limit the work, not the time, so that a seed replays", 0},
    {"region", REGION, "N", 0,
     "Widen a search to at most N activities [20000 for each second of its time limit, and at "
     "least 10000]",
     0},
    {"texture", TEXTURE, "NAME", 0,
     "Aim the search by pressure, top-cost, contention or uniform [ENTENTE_TEXTURE, or pressure]",
     0},
    {"script", SCRIPT, NULL, 0, "Take the whole past as fact, as `entente run` does", 0},
    {0},
};

static uint64_t whole(struct argp_state *state, const char *text, uint64_t least, uint64_t most)
{
    guint64 number = 0;
    g_autoptr(GError) error = NULL;
    if (!g_ascii_string_to_unsigned(text, 10, least, most, &number, &error))
        argp_error(state, "%s", error->message);
    return number;
}

static double seconds(struct argp_state *state, const char *text)
{
    char *end;
    double number = g_ascii_strtod(text, &end);
    if (*end || !(number > 0 && number <= MOST_SECONDS))
        argp_error(state, "a time limit is a number of seconds above 0, and at most a week");
    return number;
}

static enum cg_texture texture_named(struct argp_state *state, const char *name)
{
    static const char *const names[] = {[CG_TEXTURE_PRESSURE] = "pressure",
                                        [CG_TEXTURE_TOP_COST] = "top-cost",
                                        [CG_TEXTURE_CONTENTION] = "contention",
                                        [CG_TEXTURE_UNIFORM] = "uniform"};
    for (unsigned i = 0; i < G_N_ELEMENTS(names); i++)
        if (g_ascii_strcasecmp(name, names[i]) == 0)
            return (enum cg_texture)i;
    argp_error(state, "a texture is pressure, top-cost, contention or uniform");
    return CG_TEXTURE_PRESSURE;
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct mediator_settings *settings = state->input;
    switch (key) {
    case TIME_LIMIT:
        settings->time_limit = seconds(state, text);
        return 0;
    case PROPOSALS:
        settings->proposals = (unsigned)whole(state, text, 1, MOST_PROPOSALS);
        return 0;
    case THREADS:
        settings->threads = (unsigned)whole(state, text, 1, MOST_THREADS);
        return 0;
    case SEED:
        settings->seed = whole(state, text, 0, UINT64_MAX);
        return 0;
    case ITERATIONS:
        settings->iterations = whole(state, text, 0, UINT64_MAX);
        return 0;
    case REGION:
        settings->region = (unsigned)whole(state, text, 1, INT32_MAX);
        return 0;
    case ARGP_KEY_INIT:
        if (g_getenv("ENTENTE_TEXTURE"))
            settings->texture = texture_named(state, g_getenv("ENTENTE_TEXTURE"));
        return 0;
    case SCRIPT:
        settings->scripted = true;
        return 0;
    case TEXTURE:
        settings->texture = texture_named(state, text);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

int main(int argc, char **argv)
{
    struct mediator_settings settings = {0};
    struct daemon daemon = {
        .role = ROLE_MEDIATOR,
        .doc = "The mediator: holds the committed plan, asks the agents what a disruption breaks "
               "and what relaxing would cost, and proposes repairs.",
        .node = &mediator_node,
        .settings = &settings,
        .options = &(struct argp){.options = options, .parser = parse},
        .scenario = &settings.scenario,
    };
    return daemon_main(&daemon, argc, argv);
}
