/* No name or number from an operator's tables is in any message, or in another party's files. */
#include "common/daemon/snapshot_file.h"
#include "tests/common/daemon/deployment.h"

typedef struct {
    GPtrArray *texts;
    GArray *numbers;
    double gain; /* one of them, or 0 */
} Secrets;

static void add_number(Secrets *secrets, double number, const char *digits)
{
    g_array_append_val(secrets->numbers, number);
    g_ptr_array_add(secrets->texts, (char *)digits);
}

/* Every name and every seven-digit number in its files, and what its plan costs it. */
static Secrets gather(Role role, const char *out)
{
    Secrets secrets = {
        test_keep(g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref),
        test_keep(g_array_new(FALSE, FALSE, sizeof(double)), (GDestroyNotify)g_array_unref), 0};
    const char *folder = test_path(planted_case(), role_name(role));
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(files));) {
        g_auto(GStrv) words = g_strsplit_set(test_read(folder, name), ",: \n", -1);
        for (char **word = words; *word; word++)
            if (g_str_has_prefix(*word, "Zq"))
                g_ptr_array_add(secrets.texts, (char *)test_text("%s", *word));
            else if (g_ascii_isdigit(**word) && strlen(*word) >= 8)
                add_number(&secrets, g_ascii_strtod(*word, NULL), test_text("%s", *word));
    }
    const char *const figures[] = {"objective", "expected_operation", "cvar"};
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++) {
        double cost =
            test_number(test_result(out), test_text("%s.%s", role_name(role), figures[i]));
        add_number(&secrets, cost, test_text("%.0f.", floor(fabs(cost))));
    }
    for (size_t i = 0; json_object_get(test_result(out), "alone") && i < 2; i++) {
        double amount = test_number(
            test_result(out), test_text(i ? "gain.%s" : "alone.%s.objective", role_name(role)));
        add_number(&secrets, amount, test_text("%.0f.", floor(fabs(amount))));
        secrets.gain = amount;
    }
    cr_assert(secrets.texts->len >= 25);
    return secrets;
}

static bool holds_double(const char *data, size_t size, double wanted)
{
    for (size_t at = 0; at + sizeof(double) <= size; at++) {
        double value = 0;
        memcpy(&value, data + at, sizeof value);
        if (fabs(fabs(value) - fabs(wanted)) <= 1e-9 * fabs(wanted))
            return true;
    }
    return false;
}

/* A secret that the bytes hold, as text or as a double at any offset; or NULL. */
static const char *find_secret(const Secrets *secrets, const char *data, size_t size,
                               double inferred)
{
    for (guint i = 0; i < secrets->texts->len; i++) {
        const char *text = secrets->texts->pdata[i];
        for (const char *at = data;
             (at = memmem(at, size - (size_t)(at - data), text, strlen(text))); at++)
            if (at == data || !g_ascii_isxdigit(at[-1]))
                return text;
    }
    for (guint i = 0; i < secrets->numbers->len; i++)
        if (g_array_index(secrets->numbers, double, i) != inferred &&
            holds_double(data, size, g_array_index(secrets->numbers, double, i)))
            return test_text("%.10g", g_array_index(secrets->numbers, double, i));
    return NULL;
}

static const char *search_file(const Secrets *secrets, const char *file)
{
    g_autofree char *data = NULL;
    gsize size = 0;
    cr_assert(g_file_get_contents(file, &data, &size, NULL), "%s", file);
    /* A snapshot holds the cost differences that mean prices add up to. Gas builds the same with
     * and without the agreement in this case, so one of them is its gain. */
    const char *secret = find_secret(secrets, data, size,
                                     g_str_has_suffix(file, SNAPSHOT_FILE) ? secrets->gain : NAN);
    return secret ? test_text("%s in %s", secret, file) : NULL;
}

static const char *search_folder(const Secrets *secrets, const char *folder)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    const char *found = NULL;
    for (const char *name; !found && (name = g_dir_read_name(files));)
        found = search_file(secrets, test_path(folder, name));
    return found;
}

static void assert_private(const char *options, bool masked)
{
    const char *out = test_solve("simulate", planted_case(), options);
    const char *printed = assert_exit(COPLAN("audit", out), 0).out;
    cr_assert_eq(strstr(printed, "masked: ") != NULL, masked);
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        Secrets secrets = gather(role, out);
        const char *own = test_path(out, role_name(role));
        const char *found[] = {
            search_folder(&secrets, test_path(out, role == ROLE_GAS ? "electricity" : "gas")),
            search_folder(&secrets, test_path(out, "coordinator")),
            search_folder(&secrets, test_path(out, "public")),
            search_file(&secrets, test_path(own, TRANSCRIPT_FILE)),
            find_secret(&secrets, printed, strlen(printed), NAN),
        };
        for (size_t i = 0; i < G_N_ELEMENTS(found); i++)
            cr_assert(!found[i], "%s gave away %s", role_name(role), found[i]);

        /* The search does find what is there: names at home, and agreed quantities on the wire. */
        cr_assert(search_folder(&secrets, own));
        json_t *agreed = json_loads(test_read(own, "agreement.json"), 0, NULL);
        add_number(&secrets, test_number(agreed, "slots.0.quantity.1"), "no such text");
        json_decref(agreed);
        cr_assert(search_file(&secrets, test_path(own, TRANSCRIPT_FILE)));
    }
}

Test(privacy, nothing_planted_leaves_under_strict)
{
    assert_private("", false);
}

Test(privacy, nothing_planted_leaves_under_joint_cost)
{
    assert_private("--disclosure joint-cost", true);
}

Test(privacy, nothing_planted_leaves_with_a_side_payment)
{
    assert_private("--side-payment --publish nothing", true);
}

Test(privacy, totals_name_no_asset)
{
    const char *ministry =
        test_path(test_solve("simulate", planted_case(), "--publish totals"), "coordinator");
    assert_contains(test_read(ministry, "plan.csv"), ",,");
    Secrets names = {
        test_keep(g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref),
        test_keep(g_array_new(FALSE, FALSE, sizeof(double)), (GDestroyNotify)g_array_unref), 0};
    g_ptr_array_add(names.texts, "Zq");
    cr_assert_null(search_file(&names, test_path(ministry, "published.csv")));
    cr_assert(!strstr(COPLAN("audit", "--received", ministry).out, "Zq"));
}
