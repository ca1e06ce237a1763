/* Text files, however they were saved. */
#pragma once

#include "common/input/faults.h"

/* Reads a file in UTF-8, UTF-16, UTF-32 or Windows-1252 as UTF-8 without a byte-order mark, with
 * every line ending as "\n". NULL, with a fault, if it is absent, too large or no text. The caller
 * frees it. */
char *text_read(const char *file, Faults *faults);

/* The same with a limit of its own, in whole MiB, and with `code_page`, unless that is NULL, in the
 * place of Windows-1252. */
char *text_read_within(const char *file, size_t most_bytes, const char *code_page, Faults *faults);

/* Whether a code page, such as "windows-1251" or "shift_jis", can be read. */
bool text_knows_encoding(const char *name);

/* Removes spaces of every kind, invisible ones too, from both ends of UTF-8 text, in place. */
char *text_trim(char *text);

/* With ASCII in the place of the full-width forms that East Asian keyboards type. The caller frees
 * it. */
char *text_narrow(const char *text);
