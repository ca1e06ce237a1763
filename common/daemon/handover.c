#include "common/daemon/handover.h"

#include "common/study/numbers.h"
#include "common/version.h"

#include <stdlib.h>

GBytes *handover_pack(const Handover *handover, const Study *study)
{
    int count = study_entry_count(study);
    g_autoptr(json_t) json =
        json_pack("{si si si so* so* so* sb sb}", "search", SEARCH_REVISION, "requests",
                  handover->requests, "rounds", handover->rounds, "replaces",
                  handover->replaces ? bytes_to_json(handover->earlier_run, RUN_BYTES) : NULL,
                  "quantity", handover->quantity ? numbers_json(handover->quantity, count) : NULL,
                  "price", handover->price ? numbers_json(handover->price, count) : NULL, "agreed",
                  handover->agreed, "divided", handover->divided);
    char *text = json_dumps(json, JSON_COMPACT);
    return g_bytes_new_with_free_func(text, strlen(text), free, text);
}

/* NULL unless it fits the study, which may have been corrected before the run began. */
static double *read_vector(const json_t *list, int count)
{
    double *values = list && json_array_size(list) == (size_t)count ? numbers_new(count) : NULL;
    for (int i = 0; values && i < count; i++)
        values[i] = json_number_value(json_array_get(list, (size_t)i));
    return values;
}

static int read_count(const json_t *json, const char *key)
{
    json_int_t value = json_integer_value(json_object_get(json, key));
    return (int)CLAMP(value, 0, INT_MAX / 2);
}

static void parse(const json_t *json, const Study *study, Handover *handover)
{
    handover->search = read_count(json, "search");
    handover->requests = read_count(json, "requests");
    handover->rounds = read_count(json, "rounds");
    handover->replaces = bytes_from_hex(json_string_value(json_object_get(json, "replaces")),
                                        handover->earlier_run, RUN_BYTES);
    handover->quantity = read_vector(json_object_get(json, "quantity"), study_entry_count(study));
    handover->price = read_vector(json_object_get(json, "price"), study_entry_count(study));
    handover->agreed = json_is_true(json_object_get(json, "agreed"));
    handover->divided = json_is_true(json_object_get(json, "divided"));
}

bool handover_read(const Transcript *transcript, const Study *study, Handover *handover,
                   GError **error)
{
    handover_clear(handover);
    handover->search = 1;
    uint32_t answers[OPERATOR_COUNT] = {0};
    for (int i = 0; i < transcript_count(transcript); i++) {
        const Record *record = transcript_record(transcript, i);
        if (record->kind == RECORD_ANSWER)
            answers[record->role]++;
        if (record->kind != RECORD_DECISION)
            continue;
        g_autoptr(GBytes) bytes = transcript_payload(transcript, record, error);
        if (!bytes)
            return false;
        g_autoptr(json_t) json = json_loadb(g_bytes_get_data(bytes, NULL), record->size, 0, NULL);
        if (!json_is_object(json))
            continue;
        handover_clear(handover);
        parse(json, study, handover);
        memcpy(handover->inherited, answers, sizeof answers);
    }
    return true;
}

void handover_clear(Handover *handover)
{
    g_free(handover->quantity);
    g_free(handover->price);
    *handover = (Handover){0};
}
