/* An exchange in words and a small table, for the person who decides on its answer. */
#pragma once

#include "common/daemon/daemon.h"

/* Appends what was asked, what is answered, and what that newly reveals. */
bool explain_exchange(GString *text, const Daemon *daemon, const Message *request,
                      const Message *answer, GError **error);

/* What a request of this step asks an operator, and what a flag in an answer says. NULL for a flag
 * that only requests have. */
const char *explain_step(Step step);
const char *explain_flag(NoteFlag flag);
