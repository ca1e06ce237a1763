#include "common/report/placement.h"

#include <sys/mman.h>
#include <unistd.h>

/* neato draws best, but its time grows with the square of the sites. */
enum { MOST_FOR_NEATO = 400 };

static bool place_as_given(const Operator *owner, Point *points)
{
    for (guint i = 0; i < owner->sites->len; i++) {
        const Site *site = &g_array_index(owner->sites, Site, i);
        if (!isfinite(site->x) || !isfinite(site->y))
            return false;
        points[i] = (Point){site->x, site->y};
    }
    return true;
}

/* Sites go by number, so no text of the user's reaches Graphviz. */
static char *graph_text(const Operator *owner)
{
    GString *graph = g_string_new("strict graph { pack=true; node [shape=point];\n");
    for (guint i = 0; i < owner->sites->len; i++)
        g_string_append_printf(graph, "%u;\n", i);
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->from >= 0 && asset->to >= 0)
            g_string_append_printf(graph, "%d -- %d;\n", asset->from, asset->to);
    }
    g_string_append(graph, "}\n");
    return g_string_free(graph, FALSE);
}

/* Reads the lines "node NUMBER X Y …" of Graphviz's plain format. */
static bool read_layout(const char *layout, guint count, Point *points)
{
    guint placed = 0;
    for (const char *line = layout; (line = strstr(line, "\nnode ")); line++) {
        char *rest = NULL;
        guint64 site = g_ascii_strtoull(line + strlen("\nnode "), &rest, 10);
        if (site >= count)
            return false;
        points[site].x = g_ascii_strtod(rest, &rest);
        points[site].y = g_ascii_strtod(rest, &rest);
        placed++;
    }
    return placed == count;
}

static void read_from(void *descriptor)
{
    dup2(*(int *)descriptor, STDIN_FILENO);
}

/* Graphviz runs as a program: its library keeps global state and exits on errors. GSubprocess would
 * take SIGCHLD from a program that uses libcoplan, wherever the kernel offers no pidfd. */
static bool place_by_graphviz(const Operator *owner, Point *points)
{
    char *engine = owner->sites->len <= MOST_FOR_NEATO ? "-Kneato" : "-Ksfdp";
    char *command[] = {"dot", engine, "-Goverlap=true", "-Tplain", NULL};
    g_autofree char *graph = graph_text(owner);
    g_autofree char *layout = NULL;
    int input = memfd_create("graph", MFD_CLOEXEC);
    if (input < 0)
        return false;
    bool ran = pwrite(input, graph, strlen(graph), 0) == (ssize_t)strlen(graph) &&
               g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
                            read_from, &input, &layout, NULL, NULL, NULL);
    close(input);
    return ran && read_layout(layout, owner->sites->len, points);
}

Point *placement_of(const Operator *owner)
{
    guint count = owner->sites->len;
    Point *points = g_new0(Point, count + 1);
    if (place_as_given(owner, points) || (count > 3 && place_by_graphviz(owner, points)))
        return points;
    for (guint i = 0; i < count; i++)
        points[i] = (Point){-cos(2 * G_PI * i / count), sin(2 * G_PI * i / count)};
    return points;
}
