#include "common/report/html/network_map.h"

#include "common/report/html/page.h"
#include "common/report/verdict.h"

/* In pixels. Labels are placed at the map's least width: a wider page only moves them apart. */
enum { SMALL_WIDTH = 320, LARGE_WIDTH = 680, MARGIN = 26, LINE_HEIGHT = 15 };
enum { MOST_ON_SMALL = 25, MOST_WITH_LARGE_DOTS = 200, LONGEST_LABEL = 16 };

/* Where a label may stand beside its dot, the best place first. */
static const int sides[][2] = {{1, -1}, {-1, -1}, {1, 1},  {-1, 1},
                               {1, 0},  {-1, 0},  {0, -1}, {0, 1}};

typedef struct {
    double left;
    double top;
    double right;
    double bottom;
} Box;

typedef struct {
    const char *id;
    double x;
    double y;
    bool built;       /* something is built here */
    bool unserved;    /* some of its demand is not served */
    bool notable;     /* it is labelled before the others */
    unsigned crossed; /* a bit for each of the sides on which a branch leaves */
} Dot;

typedef struct {
    Dot *dots;
    size_t count;
    GHashTable *by_id;
    double width;
    double height;
    double radius;
    GArray *taken; /* Box */
} Map;

static Box extent_of(json_t *sites)
{
    Box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    EACH (site, sites) {
        double x = member_number(site, "x");
        double y = -member_number(site, "y");
        box = (Box){fmin(box.left, x), fmin(box.top, y), fmax(box.right, x), fmax(box.bottom, y)};
    }
    return box;
}

static double spread(double value, double low, double high, double size)
{
    return high > low ? MARGIN + (value - low) / (high - low) * (size - 2 * MARGIN) : size / 2;
}

static Map map_of(json_t *sites)
{
    size_t count = json_array_size(sites);
    bool small = count <= MOST_ON_SMALL;
    Map map = {.dots = g_new0(Dot, count + 1),
               .count = count,
               .by_id = g_hash_table_new(g_str_hash, g_str_equal),
               .width = small ? SMALL_WIDTH : LARGE_WIDTH,
               .height =
                   small ? fmin(130 + 14 * (double)count, 360) : fmin(400 + 3 * (double)count, 780),
               .radius = count <= MOST_WITH_LARGE_DOTS ? 4.5 : 2,
               .taken = g_array_new(FALSE, FALSE, sizeof(Box))};
    Box extent = extent_of(sites);
    EACH (site, sites) {
        Dot *dot = &map.dots[site_index];
        dot->id = member_text(site, "id");
        dot->x = spread(member_number(site, "x"), extent.left, extent.right, map.width);
        dot->y = spread(-member_number(site, "y"), extent.top, extent.bottom, map.height);
        dot->notable = dot->unserved = member_number(site, "unserved") >= NEGLIGIBLE_ENERGY;
        g_hash_table_insert(map.by_id, (char *)dot->id, dot);
    }
    return map;
}

static double across(const Map *map, double x)
{
    return 100 * x / map->width;
}

static void note_branch(Dot *dot, const Dot *towards)
{
    double dx = towards->x - dot->x;
    double dy = towards->y - dot->y;
    for (size_t i = 0; i < G_N_ELEMENTS(sides); i++)
        if (dx * sides[i][0] + dy * sides[i][1] >
            0.65 * hypot(dx, dy) * hypot(sides[i][0], sides[i][1]))
            dot->crossed |= 1U << i;
}

static void draw_branch(GString *page, const Map *map, const json_t *asset, const char *style,
                        double width)
{
    Dot *from = g_hash_table_lookup(map->by_id, member_text(asset, "from"));
    Dot *to = g_hash_table_lookup(map->by_id, member_text(asset, "to"));
    if (!from || !to)
        return;
    note_branch(from, to);
    note_branch(to, from);
    if (!g_str_equal(style, "plain"))
        from->notable = to->notable = true;
    page_add(page,
             "<line class=\"%s\" stroke-width=\"%.1f\" x1=\"%.2f%%\" y1=\"%.1f\" x2=\"%.2f%%\" "
             "y2=\"%.1f\"><title>%s</title></line>\n",
             style, width, across(map, from->x), from->y, across(map, to->x), to->y,
             member_text(asset, "id"));
}

/* Wide strokes go first, so that a new line shows on both sides of the old one along it. */
static void draw_branches(GString *page, const Map *map, json_t *assets)
{
    EACH (asset, assets) {
        Dot *site = g_hash_table_lookup(map->by_id, member_text(asset, "from"));
        if (member_is(asset, "status", "built") && member(asset, "to"))
            draw_branch(page, map, asset, "built", 8);
        else if (member_is(asset, "status", "built") && site)
            site->notable = site->built = true;
    }
    EACH (asset, assets)
        if (member_is(asset, "status", "existing") && member(asset, "to"))
            draw_branch(page, map, asset, "plain", map->radius / 3);
    EACH (asset, assets)
        if (!member_is(asset, "status", "not built") && member_number(asset, "hours_full") > 0)
            draw_branch(page, map, asset, "full", 3);
}

static double reach_of(const Map *map, const Dot *dot)
{
    return map->radius + (dot->built ? 6 : 1);
}

static void draw_dot(GString *page, const Map *map, const Dot *dot)
{
    double x = across(map, dot->x);
    double reach = reach_of(map, dot);
    if (dot->built)
        page_add(page, "<circle class=\"built ring\" cx=\"%.2f%%\" cy=\"%.1f\" r=\"%.1f\"/>", x,
                 dot->y, reach - 1.5);
    page_add(
        page,
        "<circle class=\"%s\" cx=\"%.2f%%\" cy=\"%.1f\" r=\"%.1f\"><title>%s</title></circle>\n",
        dot->unserved ? "short" : "site", x, dot->y, map->radius + dot->unserved, dot->id);
    Box box = {dot->x - reach, dot->y - reach, dot->x + reach, dot->y + reach};
    if (dot->notable || map->count <= MOST_WITH_LARGE_DOTS)
        g_array_append_val(map->taken, box);
}

static bool is_free(const Map *map, Box box)
{
    for (guint i = 0; i < map->taken->len; i++) {
        Box other = g_array_index(map->taken, Box, i);
        if (box.left < other.right && other.left < box.right && box.top < other.bottom &&
            other.top < box.bottom)
            return false;
    }
    return box.left >= 0 && box.top >= 0 && box.right <= map->width && box.bottom <= map->height;
}

static char *shortened(const char *id)
{
    if (g_utf8_strlen(id, -1) <= LONGEST_LABEL)
        return g_strdup(id);
    g_autofree char *start = g_utf8_substring(id, 0, LONGEST_LABEL - 1);
    return g_strconcat(start, "…", NULL);
}

/* No font is at hand, so this errs on the wide side. */
static double label_width(const char *label)
{
    double width = 2;
    for (; *label; label = g_utf8_next_char(label)) {
        bool wide = strchr("MWmw@%", *label) || !g_ascii_isprint(*label);
        width += wide ? 12.5 : g_ascii_islower(*label) || g_ascii_isdigit(*label) ? 7.8 : 10;
    }
    return width;
}

/* Tries the places around a dot, first those clear of its branches, and leaves the label out if
 * none is free. */
static bool draw_label(GString *page, const Map *map, const Dot *dot)
{
    static const char *const anchors[] = {"end", "middle", "start"};
    g_autofree char *label = shortened(dot->id);
    double width = label_width(label);
    for (size_t attempt = 0; attempt < 2 * G_N_ELEMENTS(sides); attempt++) {
        size_t i = attempt % G_N_ELEMENTS(sides);
        if (attempt == i && (dot->crossed & (1U << i)))
            continue;
        double dx = sides[i][0] * (reach_of(map, dot) + 0.5);
        double rise =
            sides[i][0] ? LINE_HEIGHT / 2.0 : reach_of(map, dot) + 0.5 + LINE_HEIGHT / 2.0;
        double middle = dot->y + sides[i][1] * rise;
        double left = dot->x + dx + (sides[i][0] - 1) * width / 2;
        Box box = {left, middle - LINE_HEIGHT / 2.0, left + width, middle + LINE_HEIGHT / 2.0};
        if (!is_free(map, box))
            continue;
        g_array_append_val(map->taken, box);
        page_add(page, "<text x=\"%.2f%%\" dx=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n",
                 across(map, dot->x), dx, middle + 4, anchors[sides[i][0] + 1], label);
        return true;
    }
    return false;
}

void network_map_draw(GString *page, const json_t *details, const char *title)
{
    Map map = map_of(member(details, "sites"));
    page_add(page,
             "<figure class=\"%s\"><h3>%s</h3><div class=\"scroll\"><svg class=\"map\" "
             "width=\"100%%\" height=\"%.0f\" style=\"min-width:%.0fpx\" role=\"img\" "
             "aria-label=\"%s\">\n",
             map.count <= MOST_ON_SMALL ? "narrow" : "wide", title, map.height, map.width, title);
    draw_branches(page, &map, member(details, "assets"));
    for (size_t i = 0; i < map.count; i++)
        draw_dot(page, &map, &map.dots[i]);
    size_t labelled = 0;
    for (size_t i = 0; i < map.count; i++)
        labelled += map.dots[i].notable && draw_label(page, &map, &map.dots[i]);
    for (size_t i = 0; i < map.count && map.count <= MOST_WITH_LARGE_DOTS; i++)
        labelled += !map.dots[i].notable && draw_label(page, &map, &map.dots[i]);
    page_add(page, "</svg></div>");
    if (labelled < map.count)
        page_add(page, "<figcaption>Point at a dot without a label to see its name.</figcaption>");
    page_add(page, "</figure>\n");
    g_free(map.dots);
    g_hash_table_unref(map.by_id);
    g_array_unref(map.taken);
}
