#include "common/tables/cells/cell.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/base/error.h"
#include "common/tables/cells/parse.h"
#include "common/tables/limits.h"
#include "common/tables/near.h"

static const char NOT_WHOLE[] = "is not a whole number";
const char NEEDS_UNIT[] = "needs the unit setting, which says how long a tick is";
const char NEEDS_EPOCH[] = "is a date, and dates need both unit and epoch in settings";
const char NEEDS_DATE_ORDER[] =
    "could have the day or the month first: set date_order to dmy or mdy in settings";
const char NEEDS_DECIMAL_MARK[] = "could have a decimal mark or a thousands separator: set "
                                  "decimal_mark to point or comma in settings";

struct reading reading_canonical(void)
{
    static const struct settings plain = {.decimal_mark = DECIMAL_MARK_POINT};
    return (struct reading){.settings = &plain, .canonical = true};
}

struct reading reading_typed(const struct settings *settings)
{
    return (struct reading){.settings = settings ? settings : reading_canonical().settings,
                            .typed = true,
                            .usual_mark = DECIMAL_MARK_POINT};
}

struct habits reading_habits(struct reading *reading)
{
    if (reading->survey)
        reading->survey(reading, reading->context);
    reading->survey = NULL;
    return reading->habits;
}

static unsigned flags_of(struct raw_cell raw)
{
    return raw.kind >= RAW_NUMBER ? NUMBER_FROM_WORKBOOK : 0;
}

static const char *read_whole(struct reading *reading, struct raw_cell raw, int64_t *value)
{
    const char *complaint = read_number(reading, raw.text, NUMBER_WHOLE | flags_of(raw), value);
    if (complaint)
        return complaint;
    if (*value % DECIMAL_ONE)
        return NOT_WHOLE;
    *value /= DECIMAL_ONE;
    return NULL;
}

/* A workbook's number in the unit that its format shows, in 1 / DECIMAL_ONE of a second. */
static const char *read_shown(struct raw_cell raw, int64_t *value)
{
    static const int64_t units[] = {1, MINUTE, HOUR, DAY};
    double parts =
        g_ascii_strtod(raw.text, NULL) * (double)(units[raw.kind - RAW_IN_SECONDS] * DECIMAL_ONE);
    if (!(parts < 1e18))
        return TOO_LARGE;
    *value = llround(parts);
    return NULL;
}

/* In 1 / DECIMAL_ONE of a tick. */
static const char *read_length(struct reading *reading, struct raw_cell raw, bool whole,
                               int64_t *value)
{
    unsigned flags = flags_of(raw) | (whole ? NUMBER_WHOLE : 0);
    const char *complaint = read_number(reading, raw.text, flags, value);
    int64_t unit = reading->settings->unit;
    bool shows_unit =
        raw.kind >= RAW_IN_SECONDS && unit && (!complaint || complaint == TOO_PRECISE);
    if (complaint == NOT_A_NUMBER || shows_unit) {
        if ((complaint =
                 shows_unit ? read_shown(raw, value) : read_elapsed(reading, raw.text, value)))
            return complaint;
        if (!unit)
            return NEEDS_UNIT;
        if (*value % unit)
            return "does not come out exactly in ticks; choose a finer unit in settings";
        *value /= unit;
    }
    bool broken = complaint ? complaint == TOO_PRECISE : whole && *value % DECIMAL_ONE;
    if (broken && raw.kind == RAW_ROUNDED)
        return "is not a whole number of ticks; if it is days, as pandas writes them, give the "
               "column the format [h]:mm:ss";
    if (broken && !complaint)
        return "is not a whole number of ticks; choose a finer unit in settings";
    return complaint;
}

static const char *read_duration(struct reading *reading, struct raw_cell raw, int64_t *value)
{
    const char *complaint = read_length(reading, raw, true, value);
    if (!complaint)
        *value /= DECIMAL_ONE;
    return complaint;
}

static const char *read_from_now(struct reading *reading, const char *rest, int64_t *value)
{
    rest += strspn(rest, " ");
    *value = 0;
    if (*rest && *rest != '+')
        return "is not a time; write it like now+2h";
    struct raw_cell ahead = {rest + strspn(rest, "+ "), RAW_TEXT};
    const char *complaint = *rest ? read_duration(reading, ahead, value) : NULL;
    if (!complaint)
        *value += reading->settings->now;
    return complaint;
}

static const char *read_time(struct reading *reading, struct raw_cell raw, bool closes,
                             int64_t *value)
{
    const struct settings *settings = reading->settings;
    if (reading->typed && !g_ascii_strncasecmp(raw.text, "now", 3))
        return read_from_now(reading, raw.text + 3, value);
    const char *complaint = read_whole(reading, raw, value);
    if (complaint == NOT_WHOLE || complaint == TOO_PRECISE)
        return "is not a whole number of ticks; if it is a date, write it like 2027-01-07 14:00";
    if (complaint != NOT_A_NUMBER)
        return complaint;
    bool alone;
    complaint = read_date(reading, raw.text, value, &alone);
    if (!settings_have_dates(settings))
        return complaint == NOT_A_DATE ? "is not a whole number of ticks" : NEEDS_EPOCH;
    if (complaint)
        return complaint;
    if (closes && alone && settings->date_alone == DATE_ALONE_END)
        *value += DAY;
    reading->vague = closes && alone && !settings->date_alone;
    *value -= settings->epoch;
    if (*value < 0)
        return "is before the epoch; set an earlier epoch in settings";
    if (*value % settings->unit)
        return "falls between two ticks; choose a finer unit in settings";
    *value /= settings->unit;
    return NULL;
}

static const char *read_flag(const char *text, int64_t *value)
{
    static const char *const yes[] = {"yes",  "y",    "true", "t",  "1", "x", "on", "ja",
                                      "wahr", "vrai", "oui",  "si", "✓", "✔", NULL};
    static const char *const no[] = {"no",   "n",      "false", "f",   "0", "off",
                                     "nein", "falsch", "faux",  "non", NULL};
    g_autofree char *word = g_ascii_strdown(text, -1);
    *value = g_strv_contains(yes, word);
    return *value || g_strv_contains(no, word) ? NULL : "is neither yes nor no";
}

static const char *read_choice(const struct column *column, const char *text, int64_t *value)
{
    static const char *const synonyms[][2] = {
        {"canceled", "cancelled"}, {"dd/mm/yyyy", "dmy"}, {"dayfirst", "dmy"},
        {"mm/dd/yyyy", "mdy"},     {"monthfirst", "mdy"}, {".", "point"},
        {"dot", "point"},          {",", "comma"},
    };
    g_autofree char *folded = keyword_fold(text);
    const char *word = folded;
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        if (strcmp(folded, synonyms[i][0]) == 0)
            word = synonyms[i][1];
    int64_t unit = unit_named(word, strlen(word));
    for (int i = 0; column->choices[i]; i++) {
        const char *choice = column->choices[i];
        if (strcmp(word, choice) == 0 || (unit && unit == unit_named(choice, strlen(choice)))) {
            *value = i;
            return NULL;
        }
    }
    g_autofree char *list = g_strjoinv(", ", (char **)column->choices);
    g_autofree char *complaint = g_strconcat("is not one of: ", list, NULL);
    return name_intern(complaint);
}

static const char *read_typed(struct reading *reading, const struct column *column,
                              struct raw_cell raw, int64_t *value)
{
    switch (column->type) {
    case COLUMN_WHOLE:
        return read_whole(reading, raw, value);
    case COLUMN_DECIMAL: {
        bool money = column->price || g_str_has_suffix(column->name, "cost");
        return read_number(reading, raw.text, flags_of(raw) | (money ? NUMBER_MONEY : 0), value);
    }
    case COLUMN_TIME:
        return read_time(reading, raw, column->closes, value);
    case COLUMN_DURATION:
        return read_duration(reading, raw, value);
    case COLUMN_PACE:
        return read_length(reading, raw, false, value);
    case COLUMN_FLAG:
        return read_flag(raw.text, value);
    case COLUMN_CHOICE:
        return read_choice(column, raw.text, value);
    case COLUMN_DAYS:
        return read_days(raw.text, value);
    case COLUMN_CLOCK:
        return read_clock(raw.text, value);
    case COLUMN_DATE:
        return read_date(reading, raw.text, value, &(bool){false});
    default:
        return NOT_A_NUMBER;
    }
}

static int64_t limit_of(enum column_type type)
{
    static const int64_t limits[] = {[COLUMN_WHOLE] = LIMIT_WHOLE,
                                     [COLUMN_DECIMAL] = LIMIT_DECIMAL,
                                     [COLUMN_TIME] = LIMIT_TICKS,
                                     [COLUMN_DURATION] = LIMIT_TICKS,
                                     [COLUMN_PACE] = LIMIT_DECIMAL};
    return type <= COLUMN_PACE ? limits[type] : INT64_MAX;
}

/* Nearly every cell of a large file is a short run of digits. */
static bool read_plain_digits(enum column_type type, const char *text, int64_t *value)
{
    if (type < COLUMN_WHOLE || type > COLUMN_PACE)
        return false;
    int count = 0;
    for (*value = 0; count < 9 && g_ascii_isdigit(text[count]); count++)
        *value = *value * 10 + text[count] - '0';
    if (type == COLUMN_DECIMAL || type == COLUMN_PACE)
        *value *= DECIMAL_ONE;
    return count && !text[count];
}

const char *cell_number(struct reading *reading, const struct column *column, struct raw_cell raw,
                        int64_t *value)
{
    if (read_plain_digits(column->type, raw.text, value))
        return NULL;
    g_autofree char *plain = NULL;
    if (!g_str_is_ascii(raw.text))
        raw.text = plain = g_utf8_normalize(raw.text, -1, G_NORMALIZE_NFKC);
    const char *complaint = read_typed(reading, column, raw, value);
    return !complaint && *value > limit_of(column->type) ? TOO_LARGE : complaint;
}

static int ascending(gconstpointer a, gconstpointer b)
{
    guint64 x = *(const guint64 *)a, y = *(const guint64 *)b;
    return (x > y) - (x < y);
}

static const char *read_steps(const char *text, const char **value)
{
    static const char complaint[] = "is not a list of steps; write it like 10 20, or none";
    if (!g_ascii_strcasecmp(text, "none")) {
        *value = name_intern("none");
        return NULL;
    }
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    g_auto(GStrv) words = g_strsplit_set(plain, " ,;", -1);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(guint64));
    for (char **word = words; *word; word++) {
        guint64 step;
        if (g_str_has_suffix(*word, ".0")) /* from a column of floats */
            (*word)[strlen(*word) - 2] = '\0';
        if (!**word)
            continue;
        if (!g_ascii_string_to_unsigned(*word, 10, 0, LIMIT_WHOLE, &step, NULL))
            return complaint;
        g_array_append_val(steps, step);
    }
    g_array_sort(steps, ascending);
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned i = 0; i < steps->len; i++) {
        guint64 step = g_array_index(steps, guint64, i);
        if (!i || step != g_array_index(steps, guint64, i - 1))
            g_string_append_printf(list, "%s%" G_GUINT64_FORMAT, i ? " " : "", step);
    }
    *value = name_intern(list->str);
    return list->len ? NULL : complaint;
}

/* macOS stores accents, voicing marks and Hangul in pieces. Other text is left exactly as it is,
 * since composing also replaces ideographs that some names are spelled with. */
static bool is_decomposed(const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar c = g_utf8_get_char(text);
        if ((c >= 0x300 && c <= 0x36F) || (c >= 0x1160 && c <= 0x11FF) || c == 0x3099 ||
            c == 0x309A)
            return true;
    }
    return false;
}

const char *cell_text(const struct column *column, struct raw_cell raw, const char **value)
{
    if (column->type == COLUMN_STEPS)
        return read_steps(raw.text, value);
    if (column->type == COLUMN_NAME && strlen(raw.text) > LIMIT_NAME_BYTES)
        return "is longer than the limit of 1,000 bytes for a name";
    g_autofree char *composed = NULL;
    if (!g_str_is_ascii(raw.text) && is_decomposed(raw.text))
        composed = g_utf8_normalize(raw.text, -1, G_NORMALIZE_NFC);
    *value = name_intern(composed ? composed : raw.text);
    return NULL;
}

static bool parse(const struct settings *settings, struct column column, const char *text,
                  int64_t *value, GError **error)
{
    struct reading reading = reading_typed(settings);
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(text, -1));
    const char *complaint =
        *valid ? cell_number(&reading, &column, (struct raw_cell){valid, RAW_TEXT}, value)
               : "is blank";
    if (complaint)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "%s %s", quote(text).text, complaint);
    return !complaint;
}

bool parse_value(const struct settings *settings, enum column_type type, const char *text,
                 int64_t *value, GError **error)
{
    return parse(settings, (struct column){.name = "", .type = type}, text, value, error);
}

bool parse_due(const struct settings *settings, const char *text, int64_t *time, GError **error)
{
    return parse(settings, table_spec(TABLE_ORDERS)->columns[ORDERS_DUE], text, time, error);
}
