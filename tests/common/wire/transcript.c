#include "common/wire/transcript.h"
#include "tests/support/support.h"

#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

static int failing_syncs;

/* Takes the place of the C library's in the test program. */
int fdatasync(int fildes)
{
    if (failing_syncs == 0)
        return (int)syscall(SYS_fdatasync, fildes);
    failing_syncs--;
    errno = EIO;
    return -1;
}

static void append(Transcript *transcript, RecordKind kind, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    cr_assert(transcript_append(transcript, kind, ROLE_GAS, bytes, NULL));
}

static const char *write_three_records(void)
{
    const char *file = test_path(test_folder(), TRANSCRIPT_FILE);
    g_autoptr(Transcript) transcript = transcript_open(file, true, NULL);
    append(transcript, RECORD_HEADER, "head");
    append(transcript, RECORD_REQUEST, "what");
    append(transcript, RECORD_ANSWER, "that");
    return file;
}

/* 20 bytes name the format, and each record here takes 14 + 4 + 32. */
enum { START = 20, RECORD = 50, WHOLE = START + 3 * RECORD };

Test(transcript, nothing_counts_as_stored_after_a_failed_sync)
{
    const char *file = write_three_records();
    g_autoptr(Transcript) transcript = transcript_open(file, true, NULL);
    append(transcript, RECORD_REQUEST, "more");
    cr_assert(transcript_sync(transcript, NULL));
    append(transcript, RECORD_ANSWER, "lost");
    failing_syncs = 1;
    cr_assert_not(transcript_sync(transcript, NULL));
    g_autoptr(GError) error = NULL;
    cr_assert_not(transcript_sync(transcript, &error));
    assert_contains(error->message, g_strerror(EIO));
    g_autoptr(Transcript) reopened = transcript_open(file, false, NULL);
    cr_assert_eq(transcript_count(reopened), 4);
}

Test(transcript, a_cut_at_any_byte_keeps_the_whole_records_before_it)
{
    const char *file = write_three_records();
    for (int size = WHOLE; size >= 0; size--) {
        cr_assert(truncate(file, size) == 0);
        g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
        cr_assert_eq(transcript_count(transcript), MAX(size - START, 0) / RECORD);
        cr_assert_eq(transcript_damage(transcript) != NULL,
                     size > START && (size - START) % RECORD);
    }
}

Test(transcript, a_change_to_any_byte_is_found)
{
    const char *file = write_three_records();
    g_autofree char *data = NULL;
    cr_assert(g_file_get_contents(file, &data, NULL, NULL));
    for (int at = 0; at < WHOLE; at++) {
        data[at] ^= 1;
        cr_assert(
            g_file_set_contents_full(file, data, WHOLE, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
        data[at] ^= 1;
        g_autoptr(Transcript) transcript = transcript_open(file, false, NULL);
        cr_assert(at < START ? !transcript
                             : transcript_damage(transcript) &&
                                   transcript_count(transcript) == (at - START) / RECORD);
    }
}

Test(transcript, it_goes_on_after_a_half_written_record)
{
    const char *file = write_three_records();
    cr_assert(truncate(file, WHOLE - 5) == 0);
    g_autoptr(Transcript) torn = transcript_open(file, true, NULL);
    cr_assert(transcript_trim(torn, NULL));
    append(torn, RECORD_ANSWER, "a");
    g_autoptr(Transcript) mended = transcript_open(file, false, NULL);
    cr_assert(!transcript_damage(mended));
    g_autoptr(GBytes) answer =
        transcript_payload(mended, transcript_find(mended, RECORD_ANSWER, ROLE_GAS, 1), NULL);
    cr_assert(g_bytes_get_size(answer) == 1 &&
              *(const char *)g_bytes_get_data(answer, NULL) == 'a');
}
