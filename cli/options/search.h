/* The options that bound a search. */
#pragma once

#include <argp.h>

#include "common/model/message.h"

/* Its input is an Entente__SearchOptions, in which an option that is not given stays 0. */
extern const struct argp search_argp;

/* Adds the same options in the mediator's spelling. */
void search_add_arguments(const Entente__SearchOptions *search, GStrvBuilder *arguments);
