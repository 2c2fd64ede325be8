/* What an installed `explore` must be able to do. */
#ifndef SUPPORT_INSTALLED_H
#define SUPPORT_INSTALLED_H

/* A scratch folder that every user can reach and write in. */
const char *public_folder(void);

/* Checks the files under `prefix`, and that its program runs a real sweep in an empty folder with
 * a bare environment, as an ordinary user even if the test runs as root. */
void check_installation(const char *prefix);

#endif
