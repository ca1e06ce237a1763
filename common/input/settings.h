/* YAML files of declared keys, and the --set options that override them. */
#pragma once

#include "common/input/table.h"

/* The texts given to --set, each "SCOPE.KEY=VALUE". Ends with NULL; may itself be NULL. */
typedef const char *const *Overrides;

/* Reads a flat YAML mapping into `target`, then applies the overrides of `scope`. `shared_fields`
 * may be NULL. An absent file gives every default. The caller frees the text fields. */
void settings_read(const char *file, const Field *fields, const Field *shared_fields, void *target,
                   const char *scope, Overrides overrides, Faults *faults);

/* The KEY of "SCOPE.KEY=VALUE", which the caller frees, and where VALUE begins. NULL if the text
 * has another scope or form. */
char *override_key(const char *text, const char *scope, const char **value);

/* Whether a text names cells of an operator's tables, as cell_changes.h has it, and not a key. */
bool override_names_cells(const char *text);

/* Reports each override that is malformed or has none of `scopes`, which ends with NULL. */
void overrides_check(Overrides overrides, const char *const *scopes, Faults *faults);
