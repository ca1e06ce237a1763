/* Everything that is wrong with an input, collected so that the user sees it all at once. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct Faults Faults;

Faults *faults_new(void);
void faults_destroy(Faults *faults);

/* Records an error. `line` counts from 1; 0 means the file as a whole. */
void faults_add(Faults *faults, const char *file, int line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Records something that is legal but probably a slip. */
void faults_warn(Faults *faults, const char *file, int line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The number of errors; warnings do not count. */
int faults_count(const Faults *faults);

/* One "file:line: cause" line for each error and warning. The caller frees it. */
char *faults_text(const Faults *faults);

typedef enum { FAULT_ERRORS = 1, FAULT_WARNINGS = 2, FAULT_ALL = 3 } FaultKinds;

/* The same for some kinds only. */
char *faults_text_of(const Faults *faults, FaultKinds kinds);

typedef struct {
    const char *file;
    int line;
    bool warning;
    const char *cause;
} FaultEntry;

/* The listed faults (FaultEntry), in the order of faults_text. They borrow their texts. */
GArray *faults_entries(const Faults *faults);

/* The warnings about `path`, or the files in it, as "file:line: cause" with `name` in the path's
 * place. The caller frees them. */
char **faults_warnings_about(const Faults *faults, const char *path, const char *name);

/* Prints faults_text to standard error. Returns whether there is any error. */
bool faults_report(const Faults *faults);

/* Whether so many errors are listed that further ones are only counted, so advice on them would be
 * wasted. */
bool faults_are_full(const Faults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Faults, faults_destroy)
