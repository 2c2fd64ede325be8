/* Temporary folders and files for tests. A failure fails the test. */
#ifndef SUPPORT_SCRATCH_H
#define SUPPORT_SCRATCH_H

/* A new empty folder, removed when the test program ends. Its path, like every string that these
 * functions return, lives until then too: nothing needs freeing. */
const char *scratch_folder(void);

const char *scratch_path(const char *folder, const char *name);

/* Writes folder/name, with any folders that it needs, and returns its path. */
const char *scratch_write(const char *folder, const char *name, const char *text);

/* The same for an executable shell script, such as a fake tool. `body` has no #! line. */
const char *scratch_script(const char *folder, const char *name, const char *body);

const char *scratch_read(const char *folder, const char *name);

/* Takes over an allocated string, and frees it when the test program ends. */
const char *scratch_keep(char *string);

#endif
