/* libcoplan: joint planning of electricity and gas investment. See docs/library.md.
 *
 * Ownership. The caller owns every object that it receives through a pointer that is not const, and
 * gives it to that type's _destroy, which accepts NULL. Objects do not depend on each other. A
 * const pointer is borrowed from the first argument and lasts as long as that, unless stated
 * otherwise. The library copies the texts that it keeps. No argument may be NULL unless its
 * function says so.
 *
 * Errors. A function that can fail returns NULL or false and, unless `error` is NULL, stores a new
 * error there. It leaves `*error` alone on success. Running out of memory ends the process.
 *
 * Threads. One thread at a time may use an object. Runs of different objects may overlap.
 *
 * Growth. Later releases with this soname add functions, options, tables, columns and members of
 * enums, and take none away. */
#ifndef COPLAN_H
#define COPLAN_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of the library that is running, such as "0.1.0". */
const char *coplan_version(void);

/* Faults: the errors and warnings in an input, by file and line. */

typedef struct CoplanFaults CoplanFaults;

/* How many are listed: up to 200 errors and 200 warnings. The text says how many more there are. */
size_t coplan_faults_count(const CoplanFaults *faults);
bool coplan_faults_have_error(const CoplanFaults *faults);

/* One of them; NULL, 0 or false if `index` is not below the count. The line is 0 for a whole file.
 * A fault in a change has the file "--set CHANGE". */
const char *coplan_faults_file(const CoplanFaults *faults, size_t index);
int coplan_faults_line(const CoplanFaults *faults, size_t index);
const char *coplan_faults_cause(const CoplanFaults *faults, size_t index);
bool coplan_faults_is_warning(const CoplanFaults *faults, size_t index);

/* A line "FILE:LINE: CAUSE" for each. */
const char *coplan_faults_text(const CoplanFaults *faults);

void coplan_faults_destroy(CoplanFaults *faults);

/* Errors. */

typedef struct CoplanError CoplanError;

typedef enum {
    COPLAN_ERROR_FAILED = 1,    /* at run time: the disk, a daemon or the solver */
    COPLAN_ERROR_BAD_INPUT = 2, /* in a case, a plan, an option or an argument */
    COPLAN_ERROR_ABORTED = 3,   /* the progress callback returned COPLAN_ABORT */
} CoplanErrorCode;

CoplanErrorCode coplan_error_code(const CoplanError *error);
const char *coplan_error_message(const CoplanError *error);

/* The faults that the message lists; none if the cause lies in no input file. */
const CoplanFaults *coplan_error_faults(const CoplanError *error);

void coplan_error_destroy(CoplanError *error);

/* Tables, of a case or of a result. A column holds either numbers or texts. */

typedef struct CoplanTable CoplanTable;

size_t coplan_table_rows(const CoplanTable *table);

/* The names of the columns. The list ends with NULL. */
const char *const *coplan_table_columns(const CoplanTable *table);

/* A column, with an entry for each row. A blank is NAN or an empty text. NULL if the table has no
 * column of this name and type. */
const double *coplan_table_numbers(const CoplanTable *table, const char *column);
const char *const *coplan_table_texts(const CoplanTable *table, const char *column);

void coplan_table_destroy(CoplanTable *table);

/* Cases: a folder, and the changes made to it in memory. Its files are never written. Each check
 * and each run reads them afresh, by the path as it was given. */

typedef struct CoplanCase CoplanCase;

/* `folder` holds a case or, for a check and for its tables, one operator's data. Fails only if it
 * is no folder: coplan_case_check lists what is wrong inside. */
CoplanCase *coplan_case_open(const char *folder, CoplanError **error);

/* For one operator's folder: its study.yaml, if that is neither in the folder nor above it. */
bool coplan_case_use_study(CoplanCase *input, const char *file, CoplanError **error);

/* Adds a change, as --set takes it: "gas.risk_weight=0.5" or "gas.pipes.loop.capex=4e6". Changes
 * act in their order. They are checked with the case, so one may need another that follows. */
void coplan_case_set(CoplanCase *input, const char *change);

/* Adds a change to one cell of a table such as "gas.pipes". Rows count from 0, as in
 * coplan_case_table. `value` is a text as one would type it; an empty one is a blank. Fails if no
 * case has this table and column. */
bool coplan_case_set_cell(CoplanCase *input, const char *table, size_t row, const char *column,
                          const char *value, CoplanError **error);

/* Takes the last change back. False if there is none. */
bool coplan_case_undo(CoplanCase *input);

/* Every error and warning in the case. Never NULL. */
CoplanFaults *coplan_case_check(CoplanCase *input);

/* What the last check found the case to hold, in lines of text. NULL if it found an error, or if
 * there has been none since the last change. It lasts until the next check or change. */
const char *coplan_case_summary(const CoplanCase *input);

/* The tables that the case's operators can have, such as "gas.pipes". The list ends with NULL. */
const char *const *coplan_case_tables(const CoplanCase *input);

/* A table as a run reads it: with the changes, in the case's units, and with every column, in which
 * defaults fill the blanks. One without a file has no rows. Fails if the case has errors. */
CoplanTable *coplan_case_table(CoplanCase *input, const char *name, CoplanError **error);

void coplan_case_destroy(CoplanCase *input);

/* Progress. */

typedef struct CoplanProgress CoplanProgress;

typedef enum {
    COPLAN_EVENT_TICK = 0,    /* as an activity begins, five times a second, and after a signal */
    COPLAN_EVENT_ROUND = 1,   /* a round of a negotiation has ended */
    COPLAN_EVENT_NOTICE = 2,  /* the text is a sentence for the user */
    COPLAN_EVENT_WARNING = 3, /* the text holds warnings, which the result lists too */
} CoplanEvent;

typedef enum {
    COPLAN_READING = 0,
    COPLAN_SOLVING = 1,     /* in this process */
    COPLAN_NEGOTIATING = 2, /* in the three daemons */
    COPLAN_WRITING = 3,
} CoplanActivity;

CoplanEvent coplan_progress_event(const CoplanProgress *progress);
CoplanActivity coplan_progress_activity(const CoplanProgress *progress);

/* For a tick or a round: where the run stands, in one line. Its wording may change. */
const char *coplan_progress_text(const CoplanProgress *progress);

/* Since the run began. */
double coplan_progress_seconds(const CoplanProgress *progress);

/* Of a solve in this process, as a fraction; NAN while it is unknown. */
double coplan_progress_gap(const CoplanProgress *progress);

/* The last round that has ended, and its residuals; 0 and NAN before the first. */
int coplan_progress_round(const CoplanProgress *progress);
double coplan_progress_primal_residual(const CoplanProgress *progress);
double coplan_progress_dual_residual(const CoplanProgress *progress);

/* A stop or an abort holds for the rest of the run. An abort may follow a stop. */
typedef enum {
    COPLAN_CONTINUE = 0,
    COPLAN_STOP = 1,  /* end with the best plan so far, as at the time limit */
    COPLAN_ABORT = 2, /* end as soon as possible, without a result; a negotiation can be resumed */
} CoplanReply;

/* It is called on the thread that started the run, and never after the run has returned. `progress`
 * lasts for the call. It must return, not jump or throw, and must leave the run's case and options
 * alone. */
typedef CoplanReply CoplanCallback(const CoplanProgress *progress, void *context);

/* Options. They are set by name; docs/library.md lists them. */

typedef struct CoplanOptions CoplanOptions;

/* Every option has its default. */
CoplanOptions *coplan_options_new(void);

/* These fail if no option has this name and type, or if the value is out of its range. A NULL text
 * restores the default. A flag is the number 0 or 1. */
bool coplan_options_set_text(CoplanOptions *options, const char *name, const char *value,
                             CoplanError **error);
bool coplan_options_set_number(CoplanOptions *options, const char *name, double value,
                               CoplanError **error);

/* `callback` and `context` may be NULL. */
void coplan_options_set_progress(CoplanOptions *options, CoplanCallback *callback, void *context);

void coplan_options_destroy(CoplanOptions *options);

/* Runs and their results. */

typedef struct CoplanResult CoplanResult;

/* Each does what the command of its name does. `options` may be NULL. An infeasible case and a stop
 * are no errors: the result's status tells of them. */
CoplanResult *coplan_central(const CoplanCase *input, const CoplanOptions *options,
                             CoplanError **error);
CoplanResult *coplan_simulate(const CoplanCase *input, const CoplanOptions *options,
                              CoplanError **error);
CoplanResult *coplan_evaluate(const CoplanCase *input, const char *plan_file,
                              const CoplanOptions *options, CoplanError **error);

typedef enum {
    COPLAN_OPTIMAL = 0,   /* proven within the gap */
    COPLAN_CONVERGED = 1, /* ended without that proof */
    COPLAN_LIMIT = 2,     /* stopped, with the best plan so far if there is one */
    COPLAN_INFEASIBLE = 3,
} CoplanStatus;

CoplanStatus coplan_result_status(const CoplanResult *result);

/* The joint objective; NAN without a plan. */
double coplan_result_objective(const CoplanResult *result);

/* A proven lower bound on the optimum, or NAN. */
double coplan_result_bound(const CoplanResult *result);

/* How the run ended and who builds what, in lines of text. */
const char *coplan_result_summary(const CoplanResult *result);

/* What is known beyond the summary of why there is no plan, in lines of text. It may be empty. */
const char *coplan_result_advice(const CoplanResult *result);

/* The warnings about the run's input. */
const CoplanFaults *coplan_result_warnings(const CoplanResult *result);

/* The text of result.json. */
const char *coplan_result_json(const CoplanResult *result);

/* Where the result files lie: the option "out", or else a private temporary folder that is removed
 * with the result. */
const char *coplan_result_folder(const CoplanResult *result);

/* Its tables: "plan", then the parties', such as "gas.flows". The list ends with NULL. */
const char *const *coplan_result_tables(const CoplanResult *result);

/* The next two read the result's folder, and fail if another result has taken its place. */

CoplanTable *coplan_result_table(const CoplanResult *result, const char *name, CoplanError **error);

/* Writes the result files to a folder, as a run with that "out" does. A negotiation's keys,
 * transcripts and signed agreement are no result files. */
bool coplan_result_write(const CoplanResult *result, const char *folder, CoplanError **error);

void coplan_result_destroy(CoplanResult *result);

#ifdef __cplusplus
}
#endif

#endif
