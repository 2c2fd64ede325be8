#include "report/peers.h"

#include "base/memory.h"

const Peer FLOPOCO[] = {
    {ARCH_CORDIC, "default", 16, 0, 1454, 84.16, 0.88},
    {ARCH_CORDIC, "default", 17, 0, 1633, 91.77, 0.903},
    {ARCH_CORDIC, "default", 18, 0, 1802, 95.59, 0.923},
    {ARCH_CORDIC, "default", 19, 0, 1999, 104.36, 0.931},
    {ARCH_CORDIC, "default", 20, 0, 2185, 113.12, 0.951},
    {ARCH_CORDIC, "default", 21, 0, 2403, 122.65, 0.927},
    {ARCH_CORDIC, "default", 22, 0, 2657, 129.0, 0.981},
    {ARCH_CORDIC, "default", 23, 0, 2871, 138.05, 0.974},
    {ARCH_SINANDCOS, "default", 16, 0, 2050, 26.84, 0.974},
    {ARCH_SINANDCOS, "default", 17, 0, 2672, 30.22, 1.049},
    {ARCH_SINANDCOS, "default", 18, 0, 3192, 36.64, 1.053},
    {ARCH_SINANDCOS, "default", 19, 0, 3574, 39.44, 1.098},
    {ARCH_SINANDCOS, "default", 20, 0, 3947, 39.9, 1.138},
    {ARCH_SINANDCOS, "default", 21, 0, 4438, 41.59, 1.128},
    {ARCH_SINANDCOS, "default", 22, 0, 4891, 44.54, 1.128},
    {ARCH_SINANDCOS, "default", 23, 0, 5381, 48.2, 1.086},
    {ARCH_SINANDCOS, "target=Cyclone2", 16, 0, 1911, 33.28, 1.114},
    {ARCH_SINANDCOS, "target=Cyclone2", 17, 0, 2270, 36.86, 1.036},
    {ARCH_SINANDCOS, "target=Cyclone2", 18, 0, 2584, 39.28, 1.08},
    {ARCH_SINANDCOS, "target=Cyclone2", 19, 0, 2938, 42.37, 1.065},
    {ARCH_SINANDCOS, "target=Cyclone2", 20, 0, 3419, 42.57, 1.087},
    {ARCH_SINANDCOS, "target=Cyclone2", 21, 0, 3007, 43.48, 0.837},
    {ARCH_SINANDCOS, "target=Cyclone2", 22, 0, 3528, 43.16, 0.875},
    {ARCH_SINANDCOS, "target=Cyclone2", 23, 0, 3714, 44.53, 0.845},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 16, 0, 1969, 34.09, 1.114},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 17, 0, 2310, 36.81, 1.036},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 18, 0, 2671, 39.13, 1.08},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 19, 0, 3059, 41.45, 1.065},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 20, 0, 3487, 42.36, 1.087},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 21, 0, 2913, 38.93, 0.905},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 22, 0, 3329, 40.84, 0.935},
    {ARCH_SINANDCOS, "target=Cyclone2 plainVHDL=1", 23, 0, 3746, 41.44, 0.921},
    {ARCH_SINANDCOS, "frequency=400", 16, 1, 2007, 17.86, 0.974},
    {ARCH_CORDIC, "frequency=300", 16, 8, 1733, 17.04, 0.88},
    {ARCH_CORDIC, "frequency=400", 16, 9, 1735, 12.92, 0.88},
    {ARCH_CORDIC, "frequency=800", 16, 19, 1781, 7.29, 0.88},
    {ARCH_CORDIC, "target=Cyclone2 frequency=1000", 16, 74, 4565, 6.55, 0.88},
};

const size_t FLOPOCO_COUNT = COUNT_OF(FLOPOCO);

const char FLOPOCO_METHOD[] =
    "FloPoCo 4.1.2 (FixSinCos and CordicSinCos, useHardMult=0) was measured once, between "
    "registers "
    "on an iCE40 HX8K without block RAM, by Yosys 0.23 (synth_ice40 -abc9 -nobram) and nextpnr "
    "0.4. "
    "Cells include the registers, and the delay is the median of seeds 1 to 3. GHDL 2.0 turned its "
    "VHDL into Verilog, and the way that writes tables moves its figures by about 4%. FloPoCo has "
    "no iCE40 target, so it gets the best of three settings at each width, even where that core is "
    "not faithful: its SinAndCos errs by up to 1.14 ulp. Its cores are symmetric, and ours need "
    "not be without --symmetric. Later versions of FloPoCo were not measured.";

static double cost(const Peer *peer, Goal goal)
{
    return (goal == GOAL_DELAY ? 1 : peer->cells) * (goal == GOAL_AREA ? 1 : peer->delay_ns);
}

const Peer *flopoco_best(int width, int arch, Goal goal)
{
    const Peer *best = NULL;
    for (const Peer *peer = FLOPOCO; peer < FLOPOCO + FLOPOCO_COUNT; peer++)
        if (peer->width == width && peer->latency == 0 &&
            (arch == UNSET || arch == (int)peer->arch) &&
            (!best || cost(peer, goal) < cost(best, goal)))
            best = peer;
    return best;
}
