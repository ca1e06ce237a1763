/* Text files, however they were saved. */
#pragma once

#include "common/input/faults.h"

/* Reads a file in UTF-8, UTF-16, UTF-32 or Windows-1252 as UTF-8 without a byte-order mark, with
 * every line ending as "\n". NULL, with a fault, if it is absent, too large or no text. The caller
 * frees it. */
char *text_read(const char *file, Faults *faults);

/* The same with a limit of its own, in whole MiB. */
char *text_read_within(const char *file, size_t most_bytes, Faults *faults);

/* Removes spaces of every kind, invisible ones too, from both ends of UTF-8 text, in place. */
char *text_trim(char *text);
