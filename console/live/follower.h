/* A thread that stays subscribed to the mediator, through its restarts, and fills a feed. */
#pragma once

#include "common/client/target.h"
#include "console/live/feed.h"

struct follower;

/* Both arguments must outlive it. */
struct follower *follower_start(const struct target *target, struct feed *feed);
void follower_stop(struct follower *follower);

enum mediator_link { LINK_UNTRIED, LINK_UP, LINK_DOWN };
enum mediator_link follower_link(struct follower *follower);
