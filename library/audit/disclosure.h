/* What a transcript shows to have crossed the organisation's boundary. */
#pragma once

#include "library/audit/evidence.h"

#include <stdio.h>

/* Every field of every message that was sent and, with `received`, of every other. */
bool disclosure_print(FILE *stream, const Evidence *evidence, bool received, GError **error);

/* Whose transcript it is, how much it holds, the keys and the last hash. */
void disclosure_summarise(FILE *stream, const Evidence *evidence);
