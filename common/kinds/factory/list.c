#include "common/kinds/factory/list.h"

extern const struct kind capacity_kind, calendar_kind, shift_capacity_kind, outage_kind,
    overtime_kind, changeover_kind, batch_kind, move_kind, retime_kind, interrupt_kind;

kind_list factory_kinds = {&capacity_kind,
                           &calendar_kind,
                           &shift_capacity_kind,
                           &outage_kind,
                           &overtime_kind,
                           &changeover_kind,
                           &batch_kind,
                           &move_kind,
                           &retime_kind,
                           &interrupt_kind,
                           NULL};
