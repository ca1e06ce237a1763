#include "common/report/results.h"

#include "common/report/build_groups.h"
#include "common/report/deal_record.h"
#include "common/report/publish.h"
#include "common/report/standard_figures.h"
#include "common/report/verdict.h"
#include "common/report/words.h"
#include "common/wire/certificate.h"

static json_t *read_party(const char *folder, Role role, GError **error)
{
    g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
    return record_read(path, error);
}

bool results_merge(const char *folder, const bool present[OPERATOR_COUNT], const char *cause,
                   json_t *joint_reasons, GError **error)
{
    g_autoptr(json_t) coordinator = read_party(folder, ROLE_COORDINATOR, error);
    if (!coordinator)
        return false;
    /* The operators' members go before the long ones, where a reader looks first. */
    g_autoptr(json_t) joint = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (coordinator, key, value) {
        for (Role role = 0; g_str_equal(key, "study") && role < (Role)OPERATOR_COUNT; role++)
            set_text(joint, role_name(role), NULL);
        json_object_set(joint, key, value);
    }
    set_text(joint, "party", "all");
    double objective = 0;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!present[role])
            continue;
        g_autoptr(json_t) own = read_party(folder, role, error);
        if (!own)
            return false;
        record_join(joint, own, role);
        deal_record_join(joint, own, role);
        objective += member_number(record_operator(own, role), "objective");
    }
    set_number(joint, "objective", objective);
    if (cause)
        set_text(joint, "infeasible_cause", cause);
    if (joint_reasons)
        json_object_set(joint, "joint_reasons", joint_reasons);
    g_autoptr(Batch) files = batch_new_for(joint, folder, RESULT_FILE);
    return record_publish(joint, files, error);
}

static void append_check(GString *text, const json_t *figures)
{
    if (!member(figures, "checks"))
        return;
    g_autofree char *outcome = verdict_check(figures, words_printable);
    g_string_append_printf(text, "  %s\n", outcome);
}

static void append_operator(GString *text, const json_t *record, Role role)
{
    const json_t *figures = record_operator(record, role);
    json_t *builds = member(figures, "builds");
    if (!figures)
        return;
    g_string_append_printf(text, "\n%s builds%s\n", words_role(role),
                           json_array_size(builds) ? ":" : " nothing.");
    g_autoptr(json_t) groups = build_groups(builds);
    EACH (build, groups) {
        g_autofree char *what = verdict_build(record, role, build, words_printable);
        g_string_append_printf(text, "  %s\n", what);
    }
    if (json_array_size(groups) < json_array_size(builds))
        g_string_append_printf(text, "  plan.csv lists all %zu projects.\n",
                               json_array_size(builds));
    if (member_number(figures, "capex") > 0)
        g_string_append_printf(text, "  Capital to be spent: %s%s\n",
                               words_amount(member_number(figures, "capex")).text,
                               verdict_has_branches(record) ? ", on average over the scenarios"
                                                            : "");
    g_string_append_printf(text, "  Present cost: capital charges %s + expected operation %s",
                           words_amount(member_number(figures, "investment")).text,
                           words_amount(member_number(figures, "expected_operation")).text);
    if (member_number(figures, "risk_weight") > 0)
        g_string_append_printf(text, " + %s x CVaR %s",
                               words_amount(member_number(figures, "risk_weight")).text,
                               words_amount(member_number(figures, "cvar")).text);
    g_string_append_printf(text, " = %s\n", words_amount(member_number(figures, "objective")).text);
    g_autofree char *unit = words_printable(verdict_energy_unit(record, role));
    if (member_number(figures, "expected_unserved") >= NEGLIGIBLE_ENERGY)
        g_string_append_printf(text, "  Expected unserved demand: %s%s%s\n",
                               words_amount(member_number(figures, "expected_unserved")).text,
                               words_before_unit(unit), unit);
    g_autofree char *standard = standard_figures_text(figures);
    if (standard)
        g_string_append_printf(text, "  %s\n", standard);
    append_check(text, figures);
}

char *results_text(const char *folder, GError **error)
{
    g_autoptr(json_t) record = record_read(folder, error);
    return record ? results_text_of(record, folder) : NULL;
}

char *results_text_of(const json_t *record, const char *folder)
{
    g_autofree char *standing = verdict_standing(record, words_printable);
    GString *text = g_string_new("");
    g_string_append_printf(text, "Status: %s. %s\n", member_text(record, "status"), standing);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        append_operator(text, record, role);
    double objective = member_number(record, "objective");
    if (!isnan(objective))
        g_string_append_printf(text, "\nJoint objective: %s (%.*g)\n", words_amount(objective).text,
                               (int)fmax(10, log10(fabs(objective)) + 1), objective);
    deal_append_text(text, record);
    g_autofree char *report = g_build_filename(folder, "report.html", NULL);
    g_string_append_printf(text, "Report: %s\n", report);
    return g_string_free(text, FALSE);
}

bool results_are_negotiated(const char *folder)
{
    g_autoptr(json_t) record = record_read(folder, NULL);
    return member_is(record, "method", "negotiation");
}

void results_remove_parties(const char *folder)
{
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
        certificate_set_aside(path);
        batch_clear(path);
    }
}

void results_remove_all(const char *folder)
{
    batch_clear(folder);
    results_remove_parties(folder);
}

ExitStatus results_exit_status(Status status)
{
    return status == STATUS_INFEASIBLE ? EXIT_INFEASIBLE
           : status == STATUS_LIMIT    ? EXIT_LIMIT
                                       : EXIT_DONE;
}
