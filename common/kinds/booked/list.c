#include "common/kinds/booked/list.h"

extern const struct kind booked_work_kind, downtime_kind, booked_order_kind, booked_window_kind,
    siblings_kind, agreed_kind;

kind_list booked_work_kinds = {&booked_work_kind, &downtime_kind, NULL};

kind_list booked_routing_kinds = {&booked_work_kind, &booked_order_kind, &downtime_kind, NULL};

kind_list booked_window_kinds = {&booked_work_kind, &siblings_kind, &booked_window_kind,
                                 &downtime_kind, NULL};

kind_list booked_terms_kinds = {&agreed_kind, NULL};
