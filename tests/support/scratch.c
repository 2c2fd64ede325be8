#include "support/scratch.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "support/test.h"

static char **kept;
static size_t kept_count;
static const char *root; /* holds every scratch folder */

static void clean_up(void)
{
    if (root)
        folder_remove(root);
    for (size_t i = 0; i < kept_count; i++)
        free(kept[i]);
    free((void *)kept);
}

const char *scratch_keep(char *string)
{
    if (kept_count == 0)
        atexit(clean_up);
    kept = grow((void *)kept, kept_count, sizeof *kept);
    kept[kept_count++] = string;
    return string;
}

const char *scratch_folder(void)
{
    static int serial;
    Error error = {0};
    if (!root)
        root = scratch_keep(folder_make_temporary(&error));
    assert_string_equal(error.message, "");
    const char *path = scratch_keep(formatted("%s/%d", root, serial++));
    folder_make(path, &error);
    assert_string_equal(error.message, "");
    return path;
}

const char *scratch_path(const char *folder, const char *name)
{
    return scratch_keep(formatted("%s/%s", folder, name));
}

const char *scratch_write(const char *folder, const char *name, const char *text)
{
    const char *path = scratch_path(folder, name);
    Error error = {0};
    file_replace_text(path, text, &error);
    assert_string_equal(error.message, "");
    return path;
}

const char *scratch_script(const char *folder, const char *name, const char *body)
{
    const char *path =
        scratch_write(folder, name, scratch_keep(formatted("#!/bin/sh\n%s\n", body)));
    assert_int_equal(chmod(path, 0755), 0);
    return path;
}

const char *scratch_read(const char *folder, const char *name)
{
    Error error = {0};
    const char *text = scratch_keep(file_read(scratch_path(folder, name), NULL, &error));
    assert_string_equal(error.message, "");
    return text;
}
