/* The names that a .m file has set so far, and the arithmetic that it does with them. */
#pragma once

#include "library/import/matlab/mfile.h"

typedef struct MScope MScope;

MScope *mscope_new(void);
void mscope_destroy(MScope *scope);

/* Gives a table its whole name, such as "mpc.bus", which must outlive the scope. */
void mscope_bind(MScope *scope, const char *name, MTable *table);

/* Whether the text is an expression with one value. */
bool mscope_evaluate(MScope *scope, const char *text, double *value);

/* Carries out "define_constants", "[PQ, PV] = idx_bus" or "mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3".
 * False for any other statement. */
bool mscope_run(MScope *scope, const char *statement);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MScope, mscope_destroy)
