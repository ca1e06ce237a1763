#include "cli/case.h"
#include "cli/command.h"
#include "common/input/options.h"
#include "common/model/extensive.h"
#include "common/model/security/every_case.h"
#include "common/solver/mps.h"

static void describe(const Model *model, const char *file)
{
    int integers = 0;
    for (Var var = 0; var < (int)model->vars->len; var++)
        integers += model_var_at(model, var)->integer;
    printf("Wrote %s: %u rows, %u columns, %d of them integer.\n", file,
           model->rows->len + model->squares->len * (SQUARE_PIECES + 1), model->vars->len,
           integers);
    for (guint i = 0; i < model->squares->len; i++) {
        if (g_array_index(model->squares, Square, i).exact) {
            puts("MPS cannot state an exact square, so the file holds the convex relaxation of "
                 "each: its optimum is a lower bound.");
            break;
        }
    }
}

ExitStatus command_export(int argc, char **argv)
{
    g_autofree char *file = NULL;
    const GOptionEntry options[] = {
        {"mps", 0, 0, G_OPTION_ARG_FILENAME, &file, "The file to write", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan export",
        .operands = "CASE",
        .summary = "Writes the joint problem, with every slot spelt out, for any MILP solver.",
        .options = options,
        .required = "mps",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    if (faults_report(faults))
        return EXIT_BAD_INPUT;
    double cases = every_case_count(whole->operators[ROLE_ELECTRICITY]) +
                   every_case_count(whole->operators[ROLE_GAS]);
    if (cases > MOST_LISTED_CASES) {
        fprintf(stderr,
                "%s: the security criteria have %.0f cases, and an export lists at most %d; "
                "lower security_outages or demand_budget\n",
                usage.program, cases, MOST_LISTED_CASES);
        return EXIT_BAD_INPUT;
    }

    g_autoptr(GArray) objective = g_array_new(FALSE, FALSE, sizeof(Term));
    g_autoptr(Model) model = extensive_form(whole->study, whole->operators, objective);
    g_autoptr(GError) error = NULL;
    if (!mps_write(model, terms_of(objective), whole->study->name, file, &error))
        return options_fail(&usage, error);
    describe(model, file);
    return EXIT_DONE;
}
