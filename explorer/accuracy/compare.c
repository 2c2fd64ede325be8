#include "accuracy/compare.h"

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/processors.h"

/* Several stretches for each thread even out their loads. A short one is not worth a thread. */
enum { STRETCHES_A_THREAD = 8, SHORTEST_STRETCH = 16 * BATCH };

typedef struct {
    const Spec *spec;
    const OutputSource *source;
    uint64_t phase_count, stretch_length;
    _Atomic uint64_t next_phase; /* the start of the first stretch that no thread has taken */
} Work;

typedef struct {
    Work *work;
    pthread_t thread;
    Screen *screen;
    const Worst *worst;
    Error error;
} Worker;

static bool compare_stretch(Worker *worker, uint64_t first, uint64_t end)
{
    const OutputSource *source = worker->work->source;
    void *stretch = source->open(source->context, first, end - first, &worker->error);
    if (!stretch)
        return false;
    for (uint64_t phase = first; phase < end; phase += BATCH) {
        int count = (int)MIN(end - phase, BATCH);
        source->read(stretch, count, screen_outputs(worker->screen));
        screen_batch(worker->screen, phase, count);
    }
    source->close(stretch);
    return true;
}

static void take_stretches(Worker *worker)
{
    Work *work = worker->work;
    worker->screen = screen_new(work->spec);
    for (;;) {
        uint64_t first = atomic_fetch_add(&work->next_phase, work->stretch_length);
        if (first >= work->phase_count)
            break;
        if (!compare_stretch(worker, first, MIN(first + work->stretch_length, work->phase_count)))
            atomic_store(&work->next_phase, work->phase_count);
    }
    worker->worst = screen_finish(worker->screen);
}

static void *run_thread(void *worker)
{
    take_stretches(worker);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

/* The caller is the first worker. Returns how many ran: threads that cannot start are not needed.
 */
static size_t run_workers(Worker *workers, size_t wanted)
{
    size_t count = 1;
    while (count < wanted &&
           pthread_create(&workers[count].thread, NULL, run_thread, &workers[count]) == 0)
        count++;
    take_stretches(&workers[0]);
    for (size_t k = 1; k < count; k++)
        pthread_join(workers[k].thread, NULL);
    return count;
}

uint64_t compare_phase_count(const Spec *spec)
{
    assert(spec->width <= EXHAUSTIVE_BITS_LIMIT);
    return spec->stops_at_length ? strtoull(spec->length, NULL, 10) : UINT64_C(1) << spec->width;
}

bool compare_all(const Spec *spec, const OutputSource *source, int threads, Accuracy *accuracy,
                 Error *error)
{
    uint64_t wanted = (uint64_t)(threads ? threads : processor_count());
    Work work = {.spec = spec, .source = source, .phase_count = compare_phase_count(spec)};
    uint64_t share = work.phase_count / (wanted * STRETCHES_A_THREAD) / BATCH * BATCH;
    work.stretch_length = MIN(MAX(share, SHORTEST_STRETCH), STRETCH_LIMIT);
    wanted = MIN(wanted, (work.phase_count - 1) / work.stretch_length + 1);

    Worker *workers = allocate(wanted, sizeof *workers);
    for (size_t k = 0; k < wanted; k++)
        workers[k].work = &work;
    size_t count = run_workers(workers, wanted);

    bool ok = true;
    Worst worst;
    worst_init(&worst, spec);
    for (size_t k = 0; k < count; k++) {
        if (workers[k].error.status != EXIT_DONE)
            ok = fail(error, workers[k].error.status, "%s", workers[k].error.message);
        worst_merge(&worst, workers[k].worst);
        screen_free(workers[k].screen);
    }
    *accuracy = worst_accuracy(&worst);
    worst_clear(&worst);
    free(workers);
    return ok;
}
