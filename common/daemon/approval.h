/* Outgoing messages that wait, in a party's folder, for a person's decision. */
#pragma once

#include "common/study/study.h"

typedef enum { APPROVAL_PENDING, APPROVAL_GIVEN, APPROVAL_DENIED } Approval;

/* The daemon's side. A decision counts for exactly the bytes that were shown. */
bool approval_ask(const char *folder, GBytes *message, const Study *study, GError **error);
Approval approval_check(const char *folder, GBytes *message);
void approval_withdraw(const char *folder);

/* The waiting message as text, and the code that names it; NULL if none waits. The caller frees
 * both. */
char *approval_pending(const char *folder, char **code);
bool approval_decide(const char *folder, const char *code, bool given, GError **error);
