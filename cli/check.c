#include "cli/command.h"
#include "common/input/options.h"
#include "library/case/case.h"
#include "library/case/operator_formats.h"
#include "library/case/plausibility.h"

#include <math.h>

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static void describe_study(const Study *study)
{
    int years = study_years(study);
    printf("%s\n  %d year%s in %d period%s, %d path%s, %s investment, discount rate %g%%\n",
           study->name, years, plural(years), study->period_count, plural(study->period_count),
           study->path_count, plural(study->path_count), study->staged ? "staged" : "up-front",
           100 * study->discount_rate);
    printf("  %d day%s, %d link%s, %d outage state%s, %d slot%s\n", study->day_count,
           plural(study->day_count), study->link_count, plural(study->link_count),
           study->state_count - 1, plural(study->state_count - 1), study->slot_count,
           plural(study->slot_count));
}

static void describe_table(const Operator *owner, const char *table)
{
    int rows = 0;
    int candidates = 0;
    int failing = 0;
    double capacity = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (!g_str_equal(asset->table, table))
            continue;
        rows++;
        candidates += asset->candidate == CANDIDATE_YES || asset->candidate == CANDIDATE_SIZED;
        failing += asset->outage_rate > 0;
        double units = asset->candidate == CANDIDATE_RETIRABLE ? asset->max_units
                                                               : asset->candidate == CANDIDATE_NO;
        capacity += units > 0 && asset->to < 0 ? units * asset->capacity : 0;
    }
    if (rows == 0)
        return;
    printf("  %-12s %d existing, %d candidate%s, %d that can fail", table, rows - candidates,
           candidates, plural(candidates), failing);
    if (capacity > 0 && isfinite(capacity))
        printf("; %.10g %s%s in service", capacity,
               owner->role == ROLE_GAS ? owner->study->gas_unit : "MW",
               owner->role == ROLE_GAS ? "/h" : "");
    putchar('\n');
}

static void describe_operator(const Operator *owner)
{
    const TableSpec *const *spec = operator_formats[owner->role].tables;
    printf("%s\n  %-12s %u\n", role_name(owner->role), (*spec)->name, owner->sites->len);
    for (; *spec; spec++)
        describe_table(owner, (*spec)->name);
    printf("  risk weight %g at confidence %g; ", owner->risk_weight, owner->confidence);
    if (isnan(owner->curtailment_cost))
        puts("demand must be served");
    else
        printf("curtailment costs %.10g\n", owner->curtailment_cost);
}

static ExitStatus check(const Usage *usage, const Arguments *arguments, const char *study_file)
{
    const char *folder = arguments->operands[0];
    Role role = case_folder_role(folder);
    if (study_file && role == ROLE_COORDINATOR)
        return options_refuse(usage, "--study goes with one operator's folder, and %s is none",
                              folder);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole =
        role == ROLE_COORDINATOR
            ? case_read(folder, arguments->overrides, faults)
            : case_read_alone(folder, role, study_file, arguments->overrides, faults);
    for (int i = 0; whole && i < OPERATOR_COUNT; i++) {
        g_autofree char *part =
            g_build_filename(folder, role == ROLE_COORDINATOR ? role_name((Role)i) : NULL, NULL);
        if (whole->operators[i])
            plausibility_check(whole->operators[i], part, faults);
    }
    if (faults_report(faults) || !whole)
        return EXIT_BAD_INPUT;
    describe_study(whole->study);
    for (int i = 0; i < OPERATOR_COUNT; i++)
        if (whole->operators[i])
            describe_operator(whole->operators[i]);
    puts("No errors.");
    return EXIT_DONE;
}

ExitStatus command_check(int argc, char **argv)
{
    g_autofree char *study_file = NULL;
    const GOptionEntry options[] = {
        {"study", 0, 0, G_OPTION_ARG_FILENAME, (void *)&study_file,
         "For one operator's folder: the study, if not in or above it", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan check",
        .operands = "CASE",
        .summary = "Lists every fault and likely slip in a case, or in one operator's folder, and\n"
                   "says what it holds.",
        .options = options,
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    return check(&usage, &arguments, study_file);
}
