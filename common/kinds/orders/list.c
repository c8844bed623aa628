#include "common/kinds/orders/list.h"

extern const struct kind terms_kind, release_kind, due_kind, deadline_kind, quality_kind,
    decline_kind;

kind_list orders_kinds = {&terms_kind,   &release_kind, &due_kind, &deadline_kind,
                          &quality_kind, &decline_kind, NULL};
