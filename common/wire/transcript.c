#include "common/wire/transcript.h"

#include "common/wire/failure.h"
#include "common/wire/message.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <sys/stat.h>
#include <unistd.h>

static const char magic[] = "coplan transcript 1\n";

/* A record is its head (size, kind, operator, time), its payload and its chain hash. */
enum { MAGIC_BYTES = sizeof magic - 1, KIND_AT = 4, OPERATOR_AT = 5, TIME_AT = 6, HEAD_BYTES = 14 };

struct Transcript {
    char *file;
    int descriptor;
    int64_t end;    /* of the intact part */
    int64_t synced; /* the end at the last sync, or when it was opened */
    int lost;       /* the error of a failed sync; else 0 */
    const char *damage;
    GArray *records;
    GArray *exchanges[OPERATOR_COUNT]; /* indices of records: request, answer, request... */
};

static bool read_at(int descriptor, void *data, size_t size, int64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(descriptor, (char *)data + done, size - done, offset + (int64_t)done);
        if (got == 0)
            errno = EIO;
        if (got <= 0)
            return false;
        done += (size_t)got;
    }
    return true;
}

static bool write_at(int descriptor, const void *data, size_t size, int64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t put =
            pwrite(descriptor, (const char *)data + done, size - done, offset + (int64_t)done);
        if (put <= 0)
            return false;
        done += (size_t)put;
    }
    return true;
}

static void pack_head(const Record *record, uint8_t head[HEAD_BYTES])
{
    uint32_t size = GUINT32_TO_LE(record->size);
    int64_t time = GINT64_TO_LE(record->time);
    memcpy(head, &size, sizeof size);
    head[KIND_AT] = (uint8_t)record->kind;
    head[OPERATOR_AT] = (uint8_t)record->role;
    memcpy(head + TIME_AT, &time, sizeof time);
}

static Record unpack_head(const uint8_t head[HEAD_BYTES])
{
    Record record = {.kind = head[KIND_AT], .role = head[OPERATOR_AT]};
    memcpy(&record.size, head, sizeof record.size);
    memcpy(&record.time, head + TIME_AT, sizeof record.time);
    record.size = GUINT32_FROM_LE(record.size);
    record.time = GINT64_FROM_LE(record.time);
    return record;
}

/* Gives a record its place and hashes as the next one. */
static void chain(const Transcript *transcript, Record *record, const void *payload)
{
    uint8_t input[HASH_BYTES + HEAD_BYTES + HASH_BYTES] = {0};
    int count = transcript_count(transcript);
    record->offset = transcript->end + HEAD_BYTES;
    bytes_hash(payload, record->size, record->hash);
    if (count > 0)
        memcpy(input, transcript_record(transcript, count - 1)->chain, HASH_BYTES);
    pack_head(record, input + HASH_BYTES);
    memcpy(input + HASH_BYTES + HEAD_BYTES, record->hash, HASH_BYTES);
    bytes_hash(input, sizeof input, record->chain);
}

static bool is_exchange(RecordKind kind)
{
    return kind == RECORD_REQUEST || kind == RECORD_ANSWER;
}

static bool may_follow(const Transcript *transcript, const Record *record)
{
    if (record->kind >= RECORD_KIND_COUNT || record->role > ROLE_COORDINATOR ||
        (record->kind == RECORD_HEADER) != (transcript->records->len == 0))
        return false;
    return !is_exchange(record->kind) ||
           (record->role != ROLE_COORDINATOR &&
            transcript->exchanges[record->role]->len % 2 == (record->kind == RECORD_ANSWER));
}

static void remember(Transcript *transcript, const Record *record)
{
    int index = transcript_count(transcript);
    if (is_exchange(record->kind))
        g_array_append_val(transcript->exchanges[record->role], index);
    g_array_append_vals(transcript->records, record, 1);
    transcript->end = record->offset + record->size + HASH_BYTES;
}

/* Returns what is wrong with the next record, or NULL. */
static const char *load_record(Transcript *transcript, int64_t file_size)
{
    uint8_t head[HEAD_BYTES];
    if (!read_at(transcript->descriptor, head, sizeof head, transcript->end))
        return "is cut short";
    Record record = unpack_head(head);
    size_t rest = (size_t)record.size + HASH_BYTES;
    if (record.size > MESSAGE_LIMIT || transcript->end + HEAD_BYTES + (int64_t)rest > file_size)
        return "is cut short";
    g_autofree uint8_t *payload = g_malloc(rest);
    if (!read_at(transcript->descriptor, payload, rest, transcript->end + HEAD_BYTES))
        return "cannot be read";
    chain(transcript, &record, payload);
    if (memcmp(record.chain, payload + record.size, HASH_BYTES) != 0)
        return "does not match its hash";
    if (!may_follow(transcript, &record))
        return "is out of order";
    remember(transcript, &record);
    return NULL;
}

static bool load(Transcript *transcript, GError **error)
{
    struct stat status;
    if (fstat(transcript->descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return failure_set(error, EXIT_BAD_INPUT, "%s: not a regular file", transcript->file);
    char start[MAGIC_BYTES];
    size_t present = (size_t)MIN(status.st_size, MAGIC_BYTES);
    if (!read_at(transcript->descriptor, start, present, 0) || memcmp(start, magic, present) != 0)
        return failure_set(error, EXIT_BAD_INPUT, "%s: not a transcript of format 1",
                           transcript->file);
    transcript->end = MAGIC_BYTES;
    while (!transcript->damage && transcript->end < status.st_size)
        transcript->damage = load_record(transcript, status.st_size);
    transcript->synced = transcript->records->len ? transcript->end : 0;
    return true;
}

Transcript *transcript_open(const char *file, bool writable, GError **error)
{
    int flags = O_CLOEXEC | O_NONBLOCK | (writable ? O_RDWR | O_CREAT : O_RDONLY);
    int descriptor = open(file, flags, 0640);
    if (descriptor < 0) {
        failure_errno(error, writable ? EXIT_RUN_FAILED : EXIT_BAD_INPUT, file, "open");
        return NULL;
    }
    g_autoptr(Transcript) transcript = g_new0(Transcript, 1);
    transcript->file = g_strdup(file);
    transcript->descriptor = descriptor;
    transcript->records = g_array_new(FALSE, FALSE, sizeof(Record));
    for (int role = 0; role < OPERATOR_COUNT; role++)
        transcript->exchanges[role] = g_array_new(FALSE, FALSE, sizeof(int));
    return load(transcript, error) ? g_steal_pointer(&transcript) : NULL;
}

void transcript_close(Transcript *transcript)
{
    if (!transcript)
        return;
    close(transcript->descriptor);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_array_unref(transcript->exchanges[role]);
    g_array_unref(transcript->records);
    g_free(transcript->file);
    g_free(transcript);
}

const char *transcript_file(const Transcript *transcript)
{
    return transcript->file;
}

const char *transcript_damage(const Transcript *transcript)
{
    return transcript->damage;
}

bool transcript_trim(Transcript *transcript, GError **error)
{
    transcript->damage = NULL;
    return ftruncate(transcript->descriptor, transcript->records->len ? transcript->end : 0) == 0 ||
           failure_errno(error, EXIT_RUN_FAILED, transcript->file, "write");
}

int transcript_count(const Transcript *transcript)
{
    return (int)transcript->records->len;
}

const Record *transcript_record(const Transcript *transcript, int index)
{
    return &g_array_index(transcript->records, Record, index);
}

const Record *transcript_last(const Transcript *transcript, RecordKind kind)
{
    for (int index = transcript_count(transcript) - 1; index >= 0; index--)
        if (transcript_record(transcript, index)->kind == kind)
            return transcript_record(transcript, index);
    return NULL;
}

uint32_t transcript_requests(const Transcript *transcript, Role role)
{
    return (transcript->exchanges[role]->len + 1) / 2;
}

uint32_t transcript_answers(const Transcript *transcript, Role role)
{
    return transcript->exchanges[role]->len / 2;
}

const Record *transcript_find(const Transcript *transcript, RecordKind kind, Role role,
                              uint32_t sequence)
{
    const GArray *exchanges = transcript->exchanges[role];
    size_t place = 2 * (size_t)sequence - (kind == RECORD_ANSWER ? 1 : 2);
    if (sequence == 0 || place >= exchanges->len)
        return NULL;
    return transcript_record(transcript, g_array_index(exchanges, int, place));
}

GBytes *transcript_payload(const Transcript *transcript, const Record *record, GError **error)
{
    g_autofree void *payload = g_malloc(record->size);
    if (!read_at(transcript->descriptor, payload, record->size, record->offset)) {
        failure_errno(error, EXIT_RUN_FAILED, transcript->file, "read");
        return NULL;
    }
    return g_bytes_new_take(g_steal_pointer(&payload), record->size);
}

bool record_holds(const Record *record, GBytes *payload)
{
    uint8_t hash[HASH_BYTES];
    bytes_hash(g_bytes_get_data(payload, NULL), g_bytes_get_size(payload), hash);
    return memcmp(hash, record->hash, HASH_BYTES) == 0;
}

void transcript_digest(const Transcript *transcript, Role role, uint32_t count,
                       uint8_t digest[HASH_BYTES])
{
    const GArray *exchanges = transcript->exchanges[role];
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, HASH_BYTES);
    for (size_t place = 0; place < MIN(2 * (size_t)count, exchanges->len); place++)
        crypto_generichash_update(
            &state, transcript_record(transcript, g_array_index(exchanges, int, place))->hash,
            HASH_BYTES);
    crypto_generichash_final(&state, digest, HASH_BYTES);
}

static bool refuse_after_loss(const Transcript *transcript, GError **error)
{
    errno = transcript->lost;
    return failure_errno(error, EXIT_RUN_FAILED, transcript->file, "write");
}

bool transcript_append(Transcript *transcript, RecordKind kind, Role role, GBytes *payload,
                       GError **error)
{
    if (transcript->lost)
        return refuse_after_loss(transcript, error);
    gsize size = 0;
    const void *data = g_bytes_get_data(payload, &size);
    Record record = {.kind = kind, .role = role, .time = g_get_real_time(), .size = (uint32_t)size};
    g_assert(may_follow(transcript, &record) && size <= MESSAGE_LIMIT && !transcript->damage);
    chain(transcript, &record, data);
    uint8_t head[HEAD_BYTES];
    pack_head(&record, head);
    int descriptor = transcript->descriptor;
    if ((kind == RECORD_HEADER && !write_at(descriptor, magic, MAGIC_BYTES, 0)) ||
        !write_at(descriptor, head, sizeof head, transcript->end) ||
        !write_at(descriptor, data, size, record.offset) ||
        !write_at(descriptor, record.chain, HASH_BYTES, record.offset + record.size)) {
        failure_errno(error, EXIT_RUN_FAILED, transcript->file, "write");
        transcript_trim(transcript, NULL);
        return false;
    }
    remember(transcript, &record);
    return true;
}

/* The kernel reports a failed write once, and then shows the lost pages as if they were stored. So
 * no later sync counts, and the doubtful end is cut off before a restart can read it. */
bool transcript_sync(Transcript *transcript, GError **error)
{
    if (!transcript->lost && fdatasync(transcript->descriptor) != 0) {
        transcript->lost = errno;
        if (ftruncate(transcript->descriptor, transcript->synced) == 0)
            (void)fdatasync(transcript->descriptor);
    }
    if (transcript->lost)
        return refuse_after_loss(transcript, error);
    transcript->synced = transcript->records->len ? transcript->end : 0;
    return true;
}
