/* The fuzz targets: the message decoder and every reader. tests/fuzzing/brief.c runs each for a
 * moment, and `make fuzz` runs each under libFuzzer. A finding is a crash, a leak or a hang. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    /* Adds inputs (GBytes) that the target accepts. */
    void (*add_seeds)(GPtrArray *seeds);
    /* Returns whether the input was accepted. */
    bool (*run)(const uint8_t *data, size_t size);
} FuzzTarget;

/* Each ends with a NULL name. */
extern const FuzzTarget protocol_targets[];
extern const FuzzTarget input_targets[];

/* NULL if there is none. */
const FuzzTarget *fuzz_find(const char *name);

/* The targets read their seeds below `root`, the project, and write in the empty folder `scratch`.
 */
void fuzz_set_up(const char *root, const char *scratch);

/* The caller frees both. */
char *fuzz_project_path(const char *name);
char *fuzz_scratch_path(const char *name);

GBytes *fuzz_read(const char *project_file);
void fuzz_seed(GPtrArray *seeds, const char *project_file);

/* Writes a scratch file for its owner alone, and returns its path, which the caller frees. */
char *fuzz_write(const char *name, const void *data, size_t size);
