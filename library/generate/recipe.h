/* What a generated case is made from. The same recipe always gives the same files. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum { NOT_GIVEN = G_MININT };

typedef struct {
    int buses;
    int nodes;
    int links;
    int candidate_lines;
    int periods; /* along each path */
    int scenarios;
    int days;
    int blocks;
    int outages; /* rows of each operator that can fail, as far as it has them */
} Counts;

/* Before recipe_complete, a NULL text or a count of NOT_GIVEN is still to be chosen. */
typedef struct {
    int seed;
    Counts counts;
    char *size;
    char *flow;
    char *investment;
    char *second_fuel;
    char *must_serve;
    gboolean sized;
    gboolean timing;
    gboolean mix;
} Recipe;

/* Each part of a case draws from a stream of its own, so that an option that concerns one part
 * leaves the others as they were. */
typedef enum {
    STREAM_FEATURES,
    STREAM_MAP,
    STREAM_TIME,
    STREAM_ELECTRICITY,
    STREAM_GAS,
    STREAM_TIMING
} Stream;

/* A recipe with nothing given. */
Recipe recipe_blank(void);
void recipe_clear(Recipe *recipe);

/* Fills in what was not given. Returns NULL, or what is wrong, which the caller frees. */
char *recipe_complete(Recipe *recipe);

GRand *recipe_stream(const Recipe *recipe, Stream stream);

/* `role` is "electricity" or "gas". */
bool recipe_must_serve(const Recipe *recipe, const char *role);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Recipe, recipe_clear)
