#include "common/report/html/page.h"

#include "common/version.h"

/* The series' colours are Okabe and Ito's, which readers with colour blindness can tell apart. */
static const char *const style[] = {
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}",
    "body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:1240px;"
    "margin:0 auto;padding:16px;overflow-wrap:anywhere}",
    "h1{font-size:28px;line-height:1.2;margin:0}",
    "h2{font-size:21px;margin:36px 0 8px;padding-top:12px;border-top:1px solid #d5dae1}",
    "h1+p{margin:0}h1+p+h2{margin-top:8px;padding-top:6px}",
    "h3{font-size:16px;margin:12px 0 4px}",
    "h2,h3,h2+p{break-after:avoid}",
    "p,ul{margin:8px 0}ul{padding-left:20px}",
    ".note,footer,figcaption,.legend{font-size:14px;color:#556070}",
    ".lead{font-size:17px}.standing{font-size:14px}footer{margin-top:36px}",
    ".cards{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:10px;"
    "margin:16px 0}",
    ".cards div{background:#f1f4f8;border-radius:6px;padding:10px 12px;font-size:14px}",
    ".cards [data-figure]{display:block;font-size:21px;font-weight:600}",
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(100%,400px),1fr));"
    "gap:0 32px}.pair>*{min-width:0}.wide{grid-column:1/-1}",
    "figure{margin:8px 0 16px}figure,tr,li,.cards{break-inside:avoid}",
    ".scroll{overflow-x:auto;margin:8px 0}",
    "table{border-collapse:collapse;font-size:14px;width:100%;overflow-wrap:break-word}",
    "th,td{text-align:left;padding:4px 8px;border-bottom:1px solid #e3e7ec;vertical-align:bottom}",
    "td{max-width:34em;vertical-align:top}.n{text-align:right;font-variant-numeric:tabular-nums}"
    "td.n{white-space:nowrap}",
    ".bars{display:grid;grid-template-columns:fit-content(40%) 1fr max-content;gap:4px 8px;"
    "align-items:center;font-size:14px;line-height:1.2}",
    ".track{position:relative;height:16px;background:#f1f4f8}",
    ".track i{position:absolute;height:100%;min-width:1px;background:currentColor}",
    ".track .wait{opacity:.3}.ends{display:flex;justify-content:space-between;color:#556070}",
    ".stack{display:flex;height:16px}.stack b,.columns b{background:currentColor}",
    ".columns{display:flex;margin-top:6px;gap:1px;height:150px;border-bottom:1px solid #d5dae1}"
    ".columns div{display:flex;flex-direction:column-reverse;min-width:0}",
    ".frame{margin:10px 18px 26px 52px}.frame>svg{display:block;overflow:visible}",
    ".axis{text-align:center}svg text{font-size:12px;fill:#1c2430;unicode-bidi:plaintext}",
    ".grid{stroke:#e3e7ec}.series{stroke:currentColor;stroke-width:2;fill:none}",
    ".dot{fill:currentColor}.mark{stroke:currentColor;stroke-width:2;stroke-dasharray:5 3}",
    ".legend span{display:inline-block;margin-right:14px}",
    ".legend i{display:inline-block;width:18px;height:4px;margin:0 5px 3px 0;"
    "background:currentColor}",
    ".legend .round{width:10px;height:10px;margin-bottom:0;border-radius:5px}",
    ".map{display:block;background:#fafbfc;border:1px solid #e3e7ec}",
    ".map line,.map path{stroke:currentColor;fill:none}",
    ".map circle{fill:currentColor;stroke:#fff}.map .ring{fill:none;stroke:currentColor;"
    "stroke-width:3}",
    ".map text{paint-order:stroke;stroke:#fafbfc;stroke-width:3px}",
    ".c0{color:#0072b2}.c1{color:#e69f00}.c2,.built{color:#009e73}.c3,.full{color:#d55e00}",
    ".c4,.short{color:#cc79a7}.c5{color:#56b4e9}.c6{color:#f0e442}.plain{color:#98a2b0}.site{color:"
    "#39465a}",
    "@page{margin:15mm}",
    "@media print{body{padding:0;font-size:14px}.scroll{overflow:visible}"
    "table{font-size:11px}.map{min-width:0!important}}",
};

void page_add(GString *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    page_take(page, g_markup_vprintf_escaped(format, arguments));
    va_end(arguments);
}

void page_take(GString *page, char *markup)
{
    g_string_append(page, markup);
    g_free(markup);
}

char *page_quote(const char *text)
{
    return g_markup_printf_escaped("<bdi>%s</bdi>", text);
}

GString *page_new(const char *title, const char *subtitle)
{
    GString *page = g_string_new("");
    title = *title ? title : "Investment study";
    page_add(page,
             "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
             "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
             "style-src 'unsafe-inline'; img-src data:\">\n"
             "<link rel=\"icon\" href=\"data:,\">\n<title>%s</title>\n<style>\n",
             title);
    for (size_t i = 0; i < G_N_ELEMENTS(style); i++)
        g_string_append_printf(page, "%s\n", style[i]);
    page_add(page, "</style></head><body>\n<h1><bdi>%s</bdi></h1>\n<p class=\"note\">%s</p>\n",
             title, subtitle);
    return page;
}

bool page_finish(GString *page, const char *name, Batch *batch, GError **error)
{
    g_string_append(page, "<footer>Made by coplan " COPLAN_VERSION
                          ". Money is in the currency of the case.</footer>\n</body></html>\n");
    FILE *out = batch_add(batch, name, error);
    if (out)
        fputs(page->str, out);
    g_string_free(page, TRUE);
    return out != NULL;
}

void page_figure(GString *page, const json_t *record, const char *path)
{
    page_add(page, "<span data-figure=\"%s\">%s</span>", path,
             words_amount(member_number(record, path)).text);
}

void page_paragraphs(GString *page, const char *heading, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    page_add(page, "<h2>%s</h2>\n", heading);
    for (char **line = lines; *line && **line; line++)
        page_add(page, "<p class=\"%s\">%s</p>\n", line == lines ? "lead" : "t", *line);
}

void page_card(GString *page, const json_t *record, const char *path, const char *label)
{
    if (!member(record, path))
        return;
    page_add(page, "<div>");
    page_figure(page, record, path);
    page_add(page, "%s</div>", label);
}

static void add_cell(GString *page, const json_t *cell, CellKind kind)
{
    double value = json_is_number(cell) ? json_number_value(cell) : (double)NAN;
    if (kind == CELL_TEXT || json_is_string(cell))
        page_add(page, "<td><bdi>%s</bdi></td>",
                 json_is_string(cell) ? json_string_value(cell) : "");
    else
        page_add(page, "<td class=\"n\">%s</td>",
                 (kind == CELL_FRACTION ? words_percent(value) : words_amount(value)).text);
}

void page_table(GString *page, const Listing *listing, size_t most)
{
    page_add(page, "<div class=\"scroll\"><table><thead><tr>");
    for (const Column *column = listing->columns; column->key; column++)
        page_add(page, "<th class=\"%s\">%s</th>", column->kind == CELL_TEXT ? "t" : "n",
                 column->title);
    page_add(page, "</tr></thead><tbody>\n");
    EACH (row, listing->rows) {
        if (row_index == most)
            break;
        g_string_append(page, "<tr>");
        for (const Column *column = listing->columns; column->key; column++)
            add_cell(page, json_object_get(row, column->key), column->kind);
        g_string_append(page, "</tr>\n");
    }
    page_add(page, "</tbody></table></div>\n");
    page_omitted(page, json_array_size(listing->rows), most);
}

void page_omitted(GString *page, size_t count, size_t most)
{
    if (count > most)
        page_add(page, "<p class=\"note\">The workbook lists %zu more.</p>\n", count - most);
}
