/* `explore paper`: measures what the chosen tables lack, then draws them from the database. */
#include "paper/paper.h"

#include "base/file.h"
#include "cli/commands.h"
#include "cli/settings.h"
#include "report/report.h"

enum { DEFAULT_SEEDS = 3 };

typedef struct {
    TableSet tables;
    List widths;
    int seeds;          /* of Tables 5 to 10; the further tables take one */
    DeviceList targets; /* as asked for, in order */
} Agenda;

static bool choose_widths(const Options *options, List *widths, Error *error)
{
    *widths = options->widths;
    if (widths->count == 0)
        for (int width = PAPER_FIRST_WIDTH; width <= PAPER_LAST_WIDTH; width++)
            widths->values[widths->count++] = width;
    for (int i = 0; i < widths->count; i++)
        if (widths->values[i] < STUDY_FIRST_WIDTH || widths->values[i] > STUDY_LAST_WIDTH)
            return fail(error, EXIT_USAGE,
                        "the paper's tables can be built at widths %d to %d, not %d; try --sweep "
                        "%d:%d",
                        STUDY_FIRST_WIDTH, STUDY_LAST_WIDTH, widths->values[i], PAPER_FIRST_WIDTH,
                        PAPER_LAST_WIDTH);
    return true;
}

/* The devices that a table's cores go to. */
static DeviceList devices_of(const Layout *layout, const Agenda *agenda)
{
    if (layout->reach == WITHOUT_TOOLS)
        return (DeviceList){1, {study_no_device()}};
    DeviceList devices = {0};
    for (int i = 0; i < agenda->targets.count; i++)
        if (layout_applies(layout, agenda->targets.items[i]))
            devices.items[devices.count++] = agenda->targets.items[i];
    if (layout->reach == ON_FIRST_TARGET && devices.count > 1)
        devices.count = 1;
    return devices;
}

/* FloPoCo's figures are for the paper's widths alone. */
static bool covers_width(const Layout *layout, int width)
{
    return layout->reach != ON_FLOPOCO_DEVICE ||
           (width >= PAPER_FIRST_WIDTH && width <= PAPER_LAST_WIDTH);
}

static bool can_fill(const Layout *layout, const Agenda *agenda)
{
    for (int i = 0; i < agenda->widths.count; i++)
        if (covers_width(layout, agenda->widths.values[i]))
            return devices_of(layout, agenda).count > 0;
    return false;
}

/* Tables that the targets cannot fill are left out, unless none would be left. */
static bool choose_tables(const List *asked, Agenda *agenda, Error *error)
{
    bool any = false;
    for (int table = 1; table <= LAST_TABLE; table++) {
        if (asked->count > 0 && !list_has(asked, table))
            continue;
        agenda->tables.has[table] = table == 1 || can_fill(layout_of(table), agenda);
        any |= agenda->tables.has[table];
    }
    if (any)
        return true;
    return fail(error, EXIT_USAGE,
                "Table %d (%s) cannot be measured with these targets and widths; try --target "
                "ice40 --sweep %d:%d",
                asked->values[0], layout_of(asked->values[0])->title, PAPER_FIRST_WIDTH,
                PAPER_LAST_WIDTH);
}

static bool is_in_use(const Agenda *agenda, const Device *device)
{
    for (int table = 2; table <= LAST_TABLE; table++) {
        DeviceList devices = devices_of(layout_of(table), agenda);
        for (int i = 0; agenda->tables.has[table] && i < devices.count; i++)
            if (devices.items[i] == device)
                return true;
    }
    return false;
}

/* Only these need their tools installed. */
static DeviceList devices_in_use(const Agenda *agenda)
{
    DeviceList used = {0};
    for (const Device *device = DEVICES; device < DEVICES + DEVICE_COUNT; device++)
        if (is_in_use(agenda, device))
            used.items[used.count++] = device;
    return used;
}

/* Tables 5 to 10 have asked for some cores already, with more seeds. */
static int seeds_for(const Agenda *agenda, Subject subject, const Device *device)
{
    for (int table = 2; table <= LAST_OF_THE_PAPERS; table++) {
        const Layout *layout = layout_of(table);
        if (agenda->tables.has[table] && layout->reach == ON_EVERY_TARGET &&
            layout_uses(layout, subject) && layout_applies(layout, device))
            return agenda->seeds;
    }
    return 1;
}

static void add_subject(Campaign *campaign, const Agenda *agenda, const Layout *layout,
                        Subject subject)
{
    Request request = subject_request(subject);
    DeviceList devices = devices_of(layout, agenda);
    for (int w = 0; w < agenda->widths.count; w++) {
        Spec spec = spec_of_width(agenda->widths.values[w]);
        for (int d = 0; covers_width(layout, spec.width) && d < devices.count; d++)
            campaign_add(campaign, &spec, &request, devices.items[d],
                         seeds_for(agenda, subject, devices.items[d]));
    }
}

/* The paper's own tables are queued ahead of ours. */
static bool add_tasks(Campaign *campaign, const Agenda *agenda, Error *error)
{
    for (int table = 2; table <= LAST_TABLE; table++) {
        const Layout *layout = layout_of(table);
        for (Subject subject = COM_1; subject_is_built(subject); subject++)
            if (agenda->tables.has[table] && layout_uses(layout, subject))
                add_subject(campaign, agenda, layout, subject);
        if (table == LAST_OF_THE_PAPERS && !campaign_survey(campaign, error))
            return false;
    }
    return true;
}

/* The files show all that the database holds, and the terminal what was asked for. */
static bool present(Store *store, const Agenda *agenda, const Options *options, Error *error)
{
    DeviceList devices = devices_in_use(agenda);
    Filter asked = {.widths = {agenda->widths.values, agenda->widths.count},
                    .devices = devices.items,
                    .device_count = devices.count};
    Study study = {0};
    bool ok = study_load(&study, store, error) &&
              paper_write(&study, &agenda->tables, options->out, error) &&
              report_write(store, &(Filter){0}, options->out, error);
    study_narrow(&study, &asked);
    ok = ok && paper_print(&study, &agenda->tables, options_format(options), error);
    study_free(&study);
    if (ok)
        fprintf(stderr, "The tables, plots and verdicts are in %s/" PAPER_PAGE "\n", options->out);
    return ok;
}

static bool carry_out(Campaign *campaign, const Agenda *agenda, const Options *options,
                      Error *error)
{
    if (!add_tasks(campaign, agenda, error))
        return false;
    if (options->dry_run)
        return campaign_preview(campaign, options_format(options), error);
    return folder_make(options->out, error) && campaign_run(campaign, error) &&
           present(campaign_store(campaign), agenda, options, error) &&
           campaign_check(campaign, error);
}

bool command_paper(const Options *options, Error *error)
{
    static const List FAMILIES = {3, {FAMILY_ICE40, FAMILY_ECP5, FAMILY_XC7}};
    CampaignSettings settings;
    if (!options_campaign(options, &FAMILIES, &settings, error))
        return false;
    Agenda agenda = {.seeds = options->seeds ? options->seeds : DEFAULT_SEEDS,
                     .targets = settings.devices};
    if (!choose_widths(options, &agenda.widths, error) ||
        !choose_tables(&options->tables, &agenda, error))
        return false;
    Tool gnuplot;
    if (!options->dry_run && !tool_find(&gnuplot, TOOL_GNUPLOT, error))
        return false;
    settings.devices = devices_in_use(&agenda);
    Campaign *campaign = campaign_open(&settings, error);
    bool ok = campaign && carry_out(campaign, &agenda, options, error);
    campaign_close(campaign);
    return ok;
}
