/* What an import says of the difference between its files and its case. */
#include "library/import/draft_parts.h"

#include <math.h>

static void remark(Draft *draft, RemarkKind kind, Origin source, const char *format, va_list values)
    G_GNUC_PRINTF(4, 0);
static void remark(Draft *draft, RemarkKind kind, Origin source, const char *format, va_list values)
{
    g_autofree char *text = g_strdup_vprintf(format, values);
    char *key = g_strconcat(text, "\n", source.file, NULL);
    Remark *entry = g_hash_table_lookup(draft->remarked, key);
    if (!entry) {
        entry = g_malloc0(sizeof *entry + strlen(text) + 1);
        entry->kind = kind;
        entry->source = source;
        for (size_t i = 0; text[i]; i++)
            entry->text[i] = (char)(g_ascii_iscntrl(text[i]) ? ' ' : text[i]);
        g_ptr_array_add(draft->remarks, entry);
    }
    g_hash_table_insert(draft->remarked, key, entry);
    entry->count++;
}

void draft_omit(Draft *draft, Origin source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(draft, REMARK_OMISSION, source, format, values);
    va_end(values);
}

void draft_lose(Draft *draft, Origin source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(draft, REMARK_LOSS, source, format, values);
    va_end(values);
}

void draft_assume(Draft *draft, Origin source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(draft, REMARK_ASSUMPTION, source, format, values);
    va_end(values);
}

void draft_ask(Draft *draft, Origin source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    remark(draft, REMARK_REQUEST, source, format, values);
    va_end(values);
}

/* Names, places, lengths, and what MATPOWER saves of a solution. */
static bool only_describes(const MTable *table)
{
    bool has_number = false;
    for (int row = 0; row < table->count; row++)
        for (int column = 0; column < table->rows[row].count; column++)
            has_number |= !isnan(table->rows[row].cells[column].number);
    return !has_number ||
           g_regex_match_simple("^(areas|x|order\\..*|.*_(names?|geo|coords?|coordinates|length))$",
                                table->name, G_REGEX_RAW, 0);
}

void draft_omit_rest(Draft *draft, const MFile *file)
{
    for (guint i = 0; i < file->tables->len; i++) {
        const MTable *table = file->tables->pdata[i];
        if (!table->taken && table->is_single)
            draft_omit(draft, table->origin, "the value '%s'", table->name);
        else if (!table->taken && table->count > 0)
            (only_describes(table) ? draft_omit : draft_lose)(
                draft, table->origin, "the table '%s', of %d row%s", table->name, table->count,
                table->count == 1 ? "" : "s");
    }
}

static char *text_of(const Remark *entry)
{
    return entry->count > 1 ? g_strdup_printf("%s (and %d more)", entry->text, entry->count - 1)
                            : g_strdup(entry->text);
}

void draft_refuse_losses(const Draft *draft, Faults *faults)
{
    for (guint i = 0; i < draft->remarks->len; i++) {
        const Remark *entry = draft->remarks->pdata[i];
        g_autofree char *text = text_of(entry);
        if (entry->kind == REMARK_LOSS)
            faults_add(faults, entry->source.file, entry->source.line,
                       "a case cannot hold %s. That can change the answer; --accept-loss imports "
                       "the rest",
                       text);
    }
}

char *draft_remarks(const Draft *draft)
{
    static const char *const headings[] = {"Left out, though it can change the answer:\n",
                                           "Left out:\n", "Assumed:\n", "Still to be filled in:\n"};
    GString *all = g_string_new(NULL);
    for (RemarkKind kind = 0; kind < REMARK_KINDS; kind++) {
        const char *heading = headings[kind];
        for (guint i = 0; i < draft->remarks->len; i++) {
            const Remark *entry = draft->remarks->pdata[i];
            if (entry->kind != kind)
                continue;
            g_autofree char *text = text_of(entry);
            g_string_append_printf(all, "%s%s", heading, entry->source.file);
            if (entry->source.line > 0)
                g_string_append_printf(all, ":%d", entry->source.line);
            g_string_append_printf(all, ": %s\n", text);
            heading = "";
        }
    }
    return g_string_free(all, FALSE);
}
