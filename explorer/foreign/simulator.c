/* The user's file is copied into a private folder and all tools run there on fixed names, so that
 * no path of the user's reaches a makefile or a shell. */
#include "foreign/simulator.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "accuracy/compare.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/processors.h"
#include "foreign/model.h"

#define SOURCE "core.v"
#define DRIVER "driver.cpp"

/* Below 2^OPTIMISED_WIDTH phases, optimising the model takes longer than it saves. */
enum { STALL_SECONDS = 10, OPTIMISED_WIDTH = 18, QUOTED_LINES = 8, KILLED_BY = 128 };

static bool write_file(const Simulator *simulator, const char *name, const char *text, Error *error)
{
    char *path = formatted("%s/%s", simulator->folder, name);
    bool ok = file_replace_text(path, text, error);
    free(path);
    return ok;
}

/* Fails if the program did not come to an end of its own. */
static bool run_in_folder(const Simulator *simulator, const char *title,
                          const char *const *arguments, ProcessResult *result, Error *error)
{
    static const char *const ENVIRONMENT[] = {"MAKEFLAGS", "MFLAGS", "TMPDIR=.", NULL};
    Command command = {.arguments = arguments,
                       .folder = simulator->folder,
                       .environment = ENVIRONMENT,
                       .time_limit = simulator->core.time_limit};
    if (!process_run(&command, result, error))
        return false;
    if (result->end == PROCESS_EXITED || result->end == PROCESS_CRASHED)
        return true;
    if (result->end == PROCESS_TIMED_OUT)
        fail(error, EXIT_FAILED, "%s of %s took more than %g s; try a longer --timeout", title,
             simulator->core.file, simulator->core.time_limit);
    fail(error, EXIT_FAILED, "interrupted");
    process_result_free(result);
    return false;
}

/* Fails with the first lines that a tool printed, in which the copy has the file's own name. */
static bool quote_tool(const Simulator *simulator, ExitStatus status, const char *reason,
                       const char *said, Error *error)
{
    Text text = {0};
    text_add(&text, "%s: %s", simulator->core.file, reason);
    for (int line = 0; *said && line < QUOTED_LINES; line++) {
        const char *end = said + strcspn(said, "\n");
        const char *copy = strstr(said, SOURCE ":");
        text_add(&text, "\n  ");
        if (copy && copy < end) {
            text_add(&text, "%.*s%s", (int)(copy - said), said, simulator->core.file);
            said = copy + strlen(SOURCE);
        }
        text_add_bytes(&text, said, (size_t)(end - said));
        said = end + (*end == '\n');
    }
    fail(error, status, "%s", text.data);
    free(text.data);
    return false;
}

/* From version 5 on, Verilator refuses delays such as #1 unless told to ignore them. */
static bool knows_timing(const Tool *verilator)
{
    const char *number = strpbrk(verilator->version, "0123456789");
    return !number || strtol(number, NULL, 10) >= 5;
}

static bool verilate(const Simulator *simulator, Error *error)
{
    /* The language and the macro are those with which Yosys will read the file. */
    /* clang-format off */
    const char *const arguments[] = {
        simulator->verilator.path, "--cc", "--exe", "--Mdir", ".", "--prefix", MODEL_CLASS,
        "--top-module", simulator->core.top, "--default-language", "1364-2005", "+define+SYNTHESIS",
        "-Wno-fatal", "-Wno-lint", "-Wno-style", "--x-assign", "0", "--x-initial", "0",
        "-CFLAGS", MODEL_DEFINES, SOURCE, DRIVER,
        knows_timing(&simulator->verilator) ? "--no-timing" : NULL, NULL};
    /* clang-format on */
    ProcessResult result;
    if (!run_in_folder(simulator, "Verilator's reading", arguments, &result, error))
        return false;
    const char *first_error = strstr(result.errors, "%Error");
    if (result.status != 0 && first_error)
        quote_tool(simulator, EXIT_USAGE,
                   "Verilator refuses it; check --top, and that the file holds the whole core in "
                   "Verilog-2005",
                   first_error, error);
    else if (result.status != 0)
        quote_tool(simulator, EXIT_FAILED, "Verilator failed", result.errors, error);
    bool ok = result.status == 0;
    process_result_free(&result);
    return ok;
}

static bool read_ports(Simulator *simulator, Error *error)
{
    char *path = formatted("%s/" MODEL_CLASS ".h", simulator->folder);
    char *header = file_read(path, NULL, error);
    bool ok = header && model_read_ports(header, &simulator->ports, error);
    free(header);
    free(path);
    return ok;
}

bool simulator_open(Simulator *simulator, const ForeignCore *core, Error *error)
{
    *simulator = (Simulator){.core = *core, .stall_seconds = STALL_SECONDS};
    if (!is_identifier(core->top))
        return fail(
            error, EXIT_USAGE,
            "--top \"%s\" is not a module's name of letters, digits and _; try --top sincos",
            core->top);
    Ports map = {0};
    if (!ports_parse(&map, core->ports, error) ||
        !tool_find(&simulator->verilator, TOOL_VERILATOR, error))
        return false;
    simulator->folder = folder_make_temporary(error);
    return simulator->folder && write_file(simulator, SOURCE, core->verilog, error) &&
           verilate(simulator, error) && read_ports(simulator, error) &&
           ports_assign(&simulator->ports, &map, &core->spec, core->latency, error);
}

void simulator_close(Simulator *simulator)
{
    if (simulator->folder)
        folder_remove(simulator->folder);
    free(simulator->folder);
    simulator->folder = NULL;
}

bool simulator_build(const Simulator *simulator, Error *error)
{
    const ForeignCore *core = &simulator->core;
    char *driver = model_driver(&simulator->ports, MAX(core->latency, 0));
    char *jobs = formatted("-j%d", core->jobs ? core->jobs : processor_count());
    bool optimised = core->spec.width >= OPTIMISED_WIDTH;
    /* Verilator's makefile refuses a CURDIR with a space, though it uses relative names only. */
    /* clang-format off */
    const char *const arguments[] = {
        "make", "-s", jobs, "-f", (MODEL_CLASS ".mk"), "CURDIR=.",
        optimised ? "OPT_FAST=-O1" : "OPT_FAST=", optimised ? "OPT_GLOBAL=-O1" : "OPT_GLOBAL=", NULL};
    /* clang-format on */
    ProcessResult result;
    bool ran = write_file(simulator, DRIVER, driver, error) &&
               run_in_folder(simulator, "compiling the model", arguments, &result, error);
    free(jobs);
    free(driver);
    if (!ran)
        return false;
    bool ok = result.status == 0 ||
              quote_tool(simulator, EXIT_FAILED,
                         "its model does not compile, which needs make and a C++ compiler",
                         result.errors, error);
    process_result_free(&result);
    return ok;
}

/* The outputs of one run of the model, as an OutputSource gives them. */
typedef struct {
    char *bytes;
    const char *next; /* the first that has not been read */
    int out_width;
} Recording;

static size_t words_of(int out_width)
{
    return (size_t)(out_width + MODEL_WORD_BITS - 1) / MODEL_WORD_BITS;
}

static bool judge_run(const Simulator *simulator, const ProcessResult *result, Error *error)
{
    if (result->status == KILLED_BY + SIGVTALRM)
        return fail(error, EXIT_USAGE,
                    "%s: the core hangs, having computed for %d s without advancing; look for a "
                    "loop that never ends",
                    simulator->core.file, simulator->stall_seconds);
    if (result->status == MODEL_CORE_FAULT)
        return quote_tool(
            simulator, EXIT_USAGE,
            "the core cannot be measured; it must stand alone and do as the flags say",
            result->errors, error);
    return result->status == 0 ||
           quote_tool(simulator, EXIT_FAILED, "the simulation failed", result->errors, error);
}

/* In phases, or 0 if the spec claims no symmetry. */
static double half_turn(const Spec *spec)
{
    Angle angle;
    angle_init(&angle, spec);
    double phases = spec->symmetric ? mpz_get_d(mpq_denref(angle.step)) / 2 : 0;
    angle_clear(&angle);
    return phases;
}

static bool run_model(const Simulator *simulator, uint64_t first, uint64_t count, const char *path,
                      Error *error)
{
    const Spec *spec = &simulator->core.spec;
    char *words[] = {formatted("%s/" MODEL_CLASS, simulator->folder),
                     formatted("%" PRIu64, first),
                     formatted("%" PRIu64, count),
                     formatted("%.0f", half_turn(spec)),
                     formatted("%" PRIu64, compare_phase_count(spec)),
                     formatted("%d", simulator->stall_seconds),
                     duplicate(path),
                     NULL};
    ProcessResult result;
    bool ran =
        run_in_folder(simulator, "the simulation", (const char *const *)words, &result, error);
    for (size_t k = 0; k < COUNT_OF(words); k++)
        free(words[k]);
    if (!ran)
        return false;
    bool ok = judge_run(simulator, &result, error);
    process_result_free(&result);
    return ok;
}

static char *read_outputs(const char *path, uint64_t expected_size, Error *error)
{
    size_t size = 0;
    char *bytes = file_read(path, &size, error);
    if (!bytes || size == expected_size)
        return bytes;
    free(bytes);
    fail(error, EXIT_FAILED, "the simulation did not write all its outputs to %s", path);
    return NULL;
}

static void *open_recording(const void *context, uint64_t first, uint64_t count, Error *error)
{
    const Simulator *simulator = context;
    int out_width = simulator->core.spec.out_width;
    uint64_t size = count * OUTPUT_COUNT * words_of(out_width) * sizeof(uint32_t);
    char *path = formatted("%s/outputs-%" PRIu64, simulator->folder, first);
    char *bytes =
        run_model(simulator, first, count, path, error) ? read_outputs(path, size, error) : NULL;
    remove(path);
    free(path);
    if (!bytes)
        return NULL;
    Recording *recording = allocate(1, sizeof *recording);
    *recording = (Recording){bytes, bytes, out_width};
    return recording;
}

static void read_recording(void *opened, int count, Outputs *outputs)
{
    Recording *recording = opened;
    size_t words = words_of(recording->out_width);
    mpz_t value;
    mpz_init(value);
    for (int k = 0; k < count; k++) {
        for (Output output = OUTPUT_SINE; output < OUTPUT_COUNT; output++) {
            mpz_import(value, words, -1, sizeof(uint32_t), 0, 0, recording->next);
            recording->next += words * sizeof(uint32_t);
            wrap_to_width(value, recording->out_width, true);
            outputs_set(outputs, output, k, value);
        }
    }
    mpz_clear(value);
}

static void close_recording(void *opened)
{
    free(((Recording *)opened)->bytes);
    free(opened);
}

bool simulator_measure(const Simulator *simulator, Accuracy *accuracy, Error *error)
{
    const OutputSource source = {simulator, open_recording, read_recording, close_recording};
    return compare_all(&simulator->core.spec, &source, simulator->core.jobs, accuracy, error);
}
