#include "support/test.h"

#include "base/text.h"
#include "support/installed.h"
#include "support/program.h"
#include "support/scratch.h"

static void the_installed_program_serves_an_ordinary_user_and_uninstall_leaves_no_file(void **state)
{
    (void)state;
    const char *root = scratch_path(public_folder(), "staging area");
    const char *destination = scratch_keep(formatted("DESTDIR=%s", root));
    assert_status(run_program(NULL, NULL, WORDS("make", "install", "PREFIX=/opt/x", destination)),
                  0);
    assert_contains(scratch_read(root, "opt/x/share/man/man1/explore.1"), ".TH EXPLORE 1");
    check_installation(scratch_path(root, "opt/x"));

    assert_status(run_program(NULL, NULL, WORDS("make", "uninstall", "PREFIX=/opt/x", destination)),
                  0);
    assert_string_equal(run_program(root, NULL, WORDS("find", "-type", "f")).output, "");
}

static void doctor_gives_versions_and_fails_without_a_tool_that_a_sweep_needs(void **state)
{
    (void)state;
    Outcome outcome =
        run_explore(NULL, WORDS("EXPLORE_NEXTPNR_ICE40=/nowhere", "EXPLORE_NEXTPNR_ECP5=/nowhere"),
                    WORDS("doctor"));
    assert_status(outcome, 1);
    assert_contains(outcome.output, "yosys 0.");
    assert_contains(outcome.output, "apt install nextpnr-ice40");
    assert_contains(outcome.errors, "the default sweep needs nextpnr-ice40;");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            the_installed_program_serves_an_ordinary_user_and_uninstall_leaves_no_file),
        cmocka_unit_test(doctor_gives_versions_and_fails_without_a_tool_that_a_sweep_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
