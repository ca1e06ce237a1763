#include "common/report/html/bars.h"

#include "common/report/html/page.h"
#include "common/report/record.h"

void bars_append(json_t *bars, const char *label, double value, int colour)
{
    if (isfinite(value))
        json_array_append_new(
            bars, json_pack("{ss sf si}", "label", label, "value", value, "colour", colour));
}

/* `from` and `to` are fractions of the track. */
static void add_span(GString *page, const char *style, double from, double to)
{
    if (to > from)
        page_add(page, "<i class=\"%s\" style=\"left:%.2f%%;width:%.2f%%\"></i>", style, 100 * from,
                 100 * (to - from));
}

void bars_draw(GString *page, json_t *bars, size_t most, const char *caption)
{
    double low = 0;
    double high = 0;
    EACH (bar, bars) {
        low = fmin(low, member_number(bar, "value"));
        high = fmax(high, member_number(bar, "value"));
    }
    double span = high > low ? high - low : 1;
    page_add(page, "<figure><figcaption>%s</figcaption><div class=\"bars\">\n", caption);
    EACH (bar, bars) {
        double value = member_number(bar, "value");
        if (bar_index == most)
            break;
        page_add(page, "<div><bdi>%s</bdi></div><div class=\"track c%.0f\">",
                 member_text(bar, "label"), member_number(bar, "colour"));
        add_span(page, "bar", (fmin(value, 0) - low) / span, (fmax(value, 0) - low) / span);
        page_add(page, "</div><div class=\"n\">%s</div>\n", words_amount(value).text);
    }
    page_add(page, "</div>");
    page_omitted(page, json_array_size(bars), most);
    page_add(page, "</figure>\n");
}

void bars_timeline(GString *page, const json_t *record)
{
    double years = member_number(record, "study.years");
    page_add(page, "<div class=\"bars\">\n");
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (build, member(record_operator(record, role), "builds")) {
            double ordered = member_number(build, "order_year") - 1;
            double serves = fmin(member_number(build, "service_year") - 1, years);
            page_add(page, "<div><bdi>%s</bdi>", member_text(build, "id"));
            if (member_number(build, "units") < 0)
                page_add(page, " closed");
            if (member_number(build, "probability") < 1)
                page_add(page, " (if <bdi>%s</bdi>)", member_text(build, "period"));
            page_add(page, "</div><div class=\"track c%d\">", (int)role);
            add_span(page, "wait", ordered / years, serves / years);
            add_span(page, "bar", serves / years, 1);
            page_add(page, "</div><div class=\"n\">year %.0f</div>\n", serves + 1);
        }
    }
    page_add(page,
             "<div></div><div class=\"ends\"><span>0</span><span>%.0f yr</span></div>"
             "</div>\n",
             years);
}
