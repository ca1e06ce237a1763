/* Writes a draft as YAML and CSV files. */
#include "common/input/atomic_file.h"
#include "library/import/draft_parts.h"

/* A JSON string is a YAML one too. */
static void print_scalar(FILE *stream, const char *text)
{
    bool plain = g_ascii_isalnum(*text);
    for (const char *c = text; *c; c++)
        plain = plain && (g_ascii_isalnum(*c) || strchr("_.+-/", *c));
    json_auto_t *quoted = json_string(text);
    if (plain)
        (void)fputs(text, stream);
    else
        json_dumpf(quoted, stream, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
}

static void print_study(FILE *stream, const Draft *draft)
{
    (void)fprintf(stream, "periods:\n  - {id: p1}\n");
    if (draft->days->len > 0)
        (void)fprintf(stream, "days:\n%s", draft->days->str);
    else
        (void)fprintf(stream, "days: # one hour in all\n  - {id: %s, count: %.17g}\n", DRAFT_DAY,
                      1.0 / 24);
    for (guint i = 0; i < draft->links->len; i++) {
        (void)fprintf(stream, "%s  - {id: ", i == 0 ? "links:\n" : "");
        print_scalar(stream, draft->links->pdata[i]);
        (void)fputs(", tariff: 0}\n", stream);
    }
}

static void print_keys(FILE *stream, json_t *keys)
{
    for (void *key = json_object_iter(keys); key; key = json_object_iter_next(keys, key)) {
        (void)fprintf(stream, "%s: ", json_object_iter_key(key));
        print_scalar(stream, json_string_value(json_object_iter_value(key)));
        (void)fputc('\n', stream);
    }
}

static void print_cells(FILE *stream, const GPtrArray *cells, guint count)
{
    for (guint i = 0; i < count; i++) {
        const char *text = i < cells->len && cells->pdata[i] ? cells->pdata[i] : "";
        (void)fputs(text, stream);
        (void)fputc(i + 1 < count ? ',' : '\n', stream);
    }
}

static void print_sheet(FILE *stream, const Sheet *sheet)
{
    print_cells(stream, sheet->columns, sheet->columns->len);
    for (guint i = 0; i < sheet->rows->len; i++)
        print_cells(stream, ((const DraftRow *)sheet->rows->pdata[i])->cells, sheet->columns->len);
}

static AtomicFile *open_file(const char *folder, const char *name, const char *extension,
                             GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.%s", folder, name, extension);
    return atomic_file_open(path, FILE_SHARED, error);
}

bool draft_write_files(const Draft *draft, const char *folder, GError **error)
{
    json_t *settings = draft->settings;
    for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at)) {
        AtomicFile *file = open_file(folder, json_object_iter_key(at), "yaml", error);
        if (!file)
            return false;
        print_keys(atomic_file_stream(file), json_object_iter_value(at));
        if (strcmp(json_object_iter_key(at), "study") == 0)
            print_study(atomic_file_stream(file), draft);
        if (!atomic_file_commit(file, error))
            return false;
    }
    GHashTableIter sheets;
    g_hash_table_iter_init(&sheets, draft->sheets);
    for (void *name = NULL, *sheet = NULL; g_hash_table_iter_next(&sheets, &name, &sheet);) {
        AtomicFile *file = open_file(folder, name, "csv", error);
        if (!file)
            return false;
        print_sheet(atomic_file_stream(file), sheet);
        if (!atomic_file_commit(file, error))
            return false;
    }
    return true;
}
