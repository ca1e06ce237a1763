/* What tests share. A helper that cannot do its job fails the test. Every text and object that one
 * returns lives until the test ends, so a test frees none of them. */
#pragma once

#include <criterion/criterion.h>
#include <glib.h>
#include <jansson.h>
#include <math.h>

/* The `.timeout` of every test that has one. Criterion's runner loses some of its timers, and leaks
 * them, when their lengths differ. */
enum { TEST_SECONDS = 1800 };

/* Fails unless `actual` is within `relative` × max(1, |expected|) of `expected`. */
#define assert_near(actual, expected, relative)                                                    \
    do {                                                                                           \
        double actual_ = (actual), expected_ = (expected);                                         \
        cr_assert(fabs(actual_ - expected_) <= fmax(1, fabs(expected_)) * (relative),              \
                  "%s is %.10g, not %.10g", #actual, actual_, expected_);                          \
    } while (0)

#define assert_contains(text, part)                                                                \
    cr_assert(strstr((text), (part)), "\"%s\" is not in:\n%s", (part), (text))

/* Hands `object` over, to be destroyed when the test ends, and returns it. */
void *test_keep(void *object, GDestroyNotify destroy);

/* Like printf, into a text. */
const char *test_text(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* `folder`/`name`. */
const char *test_path(const char *folder, const char *name);

/* A new empty folder, removed when the test ends unless COPLAN_KEEP_TEST_FILES is set. */
const char *test_folder(void);

/* Writes `folder`/`name`, making the folders on the way, and returns its path. */
const char *test_write(const char *folder, const char *name, const char *text);
const char *test_read(const char *folder, const char *name);
bool test_exists(const char *folder, const char *name);

/* A new folder of files: TEST_CASE("study.yaml", "format: 1\n", "gas/nodes.csv", "id\nA\n"). */
#define TEST_CASE(...) test_case((const char *const[]){__VA_ARGS__, NULL})
const char *test_case(const char *const *names_and_texts);

/* A new folder with a copy of what `folder` holds. */
const char *test_copy(const char *folder);

/* A path below the project's root: test_project("configs/lead-1"). */
const char *test_project(const char *name);

/* A path below ../shared; skips the test if it is not there. */
const char *test_shared(const char *name);

/* Skips the test, except under `make test-long`. */
void test_takes_long(void);
bool test_long_run(void);

/* The path of one of this build's programs, or of those in the folder COPLAN_PROGRAMS:
 * test_program("coplan-gas"). */
const char *test_program(const char *name);

typedef struct {
    int status; /* the exit status, or 128 + the signal that ended it */
    const char *out;
    const char *err;
} TestRun;

/* Runs a program to its end. A sanitizer's finding in it fails the test. */
#define RUN(...) test_run((const char *const[]){__VA_ARGS__, NULL})
#define COPLAN(...) RUN(test_program("coplan"), __VA_ARGS__)
TestRun test_run(const char *const *argv);

/* Runs coplan with arguments that are split as a shell would; test_quoted keeps a path whole. */
TestRun test_coplan(const char *format, ...) G_GNUC_PRINTF(1, 2);
const char *test_quoted(const char *word);

/* What the cbc program finds on the export of a case; INFINITY if it is infeasible. `options` are
 * further arguments of `coplan export`: "" or "--set gas.flow=relaxed". */
double test_cbc_optimum(const char *folder, const char *options);

/* Fails with the program's output unless it ended with this status; returns the run. */
TestRun assert_exit(TestRun run, int status);

/* `folder`/result.json. */
json_t *test_result(const char *folder);

/* Any JSON file. */
json_t *test_json(const char *folder, const char *name);

/* Runs a command such as "central --threads 1" on a case, and returns the folder of its results.
 * It must end with status 0. */
const char *test_solve(const char *command, const char *folder, const char *options);

/* The objective in a folder of results. */
double test_objective(const char *folder);

/* The member at a dotted path such as "gas.builds.0.units". */
json_t *test_member(json_t *json, const char *path);
double test_number(json_t *json, const char *path);
const char *test_string(json_t *json, const char *path);
