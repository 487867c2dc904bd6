/* Shorts and inrush: the dongle's trip against the pack model's circuit, with no set in between. */
#include <math.h>

#include "models/power/circuit.h"
#include "tests/hil/dongle/rig.h"

#define SHUNT_OHM 125e-6
#define TRIP_A    (0.060 / SHUNT_OHM)
#define DELAY_NS  (300 * US + 600) /* with the comparator's response */
#define ON        (1 << LINK_GATE_DISCHARGE)

static const struct circuit_source cells = {52.8, 4e-3};

static const struct fault {
    double inductance_h;
    double short_ohm;
    double load_f;
} faults[] = {
    {1.5e-6, 1e-3, 0},         {1.5e-6, 40e-3, 0},
    {1.5e-6, 100e-3, 0},       {0.5e-6, 10e-3, 0},
    {20e-6, 40e-3, 0},         {1e-8, 40e-3, 0},
    {1.5e-6, 110e-3, 0}, /* just too weak */
    {1.5e-6, INFINITY, 20e-3}, {1.5e-6, INFINITY, 1.0},
    {1.5e-6, INFINITY, 1e-3}, /* over before the delay is */
};

static struct circuit_design design_of(const struct fault *fault)
{
    return (struct circuit_design){.shunt_ohm = SHUNT_OHM,
                                   .wiring_ohm = 3e-4,
                                   .switch_ohm = 5e-4,
                                   .inductance_h = fault->inductance_h,
                                   .diode_v = 0.7};
}

/* When the circuit's current has been above the limit for the delay, or -1 if it never is. */
static int64_t reference_trip_ns(const struct fault *fault, int64_t delay_ns)
{
    const struct circuit_design design = design_of(fault);
    const struct circuit_inputs in = {.charge_gate = true,
                                      .discharge_gate = true,
                                      .short_siemens = 1 / fault->short_ohm,
                                      .load_f = fault->load_f};
    struct circuit circuit;
    circuit_init(&circuit, &design, 16);
    circuit_apply(&circuit, &in, cells);
    int64_t below_ns = 0;
    for (int64_t now_ns = 50; now_ns < 3 * MS; now_ns += 50) {
        circuit_integrate(&circuit, cells, 50);
        below_ns = -circuit.current_a > TRIP_A ? below_ns : now_ns;
        if (now_ns - below_ns > delay_ns) {
            return now_ns;
        }
    }
    return -1;
}

static struct link_path path_of(const struct fault *fault)
{
    const struct circuit_design design = design_of(fault);
    const double feed_ohm = cells.ohm + design.shunt_ohm + design.wiring_ohm + design.switch_ohm;
    const double loop_ohm = feed_ohm + (fault->load_f > 0 ? 0 : fault->short_ohm);
    return (struct link_path){
        .settled_nv = (int32_t)(-1e9 * SHUNT_OHM * cells.voltage_v / (feed_ohm + fault->short_ohm)),
        .drive_uv = (int32_t)(-1e6 * SHUNT_OHM * cells.voltage_v / loop_ohm),
        .rise_ns = (uint32_t)(1e9 * design.inductance_h / loop_ohm),
        .decay_ns = (uint32_t)fmin(1e9 * loop_ohm * fault->load_f, UINT32_MAX),
    };
}

static struct rig *armed_rig(void)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    bq_arm_short_circuit(rig);
    return rig;
}

static void assert_trip(struct rig *rig, const struct fault *fault, int64_t from_ns)
{
    const int64_t expected_ns = reference_trip_ns(fault, DELAY_NS);
    rig_wait(rig, 5 * MS);
    ck_assert_int_eq(rig_level(rig, GP_DSG), expected_ns < 0);
    const struct heard *heard = rig->heard;
    while (heard < rig->heard + rig->n_heard &&
           (heard->type != LINK_EDGE || heard->edge.at_ns <= from_ns || heard->edge.gates & ON)) {
        heard++;
    }
    if (expected_ns >= 0) {
        ck_assert_double_eq_tol(heard->edge.at_ns - from_ns, expected_ns, 2 * US);
        ck_assert_int_lt(heard->edge.shunt_nv, -60000000);
    }
}

START_TEST(a_fault_behind_a_closed_gate_trips_when_the_pack_model_does)
{
    struct rig *rig = armed_rig();
    rig_drive(rig, GP_DISCHARGE, true);
    rig->set.gates = rig_last(rig, LINK_EDGE)->edge.gates;
    rig->set.paths[rig->set.gates] = path_of(&faults[_i]);
    rig_send_set(rig, rig->now_ns + MS);
    assert_trip(rig, &faults[_i], rig->now_ns + MS);
}
END_TEST

START_TEST(closing_a_gate_into_a_fault_trips_likewise_and_stale_sets_change_nothing)
{
    struct rig *rig = armed_rig();
    rig->set.gates = rig_last(rig, LINK_EDGE)->edge.gates;
    rig->set.paths[rig->set.gates | ON] = path_of(&faults[_i]);
    for (int i = 0; i < 20; i++) {
        rig_send_set(rig, rig->now_ns + i * 70 * US);
    }
    rig_wait(rig, 33 * US);
    rig_drive(rig, GP_DISCHARGE, true);
    assert_trip(rig, &faults[_i], rig->now_ns);
}
END_TEST

START_TEST(a_board_that_opens_its_gate_in_time_spares_the_chip_its_trip)
{
    struct rig *rig = armed_rig();
    rig->set.paths[rig_last(rig, LINK_EDGE)->edge.gates | ON] = path_of(&faults[1]);
    rig_send_set(rig, LINK_AT_ONCE);
    rig_drive(rig, GP_DISCHARGE, true);
    rig_wait(rig, 290 * US);
    rig_drive(rig, GP_DISCHARGE, false);
    rig_wait(rig, 5 * MS);
    ck_assert(rig_level(rig, GP_DSG));
}
END_TEST

START_TEST(the_comparator_pin_follows_the_current)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig->config.comparator_nv = 60000000;
    rig->config.gates[LINK_GATE_DISCHARGE].afe_high = 0;
    rig_start(rig);
    rig->set.paths[rig_last(rig, LINK_EDGE)->edge.gates | ON] = path_of(&faults[1]);
    rig_send_set(rig, 0);
    rig_drive(rig, GP_DISCHARGE, true);
    rig_wait(rig, 100 * US);
    ck_assert(rig_level(rig, GP_COMPARATOR));
    ck_assert_double_eq_tol(rig_last(rig, LINK_EDGE)->edge.at_ns, reference_trip_ns(&faults[1], 0),
                            US);
    rig_drive(rig, GP_DISCHARGE, false);
    ck_assert(!rig_level(rig, GP_COMPARATOR));
}
END_TEST

START_TEST(no_path_however_odd_stalls_the_loop)
{
    static const int32_t levels[] = {0, -1, 70000000, INT32_MAX, INT32_MIN};
    static const uint32_t times_ns[] = {0, 999, 1000, 40000, 1000000, UINT32_MAX};
    struct loop loop = {0};
    int64_t now_ns = 0;
    for (int i = 0; i < 5 * 5 * 6 * 6; i++) {
        const struct link_path path = {levels[i % 5], levels[i / 5 % 5], times_ns[i / 25 % 6],
                                       times_ns[i / 150], 0};
        loop_enter(&loop, &path, i % 7 == 0, now_ns);
        for (int step = 0; step < 50 && !loop_is_settled(&loop); step++) {
            const int64_t due_ns = loop_due_ns(&loop, -60000000, 60000000, now_ns);
            ck_assert_int_gt(due_ns, now_ns);
            now_ns = due_ns;
            loop_shunt_nv(&loop, now_ns);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_behind_a_closed_gate_trips_when_the_pack_model_does, 0,
                        COUNT_OF(faults));
    tcase_add_loop_test(tests,
                        closing_a_gate_into_a_fault_trips_likewise_and_stale_sets_change_nothing, 0,
                        COUNT_OF(faults));
    tcase_add_test(tests, a_board_that_opens_its_gate_in_time_spares_the_chip_its_trip);
    tcase_add_test(tests, the_comparator_pin_follows_the_current);
    tcase_add_test(tests, no_path_however_odd_stalls_the_loop);
}
