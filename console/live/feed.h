/* What the mediator says unasked, as server-sent events: one subscription, any number of readers.
 * Safe on any thread. */
#pragma once

#include <stdbool.h>

#include "common/base/json.h"

struct feed;

struct feed *feed_new(void);
/* Ends every reading, now and to come. */
void feed_close(struct feed *feed);
/* After its readers. */
void feed_free(struct feed *feed);

/* A new reader is first told the latest of each kind that comes before FEED_ENTRY. */
enum feed_kind { FEED_CONNECTION, FEED_STATUS, FEED_MEDIATION, FEED_ENTRY, FEED_PROGRESS };

/* Takes the data. */
void feed_publish(struct feed *feed, enum feed_kind kind, json_t *data);

struct feed_reader;

/* NULL if the feed has FEED_MOST_READERS. */
enum { FEED_MOST_READERS = 48 };
/* Without `costs`, it gets only the connection and the status. */
struct feed_reader *feed_reader_new(struct feed *feed, bool costs);
void feed_reader_free(struct feed_reader *reader);
unsigned feed_readers(struct feed *feed);

/* Waits for some of the stream. After `quiet_seconds` with no news, that is an `alive` event.
 * Returns 0 at the end: when the feed is closed, or has dropped a reader that fell too far behind.
 */
size_t feed_read(struct feed_reader *reader, char *buffer, size_t size, int quiet_seconds);
