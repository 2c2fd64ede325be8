#include "cli/config.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <ini.h>

#include "base/memory.h"
#include "cli/conflicts.h"
#include "cli/encoding.h"
#include "cli/values.h"
#include "cli/verbs.h"

typedef struct {
    Options *options;
    char *rest;               /* of the text; NULL at its end */
    const char *line;         /* the one that inih is reading */
    int line_number;          /* of `line` */
    int lines[FLAG_LIMIT];    /* where each flag's key stood, or 0 */
    char *values[FLAG_LIMIT]; /* and its value there */
    Text unused;              /* keys that the command has no use for */
    Error error;              /* about `line`, without the place */
} Reader;

static const char BLANKS[] = " \t\f\v";

/* inih's reader. It takes an indented line for the rest of the one before, so indents go. */
static char *next_line(char *buffer, int size, void *stream)
{
    Reader *reader = stream;
    if (!reader->rest || reader->error.status)
        return NULL;
    reader->line = reader->rest + strspn(reader->rest, BLANKS);
    reader->line_number++;
    reader->rest = strchr(reader->rest, '\n');
    if (reader->rest)
        *reader->rest++ = '\0';
    snprintf(buffer, (size_t)size - 2, "%s", reader->line);
    return buffer;
}

/* The closing quote for an opening one at `*text`, which moves past it. NULL if there is none. */
static const char *open_quote(const char **text)
{
    static const char *const PAIRS[][2] = {{"\"", "\""},         {"'", "'"},
                                           {"\u201C", "\u201D"}, {"\u2018", "\u2019"},
                                           {"\u201E", "\u201C"}, {"\u00AB", "\u00BB"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (strncmp(*text, PAIRS[i][0], strlen(PAIRS[i][0])) == 0) {
            *text += strlen(PAIRS[i][0]);
            return PAIRS[i][1];
        }
    }
    return NULL;
}

static bool is_comment(char c)
{
    return c == ';' || c == '#';
}

/* A comment starts after a blank, so that a path may hold its characters. */
static char *bare_value(const char *text)
{
    int length = 0;
    for (int i = 0; text[i] && !(is_comment(text[i]) && (i == 0 || strchr(BLANKS, text[i - 1])));
         i++)
        if (!strchr(BLANKS, text[i]))
            length = i + 1;
    return formatted("%.*s", length, text);
}

/* From the line itself, since inih knows no quotes and cuts long lines short. */
static char *value_of_line(const char *line, Error *error)
{
    const char *text = line + strcspn(line, "=:") + 1;
    text += strspn(text, BLANKS);
    const char *closing = open_quote(&text);
    if (!closing)
        return bare_value(text);
    const char *end = strstr(text, closing);
    const char *after = end ? end + strlen(closing) : "";
    after += strspn(after, BLANKS);
    if (end && (!*after || is_comment(*after)))
        return formatted("%.*s", (int)(end - text), text);
    fail(error, EXIT_USAGE, "%s; put one pair of quotes around the whole value",
         end ? "text follows the closing quote" : "the quote is not closed");
    return NULL;
}

/* As a flag is spelled. */
static char *name_of_key(const char *key)
{
    char *name = value_tidy(key + strspn(key, "-\"'"));
    name[strcspn(name, "\"'")] = '\0';
    for (char *c = name; *c; c++)
        if (*c == '_' || *c == ' ')
            *c = '-';
    return name;
}

static bool check_key(const char *key, const char *name, Error *error)
{
    const Flag *flag = flag_find(name);
    if (flag == flag_find("config") || flag == flag_find("help") || flag == flag_find("version"))
        return fail(error, EXIT_USAGE, "\"%s\" works on the command line only; remove it", key);
    if (flag)
        return true;
    const char *near = flag_suggest(name);
    if (near)
        return fail(error, EXIT_USAGE, "unknown key \"%s\"; did you mean \"%s\"?", key, near);
    return fail(error, EXIT_USAGE, "unknown key \"%s\"; the keys are the flags of explore --help",
                key);
}

/* A value that is left aside must still be one that some command would take. */
static bool check_value(const char *name, const char *value, Error *error)
{
    Options scratch = options_default();
    while (!flag_belongs(flag_find(name), scratch.command))
        scratch.command++;
    bool ok = flag_set(&scratch, name, value, error);
    options_free(&scratch);
    return ok;
}

static bool take_setting(Reader *reader, const char *name, const char *value)
{
    Options *options = reader->options;
    const Flag *flag = flag_find(name);
    ptrdiff_t index = flag - FLAGS;
    if (reader->lines[index])
        return strcmp(reader->values[index], value) == 0 ||
               fail(&reader->error, EXIT_USAGE,
                    "\"%s\" has another value on line %d; keep one of the two", name,
                    reader->lines[index]);
    reader->lines[index] = reader->line_number;
    reader->values[index] = duplicate(value);

    bool belongs = flag_belongs(flag, options->command);
    if (!belongs)
        text_add(&reader->unused, "%s%s", reader->unused.length ? ", " : "", name);
    if (!belongs || conflicts_overrule(options, flag))
        return check_value(name, value, &reader->error);
    options->origins[index] = reader->line_number;
    return flag_set(options, name, value, &reader->error);
}

/* inih's handler. Sections only group the keys for the reader. */
static int take_pair(void *user, const char *section, const char *key, const char *cut_value)
{
    (void)section;
    (void)cut_value;
    Reader *reader = user;
    char *name = name_of_key(key);
    char *value =
        check_key(key, name, &reader->error) ? value_of_line(reader->line, &reader->error) : NULL;
    bool ok = value && take_setting(reader, name, value);
    free(value);
    free(name);
    return ok;
}

bool config_parse(Options *options, const char *bytes, size_t size, Error *error)
{
    const char *path = options->config;
    char *text = text_decode(bytes, size);
    if (!text)
        return fail(error, EXIT_USAGE, "%s is not a text file; save it as UTF-8", path);
    Reader reader = {.options = options, .rest = text};
    int bad_line = ini_parse_stream(next_line, &reader, take_pair, &reader);
    if (bad_line && reader.error.status && bad_line == reader.line_number)
        fail(error, EXIT_USAGE, "%s:%d: %s", path, bad_line, reader.error.message);
    else if (bad_line)
        fail(error, EXIT_USAGE,
             "%s:%d: this is no setting, [section] or comment; try key = value, such as "
             "sweep = 16:23 or symmetric = on",
             path, bad_line);
    else if (reader.unused.length)
        fprintf(stderr, "explore: note: %s: %s has no use for %s\n", path,
                VERBS[options->command].name, reader.unused.data);
    for (size_t i = 0; i < FLAG_COUNT; i++)
        free(reader.values[i]);
    free(reader.unused.data);
    free(text);
    return bad_line == 0;
}

/* The size is limited as the file is read, since a device may never end. */
bool config_read(Options *options, Error *error)
{
    const char *path = options->config;
    char *bytes = allocate(CONFIG_SIZE_LIMIT + 1, 1);
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, CONFIG_SIZE_LIMIT + 1, file) : 0;
    bool ok = false;
    if (!file || ferror(file))
        fail(error, EXIT_USAGE, "cannot read the config %s: %s", path, strerror(errno));
    else if (size > CONFIG_SIZE_LIMIT)
        fail(error, EXIT_USAGE, "%s is no config: it is beyond the limit of 1 MiB", path);
    else
        ok = config_parse(options, bytes, size, error);
    if (file)
        fclose(file);
    free(bytes);
    return ok;
}

/* The flag whose name starts `text`, or NULL. */
static const Flag *flag_at(const char *text)
{
    char *name = formatted("%.*s", (int)strspn(text, "abcdefghijklmnopqrstuvwxyz-"), text);
    const Flag *flag = flag_find(name);
    free(name);
    return flag;
}

void config_locate(const Options *options, Error *error)
{
    const char *path = options->config;
    const char *dashes = strstr(error->message, "--");
    if (!path || !dashes || error->status != EXIT_USAGE ||
        strncmp(error->message, path, strlen(path)) == 0)
        return;
    const Flag *flag = flag_at(dashes + 2);
    int line = flag ? options->origins[flag - FLAGS] : 0;
    if (line <= 0)
        return;
    Error located = {0};
    fail(&located, EXIT_USAGE, "%s:%d: %s", path, line, error->message);
    *error = located;
}
