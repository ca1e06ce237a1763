#include "tests/common/report/browser.h"

#include <gio/gio.h>
#include <glib-unix.h>

enum { COMMAND_DESCRIPTOR = 3, ANSWER_DESCRIPTOR = 4, WINDOW_HEIGHT = 800 };

struct Browser {
    GSubprocess *process;
    FILE *commands;
    FILE *answers;
    int last_id;
    const char *session;
    const char *address; /* of the open page */
};

static void release(void *json)
{
    json_decref(json);
}

static void browser_stop(void *item)
{
    Browser *browser = item;
    /* Chromium ends, with all its processes, when its pipe closes. */
    fclose(browser->commands);
    while (fgetc(browser->answers) != EOF)
        continue;
    fclose(browser->answers);
    g_subprocess_wait(browser->process, NULL, NULL);
    g_object_unref(browser->process);
    g_free(browser);
}

static void check_event(Browser *browser, json_t *event)
{
    static const char *const complaints[] = {"Log.entryAdded", "Runtime.exceptionThrown",
                                             "Runtime.consoleAPICalled",
                                             "Page.javascriptDialogOpening", NULL};
    const char *method = test_string(event, "method");
    const char *text = test_keep(json_dumps(event, 0), free);
    cr_assert_not(g_strv_contains(complaints, method), "the page complains: %s", text);
    if (g_str_equal(method, "Network.requestWillBeSent")) {
        const char *address = test_string(event, "params.request.url");
        cr_assert(g_strcmp0(address, browser->address) == 0 || g_str_equal(address, "data:,"),
                  "the page asks for %s", address);
    }
}

static json_t *receive(Browser *browser)
{
    g_autofree char *text = NULL;
    size_t size = 0;
    cr_assert(getdelim(&text, &size, '\0', browser->answers) > 0, "Chromium has ended");
    json_t *message = test_keep(json_loads(text, 0, NULL), release);
    if (json_object_get(message, "method"))
        check_event(browser, message);
    return message;
}

static json_t *call(Browser *browser, const char *method, json_t *parameters)
{
    json_t *command = json_pack("{si ss so* ss*}", "id", ++browser->last_id, "method", method,
                                "params", parameters, "sessionId", browser->session);
    json_dumpf(test_keep(command, release), browser->commands, JSON_COMPACT);
    fputc('\0', browser->commands);
    fflush(browser->commands);
    json_t *answer = NULL;
    while (json_integer_value(json_object_get(answer, "id")) != browser->last_id)
        answer = receive(browser);
    cr_assert(json_object_get(answer, "result"), "%s failed: %s", method, json_dumps(answer, 0));
    return json_object_get(answer, "result");
}

Browser *browser_start(void)
{
    const char *program = test_keep(g_find_program_in_path("chromium"), g_free);
    if (!program)
        cr_skip_test("chromium is not installed");
    int commands[2];
    int answers[2];
    cr_assert(g_unix_open_pipe(commands, FD_CLOEXEC, NULL));
    cr_assert(g_unix_open_pipe(answers, FD_CLOEXEC, NULL));
    const char *home = test_folder();
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_setenv(launcher, "HOME", home, TRUE);
    g_subprocess_launcher_take_fd(launcher, commands[0], COMMAND_DESCRIPTOR);
    g_subprocess_launcher_take_fd(launcher, answers[1], ANSWER_DESCRIPTOR);
    Browser *browser = g_new0(Browser, 1);
    /* Its sandbox cannot start as root or in a container. No host name resolves. */
    browser->process = g_subprocess_launcher_spawn(
        launcher, NULL, program, "--headless", "--no-sandbox", "--disable-gpu",
        "--disable-dev-shm-usage", "--disable-background-networking", "--disable-component-update",
        "--disable-extensions", "--no-first-run", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND", "--hide-scrollbars", "--remote-debugging-pipe",
        test_text("--user-data-dir=%s", home), "about:blank", NULL);
    cr_assert(browser->process, "cannot start %s", program);
    g_subprocess_launcher_close(launcher);
    browser->commands = fdopen(commands[1], "w");
    browser->answers = fdopen(answers[0], "r");
    test_keep(browser, browser_stop);

    json_t *target = call(browser, "Target.createTarget", json_pack("{ss}", "url", "about:blank"));
    json_t *attached =
        call(browser, "Target.attachToTarget",
             json_pack("{ss sb}", "targetId", test_string(target, "targetId"), "flatten", true));
    browser->session = test_string(attached, "sessionId");
    const char *const domains[] = {"Page", "Network", "Log", "Runtime"};
    for (size_t i = 0; i < G_N_ELEMENTS(domains); i++)
        call(browser, test_text("%s.enable", domains[i]), NULL);
    return browser;
}

void browser_open(Browser *browser, const char *file, int width)
{
    call(browser, "Emulation.setDeviceMetricsOverride",
         json_pack("{si si si sb}", "width", width, "height", WINDOW_HEIGHT, "deviceScaleFactor", 1,
                   "mobile", false));
    browser->address = test_keep(g_filename_to_uri(file, NULL, NULL), g_free);
    call(browser, "Page.navigate", json_pack("{ss}", "url", browser->address));
    while (!json_is_true(browser_evaluate(
        browser, "location.protocol == 'file:' && document.readyState == 'complete'")))
        g_usleep(G_USEC_PER_SEC / 100);
}

json_t *browser_evaluate(Browser *browser, const char *expression)
{
    json_t *answer = call(browser, "Runtime.evaluate",
                          json_pack("{ss sb}", "expression", expression, "returnByValue", true));
    cr_assert_null(json_object_get(answer, "exceptionDetails"), "%s", json_dumps(answer, 0));
    return test_member(answer, "result.value");
}

void browser_screenshot(Browser *browser, const char *file)
{
    json_t *clip = browser_evaluate(browser, "({x: 0, y: 0, scale: 1, width: innerWidth, "
                                             "height: document.documentElement.scrollHeight})");
    json_t *picture = call(browser, "Page.captureScreenshot",
                           json_pack("{sO sb}", "clip", clip, "captureBeyondViewport", true));
    gsize size = 0;
    g_autofree guchar *bytes = g_base64_decode(test_string(picture, "data"), &size);
    cr_assert(g_file_set_contents(file, (const char *)bytes, (gssize)size, NULL));
}
