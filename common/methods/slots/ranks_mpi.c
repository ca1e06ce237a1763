/* The ranks of a build with MPI. Its default handler ends the job on any MPI error. */
#include "common/methods/slots/ranks.h"

#include <mpi.h>
#include <stdint.h>
#include <string.h>

enum { EAGER_WAIT_US = 200, LONGEST_NAP_US = 5000 };

static bool joined;
static int self;
static int rank_count = 1;
static uint64_t fingerprint; /* of all that must be the same on every rank */
static bool diverged;

/* Rank 0 says once in each pass whether it is interrupted: as soon as it is, or else at the end.
 * The others listen from the start, on a communicator that no gathering uses. */
static struct {
    MPI_Comm communicator;
    MPI_Request request;
    bool posted;
    int interrupted;
} verdict;

bool ranks_start(GError **error)
{
    /* Outside a launcher, MPI_Init would start a helper daemon for nothing. */
    if (!g_getenv("OMPI_COMM_WORLD_SIZE") && !g_getenv("PMIX_RANK") && !g_getenv("PMI_RANK"))
        return true;
    int provided = MPI_THREAD_SINGLE;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
        MPI_Finalize();
        g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED,
                    "this MPI library cannot be called from threads");
        return false;
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &self);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    MPI_Comm_dup(MPI_COMM_WORLD, &verdict.communicator);
    joined = true;
    return true;
}

void ranks_stop(bool failed)
{
    if (!joined)
        return;
    if (failed && rank_count > 1)
        MPI_Abort(MPI_COMM_WORLD, 1);
    MPI_Finalize();
    joined = false;
}

int ranks_self(void)
{
    return self;
}

int ranks_count(void)
{
    return rank_count;
}

static void post_verdict(bool interrupted)
{
    verdict.interrupted = interrupted;
    verdict.posted = true;
    MPI_Ibcast(&verdict.interrupted, 1, MPI_INT, 0, verdict.communicator, &verdict.request);
}

void ranks_spread_interrupt(atomic_bool *interrupt)
{
    if (diverged)
        *interrupt = true;
    if (rank_count == 1 || diverged)
        return;
    if (!verdict.posted && *interrupt)
        post_verdict(true);
    int done = 0;
    if (verdict.posted)
        MPI_Test(&verdict.request, &done, MPI_STATUS_IGNORE);
    if (done && verdict.interrupted)
        *interrupt = true;
}

/* MPI_Wait spins, and the next request may be a day away. Naps of a tenth of the time waited so far
 * leave the core free and delay the caller by little. `interrupt` is NULL outside a pass. */
static void await(MPI_Request *request, atomic_bool *interrupt)
{
    gint64 start = g_get_monotonic_time();
    for (;;) {
        int done = 0;
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done)
            return;
        if (interrupt)
            ranks_spread_interrupt(interrupt);
        gint64 waited = g_get_monotonic_time() - start;
        if (waited > EAGER_WAIT_US)
            g_usleep((gulong)MIN(waited / 10, LONGEST_NAP_US));
    }
}

void ranks_compare(const double *numbers, int count)
{
    static const uint64_t FNV_PRIME = 0x100000001b3;
    for (int i = 0; rank_count > 1 && i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[i], sizeof bits);
        fingerprint = (fingerprint ^ bits) * FNV_PRIME;
        fingerprint ^= fingerprint >> 32;
    }
}

bool ranks_have_diverged(void)
{
    return diverged;
}

/* Every pass and broadcast begins with this, so it matches whichever the others have reached. */
static bool are_in_step(double count, double width)
{
    if (diverged)
        return false;
    ranks_compare((double[]){count, width}, 2);
    uint64_t common[] = {fingerprint, ~fingerprint};
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, common, 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD, &request);
    await(&request, NULL);
    diverged = common[0] != ~common[1];
    return !diverged;
}

void ranks_open_pass(int count, int width)
{
    if (rank_count == 1 || !are_in_step(count, width))
        return;
    verdict.posted = false;
    if (self > 0)
        post_verdict(false);
}

GBytes *ranks_broadcast(GBytes *bytes)
{
    if (rank_count == 1)
        return g_bytes_ref(bytes);
    if (!are_in_step(-1, -1))
        return g_bytes_new(NULL, 0);
    uint64_t size = self == 0 ? g_bytes_get_size(bytes) : 0;
    MPI_Request request;
    MPI_Ibcast(&size, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request);
    await(&request, NULL);
    g_assert(size <= INT_MAX);
    void *data = self == 0 ? g_memdup2(g_bytes_get_data(bytes, NULL), size) : g_malloc(size);
    MPI_Bcast(data, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
    return g_bytes_new_take(data, size);
}

static void gather(double *rows, int count, int width, atomic_bool *interrupt)
{
    /* Each rank has a block of `share` rows, in which row i has place i / rank_count. */
    size_t share = (size_t)((count + rank_count - 1) / rank_count);
    size_t row = (size_t)width;
    g_assert(share * row <= INT_MAX);
    size_t total = (size_t)rank_count * share * row;
    g_autofree double *blocks = g_new0(double, total);
    for (int i = self; i < count; i += rank_count) {
        size_t place = (size_t)self * share + (size_t)(i / rank_count);
        memcpy(blocks + place * row, rows + (size_t)i * row, row * sizeof *rows);
    }
    MPI_Request request;
    MPI_Iallgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, blocks, (int)(share * row), MPI_DOUBLE,
                   MPI_COMM_WORLD, &request);
    await(&request, interrupt);
    for (int i = 0; i < count; i++) {
        size_t place = (size_t)(i % rank_count) * share + (size_t)(i / rank_count);
        memcpy(rows + (size_t)i * row, blocks + place * row, row * sizeof *rows);
    }
}

bool ranks_close_pass(double *rows, int count, int width, atomic_bool *interrupt)
{
    if (rank_count == 1)
        return !*interrupt;
    if (diverged) {
        *interrupt = true;
        return false;
    }
    if (count > 0 && width > 0)
        gather(rows, count, width, interrupt);
    if (!verdict.posted)
        post_verdict(*interrupt);
    await(&verdict.request, NULL);
    if (verdict.interrupted)
        *interrupt = true;
    return !verdict.interrupted;
}
