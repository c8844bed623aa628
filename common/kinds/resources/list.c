#include "common/kinds/resources/list.h"

extern const struct kind ways_kind, roles_kind, validity_kind, restart_kind, precedence_kind,
    transfer_kind, wait_kind, holding_kind, material_kind, supply_kind, maintenance_kind, lane_kind,
    make_kind, buy_kind;

kind_list resources_kinds = {
    &ways_kind,        &roles_kind, &validity_kind, &restart_kind,  &precedence_kind,
    &transfer_kind,    &wait_kind,  &holding_kind,  &material_kind, &supply_kind,
    &maintenance_kind, &lane_kind,  &make_kind,     &buy_kind,      NULL};
