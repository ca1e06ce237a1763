#include "library/solve/ticker.h"

#include "common/report/words.h"
#include "library/solve/progress.h"

#include <math.h>
#include <stdatomic.h>

/* A solve that ends sooner shows nothing. */
enum { SILENT_MS = 500 };

struct Ticker {
    Progress progress;
    GThread *thread;
    GAsyncQueue *ending;
    const char *_Atomic stage;
    _Atomic double gap;
};

static void *draw(void *context)
{
    Ticker *ticker = context;
    guint64 wait_ms = SILENT_MS;
    while (!g_async_queue_timeout_pop(ticker->ending, wait_ms * G_TIME_SPAN_MILLISECOND)) {
        progress_show(&ticker->progress, words_stage(ticker->stage, ticker->gap).text);
        wait_ms = PROGRESS_TICK_MS;
    }
    return NULL;
}

Ticker *ticker_start(bool quiet)
{
    Progress progress = progress_start(quiet);
    if (!progress.live)
        return NULL;
    Ticker *ticker = g_new0(Ticker, 1);
    ticker->progress = progress;
    ticker->ending = g_async_queue_new();
    ticker_report(ticker, "solving", NAN);
    ticker->thread = g_thread_new("ticker", draw, ticker);
    return ticker;
}

void ticker_report(Ticker *ticker, const char *stage, double gap)
{
    if (!ticker)
        return;
    ticker->stage = stage;
    ticker->gap = gap;
}

void ticker_stop(Ticker *ticker)
{
    if (!ticker)
        return;
    g_async_queue_push(ticker->ending, ticker);
    g_thread_join(ticker->thread);
    progress_erase(&ticker->progress);
    g_async_queue_unref(ticker->ending);
    g_free(ticker);
}
