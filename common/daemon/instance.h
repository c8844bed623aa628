/* The factory that an instance of entente-factory@.service stands for. */
#pragma once

/* A new string. \xNN is that byte, and a hyphen is a hyphen. But systemd-escape writes a slash as a
 * hyphen, so it is one if only that reading names a factory of the scenario, which may be NULL. */
char *instance_factory(const char *instance, const char *scenario);
