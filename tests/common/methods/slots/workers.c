#include "common/methods/slots/workers.h"
#include "tests/support/support.h"

#include <pthread.h>

enum { MOST_JOBS = 41, WIDTH = 2 };

static void count_visit(void *context, int index, double *output)
{
    int *visits = context;
    output[0] = index;
    output[1] = ++visits[index];
}

Test(workers, each_job_runs_once_in_each_pass, .timeout = TEST_SECONDS)
{
    for (int threads = 0; threads <= 5; threads++) {
        Workers *workers = workers_new(threads);
        int wrong = 0;
        for (int pass = 0; pass < 1000; pass++) {
            int count = pass % MOST_JOBS;
            int visits[MOST_JOBS] = {0};
            double outputs[MOST_JOBS][WIDTH] = {{0}};
            workers_run(workers, count, count_visit, visits, outputs[0], WIDTH);
            for (int job = 0; job < MOST_JOBS; job++)
                wrong += job < count ? outputs[job][0] != job || outputs[job][1] != 1 : visits[job];
        }
        workers_destroy(workers);
        cr_assert_eq(wrong, 0, "with %d threads", threads);
    }
}

static void meet(void *barrier, G_GNUC_UNUSED int index, double *output)
{
    int role = pthread_barrier_wait(barrier);
    *output = role != 0;
}

Test(workers, all_threads_work_at_once, .timeout = TEST_SECONDS)
{
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, 3);
    Workers *workers = workers_new(3);
    for (int pass = 0; pass < 20; pass++) {
        double chosen[3] = {0};
        workers_run_here(workers, 3, meet, &barrier, chosen, 1);
        cr_assert_eq(chosen[0] + chosen[1] + chosen[2], 1);
    }
    workers_destroy(workers);
    pthread_barrier_destroy(&barrier);
}

static void interrupt_at_third(void *workers, int index, double *output)
{
    *output = 1;
    if (index == 2)
        workers_interrupt(workers);
}

Test(workers, an_interrupt_skips_the_rest_of_a_pass_but_none_that_runs_here)
{
    Workers *workers = workers_new(1);
    double done[5] = {0};
    cr_assert(workers_run(workers, 2, interrupt_at_third, workers, done, 1));
    cr_assert(!workers_interrupted(workers) && !workers_were_cut_short(workers));
    cr_assert(!workers_run(workers, 5, interrupt_at_third, workers, done, 1));
    cr_assert(done[2] == 1 && done[3] == 0 && done[4] == 0);
    cr_assert(workers_interrupted(workers) && workers_were_cut_short(workers));
    workers_run_here(workers, 5, interrupt_at_third, workers, done, 1);
    cr_assert(done[3] == 1 && done[4] == 1);
    workers_destroy(workers);
}
