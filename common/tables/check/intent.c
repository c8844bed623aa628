/* Slips of the hand in an event: the wrong one of creating and changing, or a value that nobody
 * means. An event that states its intent is refused for them, and any other is warned. */
#include <string.h>

#include "common/tables/check/checker.h"

struct slip {
    int column;
    const char *words; /* that follow the row's name; NULL if there is no slip */
};

static bool differs(const struct change *change, int column)
{
    return !change->before || !row_same_cell(change->before, change->after, column);
}

static bool changes_nothing(const struct change *change)
{
    for (int column = 0; column < table_spec(change->table)->column_count; column++)
        if (differs(change, column))
            return false;
    char **was = change->before->unknown, **is = change->after->unknown;
    return was && is ? g_strv_equal((const char **)was, (const char **)is) : was == is;
}

static struct slip slip_of_value(const struct change *change)
{
    const struct row *row = change->after;
    if (changes_nothing(change))
        return (struct slip){-1, "has these values already, so nothing changes"};
    if (change->table != TABLE_ORDERS)
        return (struct slip){0};
    if (differs(change, ORDERS_QUANTITY) && !row_number(row, ORDERS_QUANTITY))
        return (struct slip){ORDERS_QUANTITY, "is for a quantity of 0; an order that is no longer "
                                              "wanted has the status cancelled"};
    if (row_number(row, ORDERS_DEADLINE) >= row_number(row, ORDERS_RELEASE))
        return (struct slip){0};
    if (differs(change, ORDERS_DEADLINE))
        return (struct slip){ORDERS_DEADLINE, "has its deadline before its release"};
    return (struct slip){ORDERS_RELEASE,
                         differs(change, ORDERS_RELEASE) ? "is released after its deadline" : NULL};
}

static bool is_cancelled(const struct row *row)
{
    return row && row->table == TABLE_ORDERS && row_number(row, ORDERS_STATUS) == STATUS_CANCELLED;
}

bool check_intent(struct checker *checker, enum intent intent, const struct change *change)
{
    if (intent == INTENT_EITHER || !change->after)
        return true;
    const struct table_spec *spec = table_spec(change->table);
    const struct row *row = checker->event;
    g_autofree char *key = row_key_text(row);
    struct slip slip = slip_of_value(change);
    if (intent == INTENT_CREATE && change->before) {
        checker_error(checker, row, spec->key_count > 1 ? -1 : 0,
                      "%s has %s already%s; change that row, or give the new one another name",
                      spec->name, quote(key).text,
                      is_cancelled(change->before) ? ", as a cancelled order" : "");
    } else if (intent == INTENT_CHANGE && !change->before) {
        g_autofree char *absence = checker_absence(checker, row);
        checker_error(checker, row, spec->key_count - 1, "nothing to change: %s", absence);
    } else if (slip.words) {
        checker_error(checker, row, slip.column, "%s %s", quote(key).text, slip.words);
    } else {
        return true;
    }
    return false;
}

/* "SO-1O5" for "SO-105". */
static bool has_letters_for_digits(const struct scenario *scenario, const struct row *order)
{
    g_autofree char *name = g_strdup(row_text(order, ORDERS_ORDER));
    bool replaced = false;
    for (char *at = name + 1; at[-1] && *at; at++) {
        if (strchr("OoIl", *at) && (g_ascii_isdigit(at[-1]) || g_ascii_isdigit(at[1]))) {
            *at = strchr("Oo", *at) ? '0' : '1';
            replaced = true;
        }
    }
    return replaced && table_get(scenario->tables[TABLE_ORDERS], name);
}

static bool is_another_period(const struct change *change)
{
    if (change->table != TABLE_OUTAGES && change->table != TABLE_OVERTIME &&
        change->table != TABLE_MAINTENANCE)
        return false;
    return differs(change, OUTAGES_RESOURCE) ||
           (change->table == TABLE_OUTAGES &&
            row_number(change->after, OUTAGES_FROM) >= row_number(change->before, OUTAGES_TO));
}

static bool is_another_order(const struct change *change)
{
    if (change->table != TABLE_ORDERS)
        return false;
    int identity = differs(change, ORDERS_PRODUCT) + differs(change, ORDERS_CUSTOMER);
    return identity &&
           identity + differs(change, ORDERS_QUANTITY) + differs(change, ORDERS_DUE) > 1;
}

static const char *doubt_of_intent(const struct scenario *scenario, const struct change *change)
{
    const struct row *row = change->after;
    if (is_cancelled(change->before) && is_cancelled(row))
        return "stays cancelled, and is not planned";
    if (change->before)
        return is_another_period(change) || is_another_order(change)
                   ? "was there already, and this has taken its place"
                   : NULL;
    if (change->table == TABLE_ROUTINGS && !routing_work(row, DECIMAL_ONE))
        return "was not there, and is now a way that takes no time";
    return change->table == TABLE_ORDERS && has_letters_for_digits(scenario, row)
               ? "is a new order, though another has digits where this name has letters"
               : NULL;
}

char *change_doubt(const struct scenario *scenario, const struct change *change, enum intent intent)
{
    if (intent != INTENT_EITHER || !change->after)
        return NULL;
    const char *words = slip_of_value(change).words;
    words = words ? words : doubt_of_intent(scenario, change);
    g_autofree char *key = words ? row_key_text(change->after) : NULL;
    return words ? g_strdup_printf("%s %s %s", table_spec(change->table)->name, quote(key).text,
                                   words)
                 : NULL;
}
