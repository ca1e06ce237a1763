/* The ranks of a build without MPI. */
#include "common/methods/slots/ranks.h"

bool ranks_start(GError **error)
{
    const char *started = g_getenv("OMPI_COMM_WORLD_SIZE");
    if (!started || g_str_equal(started, "1"))
        return true;
    g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED,
                "mpirun started %s ranks, but this build has no MPI: build it with `make MPI=1`",
                started);
    return false;
}

void ranks_stop(G_GNUC_UNUSED bool failed)
{
}

int ranks_self(void)
{
    return 0;
}

int ranks_count(void)
{
    return 1;
}

GBytes *ranks_broadcast(GBytes *bytes)
{
    return g_bytes_ref(bytes);
}

void ranks_compare(G_GNUC_UNUSED const double *numbers, G_GNUC_UNUSED int count)
{
}

bool ranks_have_diverged(void)
{
    return false;
}

void ranks_open_pass(G_GNUC_UNUSED int count, G_GNUC_UNUSED int width)
{
}

bool ranks_close_pass(G_GNUC_UNUSED double *rows, G_GNUC_UNUSED int count, G_GNUC_UNUSED int width,
                      atomic_bool *interrupt)
{
    return !*interrupt;
}

void ranks_spread_interrupt(G_GNUC_UNUSED atomic_bool *interrupt)
{
}
