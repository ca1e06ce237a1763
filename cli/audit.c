#include "cli/command.h"
#include "cli/run/parties.h"
#include "common/report/json.h"
#include "library/audit/disclosure.h"

static bool fail(const Usage *usage, const char *subject, const GError *error)
{
    (void)fflush(stdout);
    (void)fprintf(stderr, "%s: FAILED: %s%s\n", usage->program, subject, error->message);
    return false;
}

/* They belong to other runs, so they are audited by themselves. */
static void list_earlier_transcripts(const char *folder)
{
    g_autoptr(GDir) entries = folder ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        if (g_pattern_match_simple("transcript-earlier-*.bin", name))
            printf("  an earlier run's messages are in %s; audit that file too\n", file);
    }
}

static void print_deal(const Evidence *evidence)
{
    const DealTerms *terms = &evidence->certificate->terms;
    if (terms->finding == PAYMENT_FOUND)
        printf("  and that %s pays the other operator %.2f\n",
               role_name(terms->payment < 0 ? ROLE_GAS : ROLE_ELECTRICITY), fabs(terms->payment));
    else if (terms->finding == PAYMENT_NONE)
        puts("  and that no side payment leaves both operators better off");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const json_t *publication = member(evidence->published, role_name(role));
        if (publication)
            printf("  %s published and signed its %s\n", role_name(role),
                   member_text(publication, "extent"));
        else if (transcript_requests(evidence->transcript, role) > 0)
            printf("  it holds no publication by %s\n", role_name(role));
    }
}

static bool verify(const Usage *usage, Evidence *evidence)
{
    disclosure_summarise(stdout, evidence);
    g_autoptr(GError) error = NULL;
    if (!evidence_verify(evidence, &error))
        return fail(usage, "", error);
    printf("  the chain of %d records is intact\n", transcript_count(evidence->transcript));
    const Certificate *certificate = evidence->certificate;
    if (certificate)
        printf("  all three parties signed these messages and the outcome: %s after %d rounds\n",
               status_name(certificate->status), certificate->rounds);
    else
        puts("  not agreed: it ends before the signatures; the run is unfinished, an operator has "
             "declined, or records were cut off");
    if (certificate)
        print_deal(evidence);
    list_earlier_transcripts(evidence->folder);
    return true;
}

static bool compare(const Usage *usage, const Evidence *a, const Evidence *b)
{
    g_autofree char *subject = g_strdup_printf(
        "the transcripts of %s and %s", role_name(a->preamble.role), role_name(b->preamble.role));
    int shared = 0;
    g_autoptr(GError) error = NULL;
    if (!evidence_compare(a, b, &shared, &error)) {
        g_prefix_error(&error, " do not agree: ");
        return fail(usage, subject, error);
    }
    if (shared > 0)
        printf("%s agree on all %d messages\n", subject, shared);
    else
        printf("%s agree on the run; no message passes between them\n", subject);
    return true;
}

static ExitStatus audit(const Usage *usage, char **places, bool summary, bool received)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)evidence_close);
    for (; *places; places++) {
        g_autoptr(GError) error = NULL;
        Evidence *evidence = evidence_open(*places, &error);
        g_ptr_array_add(all, evidence);
        if (!evidence || (!summary && !disclosure_print(stdout, evidence, received, &error))) {
            fail(usage, "", error);
            return EXIT_BAD_INPUT;
        }
    }
    bool sound = true;
    for (guint i = 0; i < all->len; i++)
        sound &= verify(usage, all->pdata[i]);
    for (guint i = 0; i < all->len; i++)
        for (guint k = i + 1; k < all->len; k++)
            sound &= compare(usage, all->pdata[i], all->pdata[k]);
    return sound ? EXIT_DONE : EXIT_RUN_FAILED;
}

ExitStatus command_audit(int argc, char **argv)
{
    g_autofree char *config = NULL;
    gboolean summary = FALSE;
    gboolean received = FALSE;
    const GOptionEntry options[] = {
        PARTY_OPTION(config),
        {"summary", 0, 0, G_OPTION_ARG_NONE, &summary, "Only check; print no message", NULL},
        {"received", 0, 0, G_OPTION_ARG_NONE, &received, "Also print what was received", NULL},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan audit",
        .operands = "[PLACE...]",
        .summary = "Prints every field that left an organisation, verifies its transcript and the\n"
                   "signatures, and checks that several transcripts agree. PLACE is a daemon's\n"
                   "results folder, a transcript, or the folder of a simulation.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_auto(GStrv) places = parties_find(&usage, config, arguments.operands);
    return places ? audit(&usage, places, summary, received) : EXIT_BAD_INPUT;
}
