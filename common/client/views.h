/* The JSON form of what a mediator says. docs/commands.md describes it. */
#pragma once

#include <stdio.h>

#include "common/base/json.h"
#include "common/model/message.h"

/* Any message, with the field names of proto/. A field whose has_ flag is false is left out, and
 * so is an absent message. An enum is its name in lower case, a digest is hexadecimal text, "never"
 * is null, a list of costs is an object by name, and a row is {"table", "delete", "cells": {}}.
 * A message that has settings also has "now". */
json_t *message_json(const void *any);

/* Any bytes, as a string. */
json_t *text_json(const char *text);

/* A number, written without ".0" if it is whole. */
json_t *amount_json(double amount);

/* What an answer begins with: "now", "settings", and the "plan_version" and "revision" that it is
 * made on. */
json_t *stamp_json(const Entente__Status *status);

/* As message_json, with each entry's wall clock also as "time", in ISO 8601. */
json_t *entry_json(const Entente__Entry *entry);

/* Writes a mediation on one line, as message_json gives it. If `plan` is not NULL, each proposal
 * also has its whole "plan", which is streamed and not built in memory. */
void mediation_write(FILE *out, const Entente__Mediation *mediation, const Entente__Plan *plan);
