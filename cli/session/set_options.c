#include "cli/session/set_options.h"

#include "common/base/error.h"

#define FILE_NAME "options"

static const char *const programs[] = {FOR_SUPERVISOR, FOR_MEDIATOR};

void set_options_put(GKeyFile *options, const char *program, const char *name, const char *value)
{
    g_key_file_set_string(options, program, name, value ? value : "");
}

bool set_options_empty(GKeyFile *options)
{
    return !g_key_file_has_group(options, FOR_SUPERVISOR) &&
           !g_key_file_has_group(options, FOR_MEDIATOR);
}

bool set_options_recall(GKeyFile *options, const char *state, GError **error)
{
    g_autofree char *path = g_build_filename(state, FILE_NAME, NULL);
    g_autoptr(GKeyFile) kept = g_key_file_new();
    g_autoptr(GError) failure = NULL;
    if (!g_key_file_load_from_file(kept, path, G_KEY_FILE_NONE, &failure) &&
        !g_error_matches(failure, G_FILE_ERROR, G_FILE_ERROR_NOENT)) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                    "%s: %s; --reset-options starts without it", path, failure->message);
        return false;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        g_auto(GStrv) names = g_key_file_get_keys(kept, programs[i], NULL, NULL);
        for (char **name = names; name && *name; name++) {
            g_autofree char *value = g_key_file_get_value(kept, programs[i], *name, NULL);
            if (!g_key_file_has_key(options, programs[i], *name, NULL))
                g_key_file_set_value(options, programs[i], *name, value);
        }
    }
    return true;
}

/* What is there already is not written again, so that a set resumes on a full disk. */
bool set_options_keep(GKeyFile *options, const char *state, GError **error)
{
    g_autofree char *path = g_build_filename(state, FILE_NAME, NULL);
    g_autofree char *text = g_key_file_to_data(options, NULL, NULL);
    g_autofree char *kept = NULL;
    g_file_get_contents(path, &kept, NULL, NULL);
    GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    return g_str_equal(text, kept ? kept : "") ||
           g_file_set_contents_full(path, text, -1, flags, 0600, error);
}

static void add_arguments(GStrvBuilder *arguments, GKeyFile *options, const char *program)
{
    g_auto(GStrv) names = g_key_file_get_keys(options, program, NULL, NULL);
    for (char **name = names; name && *name; name++) {
        g_autofree char *value = g_key_file_get_string(options, program, *name, NULL);
        g_autofree char *argument =
            g_strconcat("--", *name, value && *value ? "=" : NULL, value, NULL);
        g_strv_builder_add(arguments, argument);
    }
}

GStrv set_options_arguments(GKeyFile *options)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    add_arguments(arguments, options, FOR_SUPERVISOR);
    g_strv_builder_add(arguments, "--");
    add_arguments(arguments, options, FOR_MEDIATOR);
    return g_strv_builder_end(arguments);
}
