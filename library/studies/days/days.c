#include "library/studies/days/days.h"

#include "common/input/number.h"
#include "common/model/day_sequence.h"
#include "common/model/limit_share.h"
#include "common/report/words.h"
#include "common/study/numbers.h"
#include "common/wire/failure.h"
#include "library/case/case_copy.h"
#include "library/studies/days/day_choice.h"

/* Of the days asked for, one in so many is an extreme of the chooser's, a class of gas's, or a day
 * on which the checked plan lost load. */
enum { EXTREME_PART = 4, GAS_CLASS_PART = 8, HURTING_PART = 8 };

/* Less unserved demand than this in a day is the solver's noise. */
static const double NEGLIGIBLE_LOSS = 1e-3;

typedef struct {
    Origin origin;
    char *day;
    int label;
} ClassRow;

static const TableSpec class_table = {
    .name = DAY_CLASSES,
    .row_size = sizeof(ClassRow),
    .fields =
        (const Field[]){
            {"day", FIELD_TEXT, offsetof(ClassRow, day), .required = true, .help = "A day."},
            {"class", FIELD_INTEGER, offsetof(ClassRow, label), .required = true,
             .range = RANGE_POSITIVE, .help = "Only days of one class stand for each other."},
            {0},
        },
};

static void read_labels(const Study *study, const char *file, int *labels, Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(Table) table = table_read_file(&class_table, file, faults);
    const ClassRow *rows = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        int day = study_resolve_day(study, rows[i].day, rows[i].origin, faults);
        if (day >= 0 && labels[day] > 0)
            faults_add(faults, file, rows[i].origin.line, "duplicate day '%s'", rows[i].day);
        if (day >= 0)
            labels[day] = rows[i].label;
    }
    for (int day = 0; day < study->day_count && faults_count(faults) == before; day++)
        if (labels[day] == 0)
            faults_add(faults, file, 0, "day '%s' has no class", study->days[day].id);
}

int *days_read_classes(const Study *study, const char *file, const char *keep, Faults *faults)
{
    int days = study->day_count;
    g_autofree int *labels = g_new0(int, (gsize)days);
    if (file)
        read_labels(study, file, labels, faults);
    for (int day = 0; day < days; day++)
        labels[day] = 2 * labels[day] + study->days[day].outages;
    int *classes = g_new0(int, (gsize)days);
    day_classes_from_labels(labels, days, classes);
    g_auto(GStrv) kept = g_strsplit(keep ? keep : "", ",", 0);
    for (char **id = kept; *id; id++) {
        int day = study_resolve_day(study, g_strstrip(*id), (Origin){"--keep", 0}, faults);
        if (day >= 0)
            day_class_isolate(classes, days, day);
    }
    return classes;
}

void days_check_choice(const Study *study, const Study *chosen, Faults *faults)
{
    for (int day = 0; day < chosen->day_count; day++)
        study_resolve_day(study, chosen->days[day].id, (Origin){chosen->file, 0}, faults);
}

/* Adds each day's share of the operator's expected unserved demand. */
static void add_losses(const OperatorResult *result, double *losses)
{
    const Study *study = result->owner->study;
    g_autofree double *own = numbers_new(study->day_count);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    double total = 0;
    for (int slot = 0; slot < study->slot_count; slot++) {
        cells_get(result->cells, slot, values);
        for (guint i = 0; i < values->len; i++) {
            CellValue value = g_array_index(values, CellValue, i);
            const Cell *cell = value.value > 0 ? cells_at(result->cells, value.cell) : NULL;
            if (cell && g_str_equal(cell->column, "unserved"))
                own[study->slots[slot].day] +=
                    study->slots[slot].weight * cell->share * value.value;
        }
    }
    for (int day = 0; day < study->day_count; day++) {
        own[day] = own[day] > NEGLIGIBLE_LOSS ? own[day] : 0;
        total += own[day];
    }
    if (total > 0)
        numbers_add(losses, 1 / total, own, study->day_count);
}

static bool is_alone(const int *classes, int days, int day)
{
    int members = 0;
    for (int other = 0; other < days; other++)
        members += classes[other] == classes[day];
    return members == 1;
}

static void keep_hurting(DaysStudy *days, double *losses, GString *text)
{
    const Study *study = days->whole->study;
    g_autoptr(GString) ids = g_string_new("");
    for (int kept = 0; kept < MAX(days->count / HURTING_PART, 1);) {
        int worst = 0;
        for (int day = 0; day < study->day_count; day++)
            worst = losses[day] > losses[worst] ? day : worst;
        if (losses[worst] == 0)
            break;
        losses[worst] = 0;
        if (is_alone(days->classes, study->day_count, worst))
            continue;
        day_class_isolate(days->classes, study->day_count, worst);
        g_string_append_printf(ids, "%s%s", kept++ ? "," : "", study->days[worst].id);
    }
    g_autofree char *words = words_printable(ids->str);
    if (ids->len > 0)
        g_string_append_printf(text,
                               "These days hurt it most, and are kept: %s. To hold on to them in a "
                               "later round, add them to --keep.\n",
                               words);
    else
        g_string_append(text, "It loses load on no day that is not already kept.\n");
}

static void describe_check(const DaysStudy *days, const CentralResult *result, GString *text)
{
    const Study *study = days->whole->study;
    g_string_append_printf(text, "Over all %d days the plan's objective is %.7g", study->day_count,
                           result->summary.objective);
    g_autofree char *gas_unit = words_printable(study->gas_unit);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (result->operators[role])
            g_string_append_printf(text, "; %s leaves %s %s unserved", role_name(role),
                                   words_amount(result->operators[role]->expected_unserved).text,
                                   role == ROLE_GAS ? gas_unit : "MWh");
        else if (study->link_count > 0)
            g_string_append_printf(text, "; %s is taken to accept any offtake", role_name(role));
    }
    g_string_append(text,
                    result->summary.status == STATUS_LIMIT || result->summary.unfinished
                        ? ". The evaluation ended early, so the plan may be run more cheaply.\n"
                        : ".\n");
}

static bool check_plan(DaysStudy *days, GString *text, GError **error)
{
    const Study *study = days->whole->study;
    CentralOptions options = solve_begin(&days->solve);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        options.plans[role] = days->plans[role];
    CentralResult result = {0};
    bool checked = central_solve(study, days->whole->operators, &options, &result, error);
    g_autofree double *losses = numbers_new(study->day_count);
    for (int role = 0; checked && role < OPERATOR_COUNT; role++)
        if (result.operators[role])
            add_losses(result.operators[role], losses);
    if (checked && (result.operators[ROLE_ELECTRICITY] || result.operators[ROLE_GAS])) {
        describe_check(days, &result, text);
    } else if (checked && result.summary.status == STATUS_INFEASIBLE &&
               result.summary.infeasible_slot >= 0) {
        losses[study->slots[result.summary.infeasible_slot].day] = 1;
        g_string_append(text, "The plan cannot serve every day.\n");
    } else if (checked) {
        checked = failure_set(
            error, result.summary.status == STATUS_INFEASIBLE ? EXIT_INFEASIBLE : EXIT_LIMIT,
            "the plan could not be run over all days");
    }
    central_result_clear(&result);
    if (checked)
        keep_hurting(days, losses, text);
    return checked;
}

static void classify_for_gas(DaysStudy *days)
{
    const Study *study = days->whole->study;
    g_auto(DayFeatures) features = day_features_new(days->whole->operators[ROLE_GAS]);
    day_classes_isolate_extremes(&features, 1, days->count - 1, days->classes);
    int count = day_class_count(days->classes, study->day_count) + days->count / GAS_CLASS_PART - 1;
    day_classes_refine(study, &features, MIN(count, days->count), days->classes);
    /* Which day is a class's medoid stays with gas. */
    g_autofree int *labels = g_memdup2(days->classes, sizeof(int) * (gsize)study->day_count);
    day_classes_from_labels(labels, study->day_count, days->classes);
}

static bool write_classes(const DaysStudy *days, GString *text, GError **error)
{
    const Study *study = days->whole->study;
    g_autofree ClassRow *rows = g_new0(ClassRow, (gsize)study->day_count);
    int count = 0;
    for (int day = 0; day < study->day_count; day++) {
        rows[day].day = study->days[day].id;
        rows[day].label = days->classes[day] == day ? ++count : rows[days->classes[day]].label;
    }
    g_string_append_printf(text,
                           "Sorted %d days into %d class%s. Give " DAY_CLASSES ".csv to the "
                           "electricity operator.\n",
                           study->day_count, count, count == 1 ? "" : "es");
    return table_write(&class_table, days->solve.out, rows, study->day_count, error);
}

static double *choose_days(DaysStudy *days)
{
    const Study *study = days->whole->study;
    Operator *const *operators = days->whole->operators;
    g_auto(DayFeatures) features =
        day_features_new(operators[operators[ROLE_ELECTRICITY] ? ROLE_ELECTRICITY : ROLE_GAS]);
    day_classes_isolate_extremes(&features, MAX(days->count / EXTREME_PART, 1), days->count,
                                 days->classes);
    g_autofree int *coarse = g_memdup2(days->classes, sizeof(int) * (gsize)study->day_count);
    day_classes_refine(study, &features, days->count, days->classes);
    return day_counts(study, &features, coarse, days->classes);
}

static double *counts_of(const Study *study, const Study *chosen)
{
    g_autoptr(Faults) none = faults_new();
    double *counts = numbers_new(study->day_count);
    for (int day = 0; day < chosen->day_count; day++)
        counts[study_resolve_day(study, chosen->days[day].id, (Origin){0}, none)] =
            chosen->days[day].count;
    return counts;
}

typedef struct {
    const Study *study;
    const double *counts;
} Choice;

static GArray *rows_of_chosen_days(const TableSpec *spec, const Table *table, const void *context)
{
    const Choice *choice = context;
    g_autoptr(Faults) none = faults_new();
    GArray *rows = g_array_new(FALSE, FALSE, (guint)spec->row_size);
    for (int i = 0; spec != &day_sequence_table && i < table_count(table); i++) {
        const void *row = (const char *)table_rows(table) + (size_t)i * spec->row_size;
        char *const *id = case_copy_cell(spec, row, "day");
        int day = id ? study_resolve_day(choice->study, *id, (Origin){"", 0}, none) : -1;
        if (day < 0 || choice->counts[day] > 0)
            g_array_append_vals(rows, row, 1);
    }
    return rows;
}

static GPtrArray *entries_of(const Choice *choice)
{
    const Study *study = choice->study;
    bool flagged = false;
    for (int day = 0; day < study->day_count; day++)
        flagged |= !study->days[day].outages;
    GPtrArray *entries = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (int day = 0; day < study->day_count; day++) {
        char count[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(count, sizeof count, "%.6g", choice->counts[day]);
        char *texts[] = {study->days[day].id,
                         "count",
                         count,
                         flagged && study->days[day].outages ? "outages" : NULL,
                         "true",
                         NULL};
        if (choice->counts[day] > 0)
            g_ptr_array_add(entries, g_strdupv(texts));
    }
    return entries;
}

static bool write_sequence(const DaysStudy *days, const Operator *owner, GString *text,
                           GError **error)
{
    if (days->chosen) {
        g_string_append(text,
                        "The chosen days do not tell which dates they stand for, so the stores "
                        "see each day `count` times in a row until you add a sequence.csv.\n");
        return true;
    }
    g_autofree char *folder = g_build_filename(days->solve.out, role_name(owner->role), NULL);
    return day_sequence_write(owner, days->classes, folder, error);
}

/* study.yaml comes last, so that a folder left half written is not taken for a case. */
static bool write_case(const DaysStudy *days, const double *counts, GString *text, GError **error)
{
    Choice choice = {days->whole->study, counts};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const Operator *owner = days->whole->operators[role];
        if (!owner)
            continue;
        OperatorCopy copy = {role, owner->notation, rows_of_chosen_days, &choice, NULL};
        if (!case_copy_operator(&copy, days->folders[role], days->solve.out, error))
            return false;
        if (limit_share_has_stores(owner) && !write_sequence(days, owner, text, error))
            return false;
    }
    g_autoptr(GPtrArray) entries = entries_of(&choice);
    g_string_append_printf(text, "Wrote a case with %u of the %d days.\n", entries->len,
                           choice.study->day_count);
    return case_copy_study((days->chosen ? days->chosen : choice.study)->file, "days", entries,
                           days->solve.out, error);
}

static bool reduce(DaysStudy *days, GString *text, GError **error)
{
    const Case *whole = days->whole;
    if (days->chosen) {
        g_autofree double *counts = counts_of(whole->study, days->chosen);
        return write_case(days, counts, text, error);
    }
    if ((days->plans[ROLE_ELECTRICITY] || days->plans[ROLE_GAS]) && !check_plan(days, text, error))
        return false;
    if (days->classes_only || (whole->operators[ROLE_ELECTRICITY] && whole->operators[ROLE_GAS]))
        classify_for_gas(days);
    if (days->classes_only)
        return write_classes(days, text, error);
    int needed = day_class_count(days->classes, whole->study->day_count);
    if (needed > days->count)
        return failure_set(error, EXIT_BAD_INPUT,
                           "the classes and the days to keep need a --count of %d or more", needed);
    g_autofree double *counts = choose_days(days);
    return write_case(days, counts, text, error);
}

bool days_run(Monitor *monitor, void *data, GError **error)
{
    DaysStudy *days = data;
    days->solve.monitor = monitor;
    GString *text = g_string_new("");
    bool done = reduce(days, text, error);
    days->findings = g_string_free(text, FALSE);
    return done;
}
