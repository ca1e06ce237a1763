#include "common/daemon/snapshot_file.h"

#include "common/input/atomic_file.h"

#define MAGIC "coplan snapshot 1\n\0\0\0\0\0"

/* The answer and the state follow. Numbers are little-endian. */
typedef struct {
    char magic[sizeof MAGIC];
    uint8_t hash[HASH_BYTES]; /* of all that follows it */
    uint32_t sequence;
    uint32_t answer_size;
    uint8_t earlier[HASH_BYTES]; /* of the exchanges before it */
    uint8_t request[HASH_BYTES];
} Header;

enum { HASHED_FROM = offsetof(Header, sequence) };

/* False if the transcript ends before that request. */
static bool note_history(const Daemon *daemon, uint32_t sequence, Header *header)
{
    const Record *request =
        transcript_find(daemon->transcript, RECORD_REQUEST, daemon->role, sequence);
    if (!request)
        return false;
    transcript_digest(daemon->transcript, daemon->role, sequence - 1, header->earlier);
    memcpy(header->request, request->hash, HASH_BYTES);
    return true;
}

static void append(GByteArray *data, GBytes *bytes)
{
    g_byte_array_append(data, g_bytes_get_data(bytes, NULL), (guint)g_bytes_get_size(bytes));
}

bool snapshot_file_write(const Daemon *daemon, const SnapshotFile *snapshot, GError **error)
{
    Header header = {MAGIC, .sequence = GUINT32_TO_LE(snapshot->sequence),
                     .answer_size = GUINT32_TO_LE((uint32_t)g_bytes_get_size(snapshot->answer))};
    note_history(daemon, snapshot->sequence, &header);
    g_autoptr(GByteArray) data = g_byte_array_new();
    g_byte_array_append(data, (const guint8 *)&header, sizeof header);
    append(data, snapshot->answer);
    append(data, snapshot->state);
    bytes_hash(data->data + HASHED_FROM, data->len - HASHED_FROM,
               data->data + offsetof(Header, hash));
    g_autofree char *file = g_build_filename(daemon->config->out, SNAPSHOT_FILE, NULL);
    return transcript_sync(daemon->transcript, error) &&
           atomic_file_write(file, data->data, data->len, FILE_PRIVATE, error);
}

static bool read_header(const char *data, size_t size, Header *header)
{
    uint8_t hash[HASH_BYTES];
    if (size < sizeof *header)
        return false;
    memcpy(header, data, sizeof *header);
    bytes_hash(data + HASHED_FROM, size - HASHED_FROM, hash);
    return memcmp(header->magic, MAGIC, sizeof MAGIC) == 0 &&
           memcmp(hash, header->hash, HASH_BYTES) == 0 &&
           GUINT32_FROM_LE(header->answer_size) <= size - sizeof *header;
}

bool snapshot_file_read(const Daemon *daemon, SnapshotFile *snapshot, GError **error)
{
    g_autofree char *file = g_build_filename(daemon->config->out, SNAPSHOT_FILE, NULL);
    char *data = NULL;
    gsize size = 0;
    if (!g_file_get_contents(file, &data, &size, error))
        return false;
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
    Header header = {0};
    if (!read_header(data, size, &header))
        return failure_set(error, EXIT_BAD_INPUT, "%s is damaged, or of another format", file);
    size_t answer_size = GUINT32_FROM_LE(header.answer_size);
    size_t state_at = sizeof header + answer_size;
    *snapshot = (SnapshotFile){GUINT32_FROM_LE(header.sequence),
                               g_bytes_new_from_bytes(bytes, sizeof header, answer_size),
                               g_bytes_new_from_bytes(bytes, state_at, size - state_at)};
    const Record *given =
        transcript_find(daemon->transcript, RECORD_ANSWER, daemon->role, snapshot->sequence);
    Header expected = header;
    if (!note_history(daemon, snapshot->sequence, &expected) ||
        memcmp(&expected, &header, sizeof header) != 0 ||
        (given && !record_holds(given, snapshot->answer)))
        return failure_set(error, EXIT_BAD_INPUT, "%s does not follow from this transcript", file);
    return true;
}

void snapshot_file_clear(SnapshotFile *snapshot)
{
    g_bytes_unref(snapshot->answer);
    g_bytes_unref(snapshot->state);
    *snapshot = (SnapshotFile){0};
}
