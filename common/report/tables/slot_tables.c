#include "common/report/tables/slot_tables.h"

#include "common/report/tables/csv_line.h"

char *state_name(const Study *study, int state)
{
    if (study->states[state].entry < 0)
        return g_strdup(study->states[state].label);
    return g_strdup_printf("%s-%d", role_name(study->states[state].owner),
                           study->states[state].entry + 1);
}

void slot_cells(GString *line, const Study *study, int slot)
{
    g_autofree char *state = state_name(study, study->slots[slot].state);
    csv_line_text(line, study->periods[study->slots[slot].period].id);
    csv_line_text(line, study->days[study->slots[slot].day].id);
    csv_line_text(line, state);
}

bool link_table_add(const Study *study, const double *quantity, const double *price,
                    const char *name, Batch *batch, GError **error)
{
    FILE *out = batch_add(batch, name, error);
    if (!out)
        return false;
    fputs(SLOT_HEADER ",link,weight,offtake,multiplier\n", out);
    g_autoptr(GString) line = g_string_new("");
    for (int entry = 0; entry < study_entry_count(study); entry++) {
        int slot = entry / study->link_count;
        slot_cells(line, study, slot);
        csv_line_text(line, study->links[entry % study->link_count].id);
        csv_line_number(line, study->slots[slot].weight);
        csv_line_number(line, quantity[entry]);
        csv_line_number(line, price ? price[entry] : 0);
        csv_line_end(line, out);
    }
    return true;
}
