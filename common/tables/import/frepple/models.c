#include "common/tables/import/frepple/models.h"

#include <string.h>

/* clang-format off */
static const struct model_spec specs[MODEL_COUNT] = {
    [MODEL_PARAMETER] = {"parameter", .key = {"name"}},
    [MODEL_CALENDAR] = {"calendar", .key = {"name"}},
    [MODEL_BUCKET] = {"calendarbucket", .key = {"calendar"}, .may_repeat = true},
    [MODEL_LOCATION] = {"location", .key = {"name"}, .names_only = true},
    [MODEL_CUSTOMER] = {"customer", .key = {"name"}, .names_only = true},
    [MODEL_SUPPLIER] = {"supplier", .key = {"name"}, .names_only = true},
    [MODEL_ITEM] = {"item", .key = {"name"}, .names_only = true},
    [MODEL_BUFFER] = {"buffer", .key = {"item", "location", "batch", "name"}},
    [MODEL_RESOURCE] = {"resource", .key = {"name"}},
    [MODEL_SKILL] = {"skill", .key = {"name"}, .names_only = true},
    [MODEL_RESOURCE_SKILL] = {"resourceskill", .key = {"resource", "skill"}},
    [MODEL_SETUP_MATRIX] = {"setupmatrix", {"setupmatrices"}, .key = {"name"}, .names_only = true},
    [MODEL_SETUP_RULE] = {"setuprule", {"setupmatrixrule"}, .key = {"setupmatrix", "priority"}},
    [MODEL_OPERATION] = {"operation", .key = {"name"}},
    [MODEL_SUBOPERATION] = {"suboperation", .key = {"operation", "suboperation", "priority", "effectivestart"}},
    [MODEL_DEPENDENCY] = {"operationdependency", {"operationdependencies"}, .key = {"operation", "blockedby"}},
    [MODEL_FLOW] = {"operationmaterial", {"flow"}, .key = {"operation", "item", "buffer", "type", "name", "effectivestart"}},
    [MODEL_LOAD] = {"operationresource", {"load"}, .key = {"operation", "resource", "skill", "name", "effectivestart"}},
    [MODEL_ITEM_SUPPLIER] = {"itemsupplier", {"supplieritem"}, .key = {"item", "location", "supplier", "effectivestart"}},
    [MODEL_DISTRIBUTION] = {"itemdistribution", .key = {"item", "location", "origin", "effectivestart"}},
    [MODEL_DEMAND] = {"demand", {"salesorder"}, .key = {"name"}},
    [MODEL_PLAN] = {"operationplan", {"manufacturingorder", "purchaseorder", "distributionorder"}, .key = {"quantity"}, .may_repeat = true},
};

static const char *const labels[][2] = {
    {"identifier", "id"}, {"default", "defaultvalue"}, {"releasefence", "fence"},
    {"postoptime", "posttime"}, {"durationperunit", "durationper"}, {"searchmode", "search"},
    {"fixedquantity", "quantityfixed"}, {"transferbatchquantity", "transferbatch"},
    {"thebuffer", "buffer"}, {"blockedbyoperation", "blockedby"}, {"deliveryoperation", "operation"},
    {"minimumshipment", "minshipment"}, {"maximumlateness", "maxlateness"},
    {"resourcequantity", "resourceqty"}, {"efficiency%", "efficiency"},
    {"efficiency%calendar", "efficiencycalendar"}, {"completedquantity", "quantitycompleted"},
    {"orderingdate", "startdate"}, {"shippingdate", "startdate"}, {"receiptdate", "enddate"},
};
/* clang-format on */

const struct model_spec *model_spec(enum model model)
{
    return &specs[model];
}

static bool spells(const char *folded, const char *name)
{
    return name && g_str_has_prefix(folded, name) &&
           (!folded[strlen(name)] || strcmp(folded + strlen(name), "s") == 0);
}

int model_named(const char *title)
{
    g_autofree char *folded = keyword_fold(title);
    for (int model = 0; model < MODEL_COUNT; model++) {
        bool found = spells(folded, specs[model].name);
        for (size_t i = 0; i < G_N_ELEMENTS(specs->other_names); i++)
            found |= spells(folded, specs[model].other_names[i]);
        if (found)
            return model;
    }
    return -1;
}

/* frePPLe also takes "#name", "item_id" and "Demand - due". */
const char *field_named(enum model model, const char *title)
{
    const char *dash = strstr(title, " - ");
    g_autofree char *table = dash ? g_strndup(title, (size_t)(dash - title)) : NULL;
    g_autofree char *bare = g_ascii_strdown(
        table && model_named(table) == (int)model ? dash : title + strspn(title, "#"), -1);
    if (g_str_has_suffix(bare, "_id"))
        bare[strlen(bare) - strlen("_id")] = '\0';
    g_autofree char *folded = keyword_fold(bare);
    if (model == MODEL_DISTRIBUTION && strcmp(folded, "destination") == 0)
        return name_intern("location");
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        if (strcmp(folded, labels[i][0]) == 0)
            return name_intern(labels[i][1]);
    return name_intern(folded);
}

bool field_says_nothing(const char *field, const char *text)
{
    static const char *const internal[] = {"id", "lft", "rght", "lvl", NULL};
    static const char *const defaults[][2] = {
        {"priority", "1"},      {"sizeminimum", "1"},      {"resourceqty", "1"},
        {"type", "default"},    {"type", "make to stock"}, {"policy", "independent"},
        {"search", "priority"},
    };
    char *end;
    double number = g_ascii_strtod(text, &end);
    for (size_t i = 0; i < G_N_ELEMENTS(defaults); i++)
        if (strcmp(field, defaults[i][0]) == 0 &&
            !g_ascii_strcasecmp(!*end && number == 1 ? "1" : text, defaults[i][1]))
            return true;
    return g_strv_contains(internal, field) || !text[strspn(text, "0.:")];
}
