#include "common/report/operator_results.h"

#include "common/report/operator_figures.h"
#include "common/report/publish.h"
#include "common/report/standard_figures.h"
#include "common/report/tables/readings.h"
#include "common/report/tables/slot_tables.h"
#include "common/wire/certificate.h"

static json_t *operator_record(const Operator *owner, Summary summary, const OperatorResult *result,
                               const char *method)
{
    const Study *study = owner->study;
    Role role = owner->role;
    /* From a joint figure an operator could work out the other's cost. */
    summary.objective = summary.bound = NAN;
    if (summary.status == STATUS_OPTIMAL && operator_result_is_repaired(result))
        summary.status = STATUS_CONVERGED;
    json_t *record = record_new(study, &summary, role_name(role), method);
    record_add_warnings(record, owner->warnings);
    if (result) {
        json_object_set_new(record, role_name(role), operator_figures(result));
        json_object_set_new(member(record, "details"), role_name(role), operator_details(result));
        record_set_links(record, study, result->offtake, result->multiplier);
        g_autofree char *standard = standard_figures_text(record_operator(record, role));
        g_autofree char *warning = g_strconcat(role_name(role), ": ", standard, NULL);
        if (standard &&
            !json_is_true(member(record_operator(record, role), "reliability_standard.met")))
            record_add_warnings(record, (char *[]){warning, NULL});
    }
    return record;
}

static bool publish_operator(json_t *record, const OperatorResult *result, const char *path,
                             GError **error)
{
    g_autoptr(Batch) batch = batch_new_for(record, path, RESULT_FILE);
    if (result && !(readings_add(result, batch, error) &&
                    link_table_add(result->owner->study, result->offtake, result->multiplier,
                                   "offtake.csv", batch, error)))
        return false;
    return record_publish(record, batch, error);
}

bool operator_results_write(const Operator *owner, const Summary *summary,
                            const OperatorResult *result, const GArray *round_costs, json_t *deal,
                            const char *folder, GError **error)
{
    g_autoptr(json_t) record = operator_record(owner, *summary, result, "negotiation");
    json_object_update(record, deal);
    if (result && round_costs) {
        json_t *costs = json_array();
        for (guint i = 0; i < round_costs->len; i++)
            json_array_append_new(costs, number_or_null(g_array_index(round_costs, double, i)));
        json_object_set_new(record_details(record, owner->role), "cost_by_round", costs);
    }
    return publish_operator(record, result, folder, error);
}

bool joint_results_write(const Study *study, Operator *const operators[OPERATOR_COUNT],
                         const Summary *summary, OperatorResult *const results[OPERATOR_COUNT],
                         const char *method, json_t *joint_reasons, const char *folder,
                         GError **error)
{
    g_autoptr(json_t) joint = record_new(study, summary, "all", method);
    if (joint_reasons)
        json_object_set(joint, "joint_reasons", joint_reasons);
    Summary common = *summary;
    *common.cause = 0; /* it may name either operator's assets */
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
        certificate_set_aside(path);
        if (role == ROLE_COORDINATOR || !operators[role]) {
            batch_clear(path);
            continue;
        }
        g_autoptr(json_t) own = operator_record(operators[role], common, results[role], method);
        if (!results[role])
            json_object_set_new(
                member(own, "details"), role_name(role),
                json_pack("{so}", "outages", operator_outage_names(operators[role])));
        if (!publish_operator(own, results[role], path, error))
            return false;
        record_join(joint, own, role);
    }
    certificate_set_aside(folder); /* it may be one daemon's own */
    g_autoptr(Batch) files = batch_new_for(joint, folder, RESULT_FILE);
    return record_publish(joint, files, error);
}
