#include "common/kinds/plan/list.h"

extern const struct kind pin_kind, change_kind, makespan_kind;

kind_list plan_kinds = {&pin_kind, &change_kind, &makespan_kind, NULL};
