/* Outgoing messages that wait, in a party's folder, for a person's decision. */
#pragma once

#include "common/daemon/daemon.h"

typedef enum { APPROVAL_PENDING, APPROVAL_GIVEN, APPROVAL_DENIED, APPROVAL_UNREADABLE } Approval;

/* The daemon's side. `message` answers the last recorded request, and `reason` is a sentence that
 * says why it is held. A decision counts for exactly the bytes that were shown. */
bool approval_ask(const Daemon *daemon, GBytes *message, const char *reason, GError **error);
/* APPROVAL_UNREADABLE sets the error. */
Approval approval_check(const char *folder, GBytes *message, GError **error);
void approval_withdraw(const char *folder);

/* The waiting message in words, and the code that names it; NULL if none waits. With `full`, every
 * field and number follows. The caller frees both. */
char *approval_pending(const char *folder, bool full, char **code);
bool approval_decide(const char *folder, const char *code, bool given, GError **error);
