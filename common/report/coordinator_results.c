#include "common/report/coordinator_results.h"

#include "common/report/publish.h"
#include "common/report/tables/listings.h"
#include "common/report/tables/slot_tables.h"

bool coordinator_results_write(const Study *study, const Summary *summary, const GArray *history,
                               const double *quantity, const double *price, int64_t bytes_sent,
                               json_t *deal, const char *folder, GError **error)
{
    g_autoptr(json_t) record =
        record_new(study, summary, role_name(ROLE_COORDINATOR), "negotiation");
    json_object_update(record, deal);
    record_set_links(record, study, quantity, price);
    for (guint i = 0; history && i < history->len; i++) {
        const Round *round = &g_array_index(history, Round, i);
        json_t *row = append_object(member(record, "history"));
        json_object_set_new(row, "round", json_integer(round->round));
        set_text(row, "phase", phase_name(round->phase));
        set_number(row, "primal_residual", round->primal_residual);
        set_number(row, "dual_residual", round->dual_residual);
    }
    json_object_set_new(record, "bytes_sent", json_integer(bytes_sent));
    g_autoptr(Batch) files = batch_new_for(record, folder, RESULT_FILE);
    g_autoptr(Listing) rounds = listing_rounds(record);
    return listing_add_csv(rounds, "rounds.csv", files, error) &&
           (!quantity || link_table_add(study, quantity, price, "agreement.csv", files, error)) &&
           record_publish(record, files, error);
}
