#include "common/input/sheets/archive.h"

#include "common/input/input_limits.h"

#include <sys/stat.h>
#include <zip.h>

enum { BLOCK = 1 << 14, MOST_DEPTH = 64 };

struct Archive {
    char *file;
    zip_t *zip;
};

Archive *archive_open(const char *file, Faults *faults)
{
    struct stat status;
    if (stat(file, &status) == 0 && status.st_size > MOST_FILE_BYTES) {
        faults_add(faults, file, 0, "the file is over the limit of %d MiB", MOST_FILE_BYTES >> 20);
        return NULL;
    }
    int code = 0;
    zip_t *zip = zip_open(file, ZIP_RDONLY, &code);
    if (!zip) {
        zip_error_t error;
        zip_error_init_with_code(&error, code);
        faults_add(faults, file, 0,
                   "cannot read the workbook (%s); save it as .xlsx, without a password",
                   zip_error_strerror(&error));
        zip_error_fini(&error);
        return NULL;
    }
    Archive *archive = g_new(Archive, 1);
    *archive = (Archive){g_strdup(file), zip};
    return archive;
}

void archive_destroy(Archive *archive)
{
    if (!archive)
        return;
    zip_discard(archive->zip);
    g_free(archive->file);
    g_free(archive);
}

static bool refuse(GError **error, const char *cause)
{
    g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_PARSE, cause);
    return false;
}

static bool feed(zip_file_t *part, zip_uint64_t size, GMarkupParseContext *context, GError **error)
{
    char block[BLOCK];
    zip_int64_t count = 0;
    zip_uint64_t total = 0;
    while ((count = zip_fread(part, block, sizeof block)) > 0) {
        int mark = total == 0 && count > 3 && memcmp(block, "\ufeff", 3) == 0 ? 3 : 0;
        total += (zip_uint64_t)count;
        if (total > size)
            return refuse(error, "it is larger than it claims");
        if (!g_markup_parse_context_parse(context, block + mark, count - mark, error))
            return false;
        if (g_slist_nth((GSList *)g_markup_parse_context_get_element_stack(context), MOST_DEPTH))
            return refuse(error, "it is nested too deeply");
    }
    return count < 0 ? refuse(error, zip_file_strerror(part))
                     : g_markup_parse_context_end_parse(context, error);
}

bool archive_parse(Archive *archive, const char *part, const GMarkupParser *parser, void *data,
                   Faults *faults)
{
    zip_stat_t status;
    zip_file_t *stream = NULL;
    if (zip_stat(archive->zip, part, ZIP_FL_NOCASE, &status) == 0)
        stream = zip_fopen_index(archive->zip, status.index, 0);
    if (!stream) {
        faults_add(faults, archive->file, 0, "the workbook is damaged: %s: %s", part,
                   zip_strerror(archive->zip));
        return false;
    }
    int before = faults_count(faults);
    g_autoptr(GError) error = NULL;
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(parser, G_MARKUP_TREAT_CDATA_AS_TEXT, data, NULL);
    if (status.size > MOST_FILE_BYTES)
        faults_add(faults, archive->file, 0, "unpacked, %s is over the limit of %d MiB", part,
                   MOST_FILE_BYTES >> 20);
    else if (!feed(stream, status.size, context, &error) && faults_count(faults) == before)
        faults_add(faults, archive->file, 0, "the workbook is damaged: %s: %s", part,
                   error->message);
    zip_fclose(stream);
    return faults_count(faults) == before;
}

bool xml_is(const char *typed, const char *name)
{
    const char *colon = strchr(typed, ':');
    return g_str_equal(colon ? colon + 1 : typed, name);
}

const char *xml_attribute(const char **names, const char **values, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (xml_is(names[i], name))
            return values[i];
    return "";
}
