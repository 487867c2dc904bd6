/* The pack against ngspice, which integrates the same circuit by its own methods. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/models/rig_bank.h"

#define MAX_ROWS 2048

struct table {
    int n_rows;
    double time_s[MAX_ROWS];
    double values[3][MAX_ROWS];
};

/* Runs the netlist and samples the vectors at its .tran step. */
static void simulate(const char *netlist, const char *vectors, int n_vectors, struct table *table)
{
    test_write("peer.cir", test_format("%s.control\nset wr_singlescale\nrun\nlinearize\n"
                                       "wrdata peer.txt %s\nquit\n.endc\n.end\n",
                                       netlist, vectors));
    const struct test_output run = test_shell("cd \"$TMP\" && ngspice -n -b peer.cir");
    ck_assert_msg(run.status == 0, "ngspice is missing or failed: %.500s", run.err);

    const char *text = test_read(test_path("peer.txt"));
    for (table->n_rows = 0; table->n_rows < MAX_ROWS; table->n_rows++) {
        char *end = NULL;
        table->time_s[table->n_rows] = strtod(text, &end);
        if (end == text) {
            break;
        }
        for (int i = 0; i < n_vectors; i++) {
            table->values[i][table->n_rows] = strtod(end, &end);
        }
        text = end;
    }
}

static void run_until(struct pack *pack, double time_s)
{
    run_for(pack, time_s - (double)pack->now_ns * 1e-9);
}

/* One cell with a knee, and an R0 that falls as it warms. A 25 mOhm load is switched on for 20 s
 * in each 40, so the current depends on every state. States are voltages on 1 F. The cell is
 * only discharged, so its hysteresis follows from its SOC. */
static const char pulse_train[] =
    "* pulse train\n"
    ".func ocv() {pwl(v(soc), 0,2.5, 0.2,3.2, 0.4,3.28, 1,3.4)}\n"
    ".func r0() {2m - 20u*v(core)}\n"
    ".func over() {v(fast) + v(slow) + 15m*max(-1, (v(soc) - 0.5)/0.02) + r0()*i(Vsense)}\n"
    "Vgate gate 0 pulse(0 1 0.5 1u 1u 20 40)\n"
    "Bload top 0 I = v(top)*v(gate)/29m\n"
    "Vsense top inner 0\n"
    "Bcell inner 0 V = ocv() + over()\n"
    "Bsoc 0 soc I = i(Vsense)/(50*3600)\n"
    "Bfast 0 fast I = (0.5m*i(Vsense) - v(fast))/10\n"
    "Bslow 0 slow I = (0.8m*i(Vsense) - v(slow))/200\n"
    "Csoc soc 0 1 ic=0.5\nCfast fast 0 1\nCslow slow 0 1\n"
    "Bheat 0 core I = i(Vsense)*over()\n"
    "Ccore core 0 1000 ic=25\nRcore core skin 0.5\nCskin skin 0 100 ic=25\n"
    "Rair skin air 3\nVair air 0 25\n"
    ".options reltol=1e-6\n"
    ".tran 1 1400 0 50m uic\n";

START_TEST(a_pulse_train_agrees_with_ngspice)
{
    struct table peer;
    simulate(pulse_train, "v(top) i(Vsense) v(core)", 3, &peer);
    ck_assert_int_eq(peer.n_rows, 1401);

    struct rig rig;
    rig_design(&rig);
    rig.design.n_cells = 1;
    rig.cell.ocv = (struct cell_ocv){.n_points = 4,
                                     .soc = {0, 0.2, 0.4, 1},
                                     .voltage_v = {2.5, 3.2, 3.28, 3.4},
                                     .hysteresis_v = {0.015, 0.015, 0.015, 0.015},
                                     .hysteresis_soc = 0.02};
    rig.cell.impedance = (struct cell_impedance){
        .n_temperatures = 2,
        .n_socs = 1,
        .temperature_c = {0, 80},
        .table = {{{2e-3}, {0.4e-3}},
                  {{0.5e-3}, {0.5e-3}},
                  {{0.8e-3}, {0.8e-3}},
                  {{10}, {10}},
                  {{200}, {200}}},
    };
    struct pack *pack = rig_start(&rig);

    double worst[3] = {0};
    for (int second = 1; second < peer.n_rows; second++) {
        run_until(pack, second - 0.5);
        set_load(pack, (second - 1) % 40 < 20 ? LOAD_RESISTANCE : LOAD_NONE, 0.025);
        run_until(pack, second);
        const double ours[3] = {pack->cell_v[0], pack->current_a, pack->cells.core_c[0]};
        for (int i = 0; i < 3; i++) {
            worst[i] = fmax(worst[i], fabs(ours[i] - peer.values[i][second]));
        }
    }
    printf("pulse train against ngspice: %.3f mV, %.4f A, %.4f K\n", worst[0] * 1e3, worst[1],
           worst[2]);
    ck_assert_double_lt(pack_soc(pack), 0.15);
    ck_assert_double_lt(worst[0], 0.2e-3);
    ck_assert_double_lt(worst[1], 0.01);
    ck_assert_double_lt(worst[2], 0.01);
}

/* The short lands on a pack that is feeding 1 Ohm, with or without a capacitor there. */
static const char short_circuit[] = "* short circuit\n"
                                    "Vcells emf 0 52.8\n"
                                    "Rloop emf coil 20m\n"
                                    "Lloop coil out 1.5u ic=51.7647059\n"
                                    "Rload out 0 1\n"
                                    "Cload out 0 %g ic=51.7647059\n"
                                    "Rshort out 0 40m\n"
                                    ".options reltol=1e-6\n"
                                    ".tran 0.25u 400u 0 10n uic\n";

START_TEST(the_rise_of_a_short_agrees_with_ngspice)
{
    const double load_f = _i ? 1e-3 : 0;
    struct table peer;
    simulate(test_format(short_circuit, load_f), "i(Vcells)", 1, &peer);
    ck_assert_int_eq(peer.n_rows, 1601);

    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.load_f = load_f;
    set_load(pack, LOAD_RESISTANCE, 1);
    run_for(pack, 0.1);
    set_short(pack, 0.040);

    /* At the pack's own steps, against the peer's samples joined by straight lines. */
    const int64_t start_ns = pack->now_ns;
    double worst_a = 0;
    double worst_s = 0;
    run_for(pack, 0.5e-6);
    for (; pack->now_ns - start_ns < 400000; step_towards(pack, INT64_MAX)) {
        const int64_t row = (pack->now_ns - start_ns) / 250;
        const double fraction = (double)((pack->now_ns - start_ns) % 250) / 250;
        const double rise_a = peer.values[0][row + 1] - peer.values[0][row];
        const double error_a = fabs(pack->current_a - peer.values[0][row] - fraction * rise_a);
        worst_a = fmax(worst_a, error_a);
        if (pack->current_a < -100 && pack->current_a > -850) {
            worst_s = fmax(worst_s, error_a / fabs(rise_a) * 250e-9);
        }
    }
    printf("short with %g F against ngspice: %.2f A, %.2f us\n", load_f, worst_a, worst_s * 1e6);
    ck_assert_double_lt(pack->current_a, -850);
    ck_assert_double_lt(worst_a, 2);
    ck_assert_double_lt(worst_s, 1e-6);
}

/* Three packs at 80, 50 and 30 %, each a capacitor of 50 Ah / 9.6 V with two RC pairs. The second
 * has its charge FET off, and so waits for its body diode; the third has its heater on. */
static const char three_packs[] =
    "* three packs\n"
    ".subckt cells top v0=0\n"
    "Cstore store 0 18750 ic={v0}\n"
    "Rfast store a 8m\nCfast store a 1250 ic=0\n"
    "Rslow a b 12.8m\nCslow a b 15625 ic=0\n"
    "Rloop b top 20m\n"
    ".ends\n"
    "X1 c1 cells v0=55.68\nV1 t1 c1 0\nR1 bus t1 2m\n"
    "X2 c2 cells v0=52.8\nV2 d2 c2 0\nBdiode d2 t2 I = max(0, v(d2,t2) - 0.7)/1m\nR2 bus t2 9m\n"
    "X3 c3 cells v0=50.88\nV3 t3 c3 0\nRheater t3 0 20\nR3 bus t3 30m\n"
    "Bload bus 0 I = 2000/max(v(bus), 8)\n"
    ".options reltol=1e-5 abstol=1e-4\n"
    ".tran 1 1800 0 100m uic\n";

START_TEST(three_unlike_packs_share_a_load_as_in_ngspice)
{
    struct table peer;
    simulate(three_packs, "i(V1) i(V2) i(V3)", 3, &peer);
    ck_assert_int_eq(peer.n_rows, 1801);

    struct rig_bank *bank = rig_bank();
    add_pairs(&bank->rig.cell);
    add_pack(bank, 0.8, 0.002);
    add_pack(bank, 0.5, 0.010)->in.charge_gate = false;
    add_pack(bank, 0.3, 0.030)->in.heater_gate = true;
    load_bus(bank, LOAD_POWER, 2000);
    ck_assert_double_eq(bank->packs[1].current_a, 0);

    double worst_a = 0;
    for (int second = 1; second < peer.n_rows; second++) {
        run_bus_until(bank, second);
        for (int i = 0; i < 3; i++) {
            worst_a = fmax(worst_a, fabs(bank->packs[i].current_a - peer.values[i][second]));
        }
    }
    printf("three packs against ngspice: %.4f A\n", worst_a);
    ck_assert_double_lt(bank->packs[1].current_a, -5);
    ck_assert_double_lt(worst_a, 0.02);
}

/* Two packs on unlike cables meet an empty capacitor, and ring. */
static const char inrush[] = "* inrush\n"
                             "V1 e1 0 52.8\nR1 e1 l1 22m\nL1 l1 bus 1.5u ic=0\n"
                             "V2 e2 0 52.8\nR2 e2 l2 50m\nL2 l2 bus 1.5u ic=0\n"
                             "Cload bus 0 1m ic=0\n"
                             ".options reltol=1e-6\n"
                             ".tran 1u 400u 0 10n uic\n";

START_TEST(the_inrush_of_two_packs_agrees_with_ngspice)
{
    struct table peer;
    simulate(inrush, "i(V1) i(V2)", 2, &peer);
    ck_assert_int_eq(peer.n_rows, 401);

    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0.002);
    bank->bus.in.load_f = 1e-3;
    add_pack(bank, 0.5, 0.030);
    dc_bus_apply(&bank->bus);
    double worst_a = 0;
    double peak_a = 0;
    for (int row = 1; row < peer.n_rows; row++) {
        run_bus_until(bank, row * 1e-6);
        for (int i = 0; i < 2; i++) {
            worst_a = fmax(worst_a, fabs(bank->packs[i].current_a - peer.values[i][row]));
            peak_a = fmax(peak_a, -peer.values[i][row]);
        }
    }
    printf("inrush of two packs against ngspice: %.2f A of %.0f A\n", worst_a, peak_a);
    ck_assert_double_gt(peak_a, 500);
    ck_assert_double_lt(worst_a, 0.005 * peak_a);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_pulse_train_agrees_with_ngspice);
    tcase_add_loop_test(tests, the_rise_of_a_short_agrees_with_ngspice, 0, 2);
    tcase_add_test(tests, three_unlike_packs_share_a_load_as_in_ngspice);
    tcase_add_test(tests, the_inrush_of_two_packs_agrees_with_ngspice);
}
