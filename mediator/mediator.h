/* The mediator, the thesis's Logistics: it holds the committed plan, learns constraints and prices
 * by asking their owners, and proposes repairs. docs/architecture.md is the map. */
#pragma once

#include "common/daemon/node.h"
#include "mediator/state/defaults.h"

extern const struct node_class mediator_node;
