#include "cli/command.h"
#include "common/input/options.h"
#include "common/model/extensive.h"
#include "common/model/security/every_case.h"
#include "common/solver/mps.h"
#include "library/case/case.h"

/* Solvers' tolerances are absolute, and HiGHS calls a cost above this excessive. */
static const double LARGEST_COST = 1e6;

/* Divides the objective by the least power of ten that leaves no cost excessive, and returns it. */
static double scale_money(GArray *objective)
{
    double unit = 1;
    for (guint i = 0; i < objective->len; i++)
        while (fabs(g_array_index(objective, Term, i).coefficient) > LARGEST_COST * unit)
            unit *= 10;
    for (guint i = 0; i < objective->len; i++)
        g_array_index(objective, Term, i).coefficient /= unit;
    return unit;
}

static void describe(const Model *model, const char *file)
{
    int integers = 0;
    for (Var var = 0; var < (int)model->vars->len; var++)
        integers += model_var_at(model, var)->integer;
    guint rows = model->rows->len;
    bool sized = false;
    for (guint i = 0; i < model->squares->len; i++) {
        g_autoptr(GArray) points = square_file_points(&g_array_index(model->squares, Square, i));
        rows += points->len;
        sized |= g_array_index(model->squares, Square, i).size > 0;
    }
    printf("Wrote %s: %u rows, %u columns, %d of them integer.\n", file, rows, model->vars->len,
           integers);
    if (sized)
        printf("Tangents stand for the generators' quadratic terms, and understate each by up to "
               "%.1g%% at a usual output.\n",
               100 * SQUARE_FILE_ERROR);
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
    gboolean scaled = FALSE;
    const GOptionEntry options[] = {
        {"mps", 0, 0, G_OPTION_ARG_FILENAME, &file, "The file to write", "FILE"},
        {"scale-money", 0, 0, G_OPTION_ARG_NONE, &scaled,
         "Count the objective in a larger unit of money, which suits solvers better", NULL},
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
    g_autofree char *remark = scaled
                                  ? g_strdup_printf("Multiply the objective by %.0f to get money.",
                                                    scale_money(objective))
                                  : NULL;
    if (!mps_write(model, terms_of(objective), whole->study->name, remark, file, &error))
        return options_fail(&usage, error);
    describe(model, file);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (whole->operators[role] && isfinite(whole->operators[role]->loss_of_load_hours))
            printf("The file leaves out %s's loss_of_load_hours, which is measured on fresh draws: "
                   "its optimum is a lower bound.\n",
                   role_name(role));
    if (remark)
        puts(remark);
    return EXIT_DONE;
}
