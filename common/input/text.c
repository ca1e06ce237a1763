#include "common/input/text.h"

#include "common/input/input_limits.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} Signature;

static const Signature MARKS[] = {
    {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
    {"\xfe\xff", 2, "UTF-16BE"},     {"\xef\xbb\xbf", 3, "UTF-8"},    {0},
};

static const Signature BINARIES[] = {
    {"PK\3\4", 4, "a workbook or a zip archive; a workbook's name must end with .xlsx"},
    {"\xd0\xcf\x11\xe0", 4, "an old or a locked Excel workbook; save it as .xlsx or as CSV"},
    {"\x1f\x8b", 2, "compressed with gzip; unpack it"},
    {0},
};

static const Signature *find_signature(const Signature *list, const char *bytes, size_t size)
{
    for (; list->bytes; list++)
        if (size >= list->size && memcmp(bytes, list->bytes, list->size) == 0)
            return list;
    return NULL;
}

/* Without a mark, wide encodings show by where their zero bytes fall. */
static const char *guess_encoding(const char *bytes, size_t size, const char *code_page)
{
    if (g_utf8_validate_len(bytes, size, NULL))
        return "UTF-8";
    if (size >= 4 && bytes[0] && !bytes[1])
        return bytes[2] || bytes[3] ? "UTF-16LE" : "UTF-32LE";
    if (size >= 4 && !bytes[0] && bytes[3])
        return bytes[1] || bytes[2] ? "UTF-16BE" : "UTF-32BE";
    return code_page ? code_page : "WINDOWS-1252";
}

static int line_at(const char *bytes, size_t offset)
{
    int line = 1;
    for (size_t i = 0; i < offset; i++)
        line += bytes[i] == '\n';
    return line;
}

/* Western text has its accents one or two at a time. Longer runs, and pairs that are valid UTF-8,
 * point to another code page or to a mix of two. */
static void doubt_code_page(const char *bytes, size_t size, const char *file, Faults *faults)
{
    size_t run = 0;
    for (size_t i = 0; i < size; i++) {
        bool high = (unsigned char)bytes[i] >= 0x80;
        run = high ? run + 1 : 0;
        if (run > 2 || (run == 2 && g_utf8_validate_len(bytes + i - 1, 2, NULL))) {
            faults_warn(faults, file, line_at(bytes, i),
                        "read as Windows-1252, which may garble these letters; save it as UTF-8, "
                        "or for a table name its encoding in operator.yaml");
            return;
        }
    }
}

/* A file that passed through two programs can have "\r\r\n", or a last byte of 26 from DOS. */
static void unify_line_endings(char *text)
{
    char *end = text + strcspn(text, "\r\x1a");
    const char *c = end;
    while (*c && !(c[0] == '\x1a' && !c[1])) {
        if (c[0] == '\r' && c[1] == '\r' && c[2] == '\n')
            c++;
        if (c[0] == '\r' && c[1] == '\n')
            c++;
        *end++ = (char)(*c == '\r' ? '\n' : *c);
        c++;
    }
    *end = '\0';
}

static char *decode(const char *bytes, size_t size, const char *code_page, const char *file,
                    Faults *faults)
{
    const Signature *binary = find_signature(BINARIES, bytes, size);
    if (binary) {
        faults_add(faults, file, 0, "this is no text: it is %s", binary->meaning);
        return NULL;
    }
    const Signature *mark = find_signature(MARKS, bytes, size);
    const char *encoding = mark ? mark->meaning : guess_encoding(bytes, size, code_page);
    size_t skipped = mark ? mark->size : 0;
    if (size == skipped)
        return g_strdup("");
    gsize used = size - skipped;
    gsize length = used;
    bool ready = g_str_equal(encoding, "UTF-8") && g_utf8_validate_len(bytes + skipped, used, NULL);
    g_autofree char *text =
        ready ? g_strndup(bytes + skipped, used)
              : g_convert(bytes + skipped, (gssize)used, "UTF-8", encoding, &used, &length, NULL);
    if (!text || used < size - skipped) {
        faults_add(faults, file, line_at(bytes, used),
                   "this is not valid %s text; save the file as UTF-8", encoding);
        return NULL;
    }
    if (strlen(text) < length) {
        faults_add(faults, file, line_at(text, strlen(text)),
                   "this is no text: it has a zero byte");
        return NULL;
    }
    if (!code_page && g_str_equal(encoding, "WINDOWS-1252"))
        doubt_code_page(bytes, size, file, faults);
    unify_line_endings(text);
    size_t second_mark = g_str_has_prefix(text, "\ufeff") ? strlen("\ufeff") : 0;
    memmove(text, text + second_mark, strlen(text + second_mark) + 1);
    return g_steal_pointer(&text);
}

/* Returns 0 or the number of the error. */
static int read_bytes(const char *file, size_t most, GString *bytes)
{
    struct stat status;
    if (stat(file, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > most)
        return EFBIG;
    FILE *stream = fopen(file, "re");
    if (!stream)
        return errno;
    char block[BUFSIZ];
    while (bytes->len <= most && !feof(stream) && !ferror(stream))
        g_string_append_len(bytes, block, (gssize)fread(block, 1, sizeof block, stream));
    int cause = ferror(stream) ? errno : 0;
    (void)fclose(stream);
    return bytes->len > most ? EFBIG : cause;
}

char *text_read_within(const char *file, size_t most_bytes, const char *code_page, Faults *faults)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    int cause = read_bytes(file, most_bytes, bytes);
    if (cause == 0)
        return decode(bytes->str, bytes->len, code_page, file, faults);
    if (cause == EFBIG)
        faults_add(faults, file, 0, "the file is over the limit of %zu MiB", most_bytes >> 20);
    else
        faults_add(faults, file, 0, "cannot read: %s", g_strerror(cause));
    return NULL;
}

char *text_read(const char *file, Faults *faults)
{
    return text_read_within(file, MOST_FILE_BYTES, NULL, faults);
}

bool text_knows_encoding(const char *name)
{
    /* What follows a slash would tell iconv to drop or replace letters. */
    g_autofree char *nothing =
        strchr(name, '/') ? NULL : g_convert("", 0, "UTF-8", name, NULL, NULL, NULL);
    return nothing != NULL;
}

static bool is_blank(const char *character)
{
    gunichar c = g_utf8_get_char(character);
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

char *text_trim(char *text)
{
    const char *start = text;
    while (*start && is_blank(start))
        start = g_utf8_next_char(start);
    const char *end = start + strlen(start);
    while (end > start && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    memmove(text, start, (size_t)(end - start));
    text[end - start] = '\0';
    return text;
}

char *text_narrow(const char *text)
{
    enum { FIRST_WIDE = 0xff01, LAST_WIDE = 0xff5e };
    GString *narrow = g_string_new(NULL);
    while (*text) {
        gunichar c = *text == '\xef' ? g_utf8_get_char_validated(text, -1) : 0;
        bool wide = c >= FIRST_WIDE && c <= LAST_WIDE;
        g_string_append_c(narrow, (char)(wide ? '!' + (int)(c - FIRST_WIDE) : *text));
        text = wide ? g_utf8_next_char(text) : text + 1;
    }
    return g_string_free(narrow, FALSE);
}
