#include "common/daemon/checkpoint.h"

#include "common/wire/failure.h"

enum { LARGEST_CHECKPOINT = 1 << 20 };

bool checkpoint_read(const char *folder, Checkpoint *checkpoint, GError **error)
{
    g_autofree char *file = g_build_filename(folder, CHECKPOINT_FILE, NULL);
    g_autoptr(json_t) json = stored_json_read(file, LARGEST_CHECKPOINT, error);
    if (!json)
        return false;
    json_t *inputs = NULL;
    json_int_t records = 0;
    const char *chain = NULL;
    if (json_unpack(json, "{so sI ss}", "inputs", &inputs, "records", &records, "chain", &chain) ||
        !json_is_object(inputs) || records < 0 || records > INT_MAX ||
        !bytes_from_hex(chain, checkpoint->chain, HASH_BYTES))
        return failure_set(error, EXIT_BAD_INPUT, "%s: damaged: a member is missing", file);
    checkpoint->inputs = json_incref(inputs);
    checkpoint->release = g_strdup(json_string_value(json_object_get(json, "release")));
    checkpoint->records = (int)records;
    return true;
}

void checkpoint_clear(Checkpoint *checkpoint)
{
    json_decref(checkpoint->inputs);
    g_free(checkpoint->release);
    *checkpoint = (Checkpoint){0};
}

bool checkpoint_write(const char *folder, json_t *inputs, const char *release,
                      Transcript *transcript, GError **error)
{
    static const uint8_t none[HASH_BYTES];
    int records = transcript ? transcript_count(transcript) : 0;
    if (records > 0 && !transcript_sync(transcript, error))
        return false;
    const uint8_t *chain = records > 0 ? transcript_record(transcript, records - 1)->chain : none;
    g_autoptr(json_t) json =
        json_pack("{si ss si so sO}", "format", 1, "release", release, "records", records, "chain",
                  bytes_to_json(chain, HASH_BYTES), "inputs", inputs);
    g_autofree char *file = g_build_filename(folder, CHECKPOINT_FILE, NULL);
    return stored_json_write(file, json, error);
}

bool checkpoint_covers(const Checkpoint *checkpoint, const Transcript *transcript, GError **error)
{
    int count = transcript_count(transcript);
    const char *damage = transcript_damage(transcript);
    if (count < checkpoint->records)
        return failure_set(error, EXIT_BAD_INPUT, "%s: damaged: record %d of %d %s",
                           transcript_file(transcript), count + 1, checkpoint->records,
                           damage ? damage : "is missing");
    if (checkpoint->records > 0 &&
        memcmp(transcript_record(transcript, checkpoint->records - 1)->chain, checkpoint->chain,
               HASH_BYTES) != 0)
        return failure_set(error, EXIT_BAD_INPUT, "%s: not the transcript that its checkpoint saw",
                           transcript_file(transcript));
    return true;
}
