/* Whether an operator will work on a request, given those before it and its own config. */
#pragma once

#include "common/daemon/daemon.h"

/* The last recorded request. */
typedef struct {
    const char *kind; /* as message_kind gives it; NULL before the invitation */
    uint32_t round;
} Previous;

/* Fails, with a MESSAGE_ERROR, unless `request` may follow the recorded exchanges. */
bool admission_check(const Daemon *daemon, Previous previous, const Message *request,
                     GError **error);

/* Why this operator's config bars an answer; WIRE__REFUSAL__REASON__REASON_UNSET if it does not. */
Reason admission_objection(const Daemon *daemon, const Message *request);
