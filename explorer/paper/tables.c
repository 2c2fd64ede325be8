/* The layouts of Tables 2 to 15. */
#include "paper/layout.h"

#include <assert.h>

#include "base/memory.h"

/* An architecture keeps its ink from the sweep's plots. */
enum { INK_COS = ARCH_SINANDCOS, INK_COM = ARCH_SINANDCOM, INK_CORDIC = ARCH_CORDIC };
enum { INK_A = ARCH_CORDIC + 1, INK_B, INK_C };

// clang-format off
#define SOLID(name, heading, ink, ...) {name, heading, {__VA_ARGS__}, ink, false}
#define DASHED(name, heading, ink, ...) {name, heading, {__VA_ARGS__}, ink, true}
#define LISTED(name, heading, ...) SOLID(name, heading, UNPLOTTED, __VA_ARGS__)
#define OF(metric, subject) metric, subject, NO_SUBJECT, 0
#define AGAINST(metric, subject, rival) metric, subject, rival, 0

#define BRANCH(side, LINE, ink, height, leaf) \
    LINE(#side "_cosine", #side " cosine", INK_COS, MULTIPLICAND, COS_##height, NO_SUBJECT, leaf), \
    LINE(#side "_complement", #side " complement", INK_COM, \
         MULTIPLICAND, COM_##height, NO_SUBJECT, leaf), \
    LINE(#side "_saving", #side " saving", ink, MULTIPLICAND, COM_##height, COS_##height, leaf)

#define OPERANDS(height, right_leaf) .reach = WITHOUT_TOOLS, .part_count = 1, .parts = {{{ \
    BRANCH(left, SOLID, INK_A, height, (right_leaf) + 1), \
    BRANCH(right, DASHED, INK_B, height, right_leaf)}}}

#define ALL_THREE(metric, unit) .reach = ON_EVERY_TARGET, .part_count = 1, .parts = {{{ \
    SOLID("sinandcom" unit, "SinAndCom", INK_COM, OF(metric, COM_1)), \
    SOLID("sinandcos" unit, "SinAndCos", INK_COS, OF(metric, COS_TAYLOR)), \
    SOLID("cordic" unit, "CORDIC", INK_CORDIC, OF(metric, CORDIC))}}}

#define DUEL(metric, unit, rival, name, heading) \
    .reach = ON_EVERY_TARGET, .part_count = 1, .parts = {{{ \
    LISTED("sinandcom" unit, "SinAndCom", OF(metric, COM_1)), \
    LISTED(name unit, heading, OF(metric, rival)), \
    SOLID("saving", "SinAndCom's saving", INK_COM, AGAINST(metric, COM_1, rival))}}}

#define CELLS_AND_DELAY(PART) \
    .part_count = 2, .parts = {{{PART(CELLS, "_cells")}}, {{PART(DELAY, "_ns")}}}

#define TAYLOR_LEAF(metric, unit) \
    SOLID("table" unit, "SinAndCom, table leaf", INK_COM, OF(metric, COM_1)), \
    DASHED("taylor" unit, "SinAndCom, Taylor leaf", INK_COM, OF(metric, COM_TAYLOR)), \
    SOLID("sinandcos" unit, "SinAndCos, Taylor leaf", INK_COS, OF(metric, COS_TAYLOR)), \
    SOLID("against_table" unit "_saving", "saving on the table leaf", INK_A, \
          AGAINST(metric, COM_TAYLOR, COM_1)), \
    SOLID("against_sinandcos" unit "_saving", "saving on SinAndCos", INK_B, \
          AGAINST(metric, COM_TAYLOR, COS_TAYLOR))

#define TREES(metric, unit, h, LINE, tree_ink, ink, com, cos) \
    LINE("h" #h "_sinandcos" unit, "SinAndCos, h = " #h, tree_ink(INK_COS), OF(metric, cos)), \
    LINE("h" #h "_sinandcom" unit, "SinAndCom, h = " #h, tree_ink(INK_COM), OF(metric, com)), \
    SOLID("h" #h unit "_saving", "saving, h = " #h, ink, AGAINST(metric, com, cos))
#define SHOWN(ink) ink
#define HIDDEN(ink) UNPLOTTED

#define DRAWN_HEIGHTS(metric, unit) \
    TREES(metric, unit, 1, SOLID, HIDDEN, INK_C, COM_1, COS_1), \
    TREES(metric, unit, 2, SOLID, SHOWN, INK_A, COM_2, COS_2), \
    TREES(metric, unit, 3, DASHED, SHOWN, INK_B, COM_3, COS_3)

#define TUNED_HEIGHTS(metric, unit) \
    TREES(metric, unit, 2, SOLID, SHOWN, INK_A, TUNED_COM_2, TUNED_COS_2), \
    TREES(metric, unit, 3, DASHED, SHOWN, INK_B, TUNED_COM_3, TUNED_COS_3)

#define STAND_IN(metric, unit, name, heading, ink, ours, theirs) \
    SOLID(name unit, "our " heading, ink, OF(metric, ours)), \
    DASHED("flopoco_" name unit, "FloPoCo's " heading, ink, OF(metric, theirs)), \
    LISTED(name unit "_saving", "saving", AGAINST(metric, ours, theirs))

#define STAND_INS(metric, unit) \
    STAND_IN(metric, unit, "sinandcos", "SinAndCos", INK_COS, COS_TAYLOR, FLOPOCO_COS), \
    STAND_IN(metric, unit, "cordic", "CORDIC", INK_CORDIC, CORDIC, FLOPOCO_CORDIC)

#define GAIN(metric, unit, name, heading, ink, paper, tuned) \
    DASHED(name "_paper" unit, heading ", paper", ink, OF(metric, paper)), \
    SOLID(name "_tuned" unit, heading ", tuned", ink, OF(metric, tuned)), \
    SOLID(name unit "_saving", heading ", saving", ink, AGAINST(metric, tuned, paper))

#define GAINS(metric, unit) \
    GAIN(metric, unit, "sinandcom", "SinAndCom", INK_COM, COM_1, TUNED_COM), \
    GAIN(metric, unit, "sinandcos", "SinAndCos", INK_COS, COS_TAYLOR, TUNED_COS), \
    GAIN(metric, unit, "cordic", "CORDIC", INK_CORDIC, CORDIC, TUNED_CORDIC)

static const Layout LAYOUTS[] = {
    {2, "Multiplicand widths at height 1",
     "The bits that the multipliers read of each leaf's cosine (SinAndCos) or complement "
     "(SinAndCom), taken from the circuits. The left branch has the high input bits.",
     OPERANDS(1, 0)},
    {3, "Multiplicand widths at height 2, left branch",
     "As Table 2, for the two leaves of the left branch: M3 is left and M2 right.",
     OPERANDS(2, 2)},
    {4, "Multiplicand widths at height 2, right branch",
     "As Table 2, for the two leaves of the right branch: M1 is left and M0 right. A complement "
     "of 0 bits is always zero and has no multipliers.",
     OPERANDS(2, 0)},

    {5, "Delay",
     "Register to register, after routing. SinAndCom has height 1 and table leaves. SinAndCos, "
     "which has a Taylor leaf, and CORDIC are our stand-ins for FloPoCo's.",
     ALL_THREE(DELAY, "_ns"), .shows_spread = true},
    {6, "Delay of SinAndCom against SinAndCos",
     "The delays of Table 5. A negative saving means that SinAndCom is slower.",
     DUEL(DELAY, "_ns", COS_TAYLOR, "sinandcos", "SinAndCos")},
    {7, "Delay of SinAndCom against CORDIC",
     "The delays of Table 5. A negative saving means that SinAndCom is slower.",
     DUEL(DELAY, "_ns", CORDIC, "cordic", "CORDIC")},
    {8, "Area",
     "The cores of Table 5, without DSP blocks or block RAM.",
     ALL_THREE(CELLS, "_cells")},
    {9, "Area of SinAndCom against SinAndCos",
     "The areas of Table 8. A negative saving means that SinAndCom is larger.",
     DUEL(CELLS, "_cells", COS_TAYLOR, "sinandcos", "SinAndCos")},
    {10, "Area of SinAndCom against CORDIC",
     "The areas of Table 8. A negative saving means that SinAndCom is larger.",
     DUEL(CELLS, "_cells", CORDIC, "cordic", "CORDIC")},

    {11, "What a Taylor leaf does for SinAndCom",
     "Paper style at height 1. The savings are those of SinAndCom with a Taylor leaf. Like the "
     "SinAndCos stand-in, it gets its best split and precision, so the saving on the table leaf "
     "includes these.",
     ON_FIRST_TARGET, CELLS_AND_DELAY(TAYLOR_LEAF)},
    {12, "What the complement saves in bits, at heights 1 to 3",
     "Paper style with balanced table leaves, counted in the circuits. The savings are "
     "SinAndCom's on SinAndCos.",
     WITHOUT_TOOLS, .part_count = 2, .parts = {{{DRAWN_HEIGHTS(PRODUCT_BITS, "_product_bits")}},
                                               {{DRAWN_HEIGHTS(TABLE_BITS, "_table_bits")}}}},
    {13, "SinAndCom against SinAndCos at heights 2 and 3",
     "Tuned style with balanced table leaves, which is where the two trees differ. These are the "
     "cores that a sweep measures. The savings are SinAndCom's on SinAndCos.",
     ON_FIRST_TARGET, CELLS_AND_DELAY(TUNED_HEIGHTS)},
    {14, "Our stand-ins against FloPoCo",
     "How close the rivals of Tables 5 to 10 come to the circuits that they stand for. FloPoCo "
     "gets the fewest cells and the least delay of any of its settings. A positive saving means "
     "that ours is the harder rival.",
     ON_FLOPOCO_DEVICE, CELLS_AND_DELAY(STAND_INS)},
    {15, "What tuned style gains over paper style",
     "The cores of Tables 5 to 10 against the best predicted tuned core of the same architecture "
     "and height. That core chooses its own split and low leaf. With a Taylor leaf the two tuned "
     "trees are one circuit.",
     ON_FIRST_TARGET, CELLS_AND_DELAY(GAINS)},
};
// clang-format on

static_assert(COUNT_OF(LAYOUTS) == LAST_TABLE - 1, "every table but the first has a layout");

const Layout *layout_of(int number)
{
    assert(number >= 2 && number <= LAST_TABLE);
    return &LAYOUTS[number - 2];
}
