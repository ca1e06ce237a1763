#include "common/report/tables/listing.h"

#include "common/report/tables/csv_line.h"

Listing *listing_new(const char *title, const Column *columns)
{
    Listing *listing = g_new(Listing, 1);
    *listing = (Listing){title, columns, json_array()};
    return listing;
}

void listing_destroy(Listing *listing)
{
    json_decref(listing->rows);
    g_free(listing);
}

json_t *listing_append(Listing *listing, json_t *source, const char *key, const char *text)
{
    json_t *row = append_object(listing->rows);
    json_object_update(row, source);
    set_text(row, key, text);
    return row;
}

bool listing_add_csv(const Listing *listing, const char *name, Batch *batch, GError **error)
{
    FILE *out = batch_add(batch, name, error);
    if (!out)
        return false;
    g_autoptr(GString) line = g_string_new("");
    for (const Column *column = listing->columns; column->key; column++)
        csv_line_text(line, column->key);
    csv_line_end(line, out);
    EACH (row, listing->rows) {
        for (const Column *column = listing->columns; column->key; column++) {
            const json_t *cell = json_object_get(row, column->key);
            if (json_is_number(cell))
                csv_line_number(line, json_number_value(cell));
            else
                csv_line_text(line, json_string_value(cell));
        }
        csv_line_end(line, out);
    }
    return true;
}
