/* Messages as text for people. */
#pragma once

#include "common/wire/message.h"

/* Appends every field of a message, one on a line, and every value of every vector: a line for each
 * slot, with one value for each link. `slots` holds the slots' names and ends with NULL. The fields
 * are found through the protocol's descriptors, so none can be left out. */
void describe_message(GString *text, GBytes *bytes, char *const *slots);

/* "open", "invitation" and the like. The caller frees it. */
char *describe_briefly(GBytes *bytes);

/* Completes "gas ...", as in "gas does not consent to joint-cost". */
const char *describe_reason(Reason reason);
