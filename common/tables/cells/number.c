/* Numbers as people and spreadsheets write them, read exactly. */
#include <string.h>

#include "common/tables/cells/cell.h"

const char NOT_A_NUMBER[] = "is not a number";
const char TOO_PRECISE[] = "has more than four decimal places";
const char TOO_LARGE[] = "is too large: the limit is 1,000,000,000, and for times 10,000,000,000 "
                         "ticks";

enum { LONGEST = 80, PLACES = 4 };

/* Each sign or code, and the currency family that it belongs to. Longer spellings come first. */
static const char *const currencies[][2] = {
    {"US$", "$"},  {"CA$", "$"},  {"R$", "R$"},   {"USD", "$"},  {"CAD", "$"},  {"AUD", "$"},
    {"MXN", "$"},  {"BRL", "R$"}, {"EUR", "€"},   {"GBP", "£"},  {"JPY", "¥"},  {"CNY", "¥"},
    {"INR", "₹"},  {"KRW", "₩"},  {"RUB", "₽"}, {"TRY", "₺"},  {"CHF", "Fr"}, {"Fr.", "Fr"},
    {"SEK", "kr"}, {"NOK", "kr"}, {"DKK", "kr"},  {"kr.", "kr"}, {"kr", "kr"},  {"PLN", "zł"},
    {"zł", "zł"},  {"CZK", "Kč"}, {"Kč", "Kč"},   {"$", "$"},    {"€", "€"},    {"£", "£"},
    {"¥", "¥"},    {"円", "¥"},   {"元", "¥"},    {"₹", "₹"},    {"₩", "₩"},    {"₽", "₽"},
    {"₺", "₺"},    {"₪", "₪"},    {"₴", "₴"},     {"₫", "₫"},    {"฿", "฿"},    {"₱", "₱"},
};

static const char *strip_currency(char *text)
{
    size_t length = strlen(text);
    for (size_t i = 0; i < G_N_ELEMENTS(currencies); i++) {
        const char *sign = currencies[i][0];
        size_t size = strlen(sign);
        if (size > length)
            continue;
        char *found = !g_ascii_strncasecmp(text, sign, size) ? text
                      : !g_ascii_strncasecmp(text + length - size, sign, size)
                          ? text + length - size
                          : NULL;
        if (found) {
            memset(found, ' ', size);
            g_strstrip(text);
            return currencies[i][1];
        }
    }
    return NULL;
}

static bool is_negative(const char *text)
{
    size_t length = strlen(text);
    bool minus = *text == '-' || g_str_has_prefix(text, "\u2212") ||
                 (length > 1 && text[length - 1] == '-' && g_ascii_isdigit(text[length - 2]));
    return strpbrk(text, "123456789") && (minus || (*text == '(' && text[length - 1] == ')'));
}

/* The digits of a number, with the point after the first `whole` of them. */
struct digits {
    char text[LONGEST];
    int count, whole;
};

/* Groups are of three digits, or of two but for the last, as in India. */
static bool read_whole_part(const char *at, const char *end, char point, struct digits *digits)
{
    char separator = 0;
    int group = 0;
    for (; at < end; at++) {
        if (g_ascii_isdigit(*at)) {
            digits->text[digits->count++] = *at;
            group++;
            continue;
        }
        bool sized = separator ? group == 3 || (group == 2 && *at == ',')
                               : group >= 1 && group <= 3 && digits->text[0] != '0';
        if (!sized || *at == point || !strchr(",. '", *at) || (separator && *at != separator))
            return false;
        separator = *at;
        group = 0;
    }
    digits->whole = digits->count;
    return !separator || group == 3;
}

static bool read_digits(const char *text, char point, struct digits *digits)
{
    const char *end = text + strcspn(text, "eE"), *mark = memchr(text, point, (size_t)(end - text));
    *digits = (struct digits){.count = 0};
    if (!read_whole_part(text, mark ? mark : end, point, digits))
        return false;
    for (const char *at = mark ? mark + 1 : end; at < end; at++) {
        if (!g_ascii_isdigit(*at))
            return false;
        digits->text[digits->count++] = *at;
    }
    if (*end) {
        gint64 exponent;
        if (!g_ascii_string_to_signed(end + 1, 10, -400, 400, &exponent, NULL))
            return false;
        digits->whole += (int)exponent;
    }
    return digits->count > 0;
}

static int digit_at(const struct digits *digits, int index)
{
    return index >= 0 && index < digits->count ? digits->text[index] - '0' : 0;
}

/* What lies past the fourth place must be nothing, or the noise of binary arithmetic, as in
 * 0.30000000000000004 or 0.29999999999999999. */
static const char *scale(const struct digits *digits, int64_t *value)
{
    enum { NOISE_FROM = 14, AT_LEAST = 3 };
    int cut = digits->whole + PLACES;
    *value = 0;
    for (int i = 0; i < cut; i++)
        if ((*value = *value * 10 + digit_at(digits, i)) > LIMIT_TICKS * DECIMAL_ONE)
            return TOO_LARGE;
    int first = (int)strspn(digits->text, "0"), filler = digit_at(digits, cut) == 9 ? 9 : 0;
    for (int i = cut; i < MAX(first + NOISE_FROM, cut + AT_LEAST); i++)
        if (digit_at(digits, i) != filler)
            return TOO_PRECISE;
    *value += filler == 9;
    return NULL;
}

/* For 1,500 or 1.500. The rest of the file speaks first, then the setting. The separator's habit
 * counts only where it is safe: clean files have points, whole numbers have no decimals, and a
 * currency may have the same habit. */
static enum decimal_mark settle(struct reading *reading, const char *text, unsigned flags)
{
    unsigned seen = reading_habits(reading).decimal_marks;
    if (seen == 1U << DECIMAL_MARK_POINT)
        return DECIMAL_MARK_POINT;
    if (seen == 1U << DECIMAL_MARK_COMMA)
        return DECIMAL_MARK_COMMA;
    if (reading->settings->decimal_mark || seen)
        return reading->settings->decimal_mark;
    bool clean = reading->usual_mark == DECIMAL_MARK_POINT && strchr(text, '.');
    const char *alike = reading->usual_mark == DECIMAL_MARK_POINT ? "$ £ ¥ ₹ ₩" : "€ kr zł Kč";
    bool agreed = reading->currency && strstr(alike, reading->currency);
    return clean || agreed || flags & NUMBER_WHOLE ? reading->usual_mark : DECIMAL_MARK_UNKNOWN;
}

static const char *read_unsigned(struct reading *reading, const char *text, unsigned flags,
                                 int64_t *value)
{
    struct digits point, comma;
    bool by_point = read_digits(text, '.', &point);
    if (flags & NUMBER_FROM_WORKBOOK || !strpbrk(text, ".,"))
        return by_point ? scale(&point, value) : NOT_A_NUMBER;
    bool by_comma = read_digits(text, ',', &comma);
    if (!by_point && !by_comma)
        return NOT_A_NUMBER;
    enum decimal_mark mark = by_point ? DECIMAL_MARK_POINT : DECIMAL_MARK_COMMA;
    if (by_point && by_comma)
        mark = settle(reading, text, flags);
    else
        reading->habits.decimal_marks |= 1U << mark;
    if (!mark)
        return NEEDS_DECIMAL_MARK;
    return scale(mark == DECIMAL_MARK_POINT ? &point : &comma, value);
}

const char *read_number(struct reading *reading, const char *text, unsigned flags, int64_t *value)
{
    char bare[LONGEST], *out = bare;
    if (strlen(text) >= LONGEST)
        return g_ascii_isdigit(*text) ? TOO_LARGE : NOT_A_NUMBER;
    for (const char *at = text; *at; at++) {
        bool curly = g_str_has_prefix(at, "\u2019"); /* the Swiss thousands separator */
        *out++ = (char)(curly ? '\'' : *at);
        at += curly ? 2 : 0;
    }
    *out = '\0';
    const char *currency = flags & NUMBER_MONEY ? strip_currency(bare) : NULL;
    if (is_negative(bare))
        return "is negative";
    if (currency && reading->currency && strcmp(currency, reading->currency) != 0)
        return "is in another currency than the prices before it; Entente does not convert";
    if (currency)
        reading->currency = currency;
    return read_unsigned(reading, bare + (*bare == '+' || *bare == '-'), flags, value);
}
