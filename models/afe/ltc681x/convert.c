/* Works out the results of one chip's conversion, from the inputs as they are when it is ordered.
 */
#include "models/afe/ltc681x/state.h"

#define TOP_UV          5730000
#define UV_PER_COUNT    100
#define REFERENCE_CODE  30000
#define ANALOG_CODE     50000
#define DIGITAL_CODE    30000
#define REDUNDANCY_CODE 0xFF0F
#define FDRF            0x40
#define DRIFT_PERCENT   3
#define STUCK_BIT       0x0400 /* 102.4 mV */

/* Results are numbered through the groups, three to each. */
enum {
    RESULT_CELL = 3 * GROUP_CVA,
    RESULT_AUX = 3 * GROUP_AUXA,
    AUX_REFERENCE = 5,
    RESULT_STATUS = 3 * GROUP_STATA,
    STATUS_RESULTS = 4,
};

struct job {
    const struct ltc *ltc;
    struct ltc_chip *chip;
    struct ltc_command command;
    uint32_t drafted;
    unsigned failures;
    uint8_t *drafts[GROUP_CFGA];
    int32_t cell_uv[LTC_MAX_INPUTS]; /* by input */
};

static uint8_t *draft(struct job *job, unsigned group)
{
    if ((job->drafted >> group & 1) == 0) {
        job->drafted |= UINT32_C(1) << group;
        job->drafts[group] = ltc_group_draft(job->chip, group);
    }
    return job->drafts[group];
}

static int32_t test_pattern(const struct job *job)
{
    const unsigned mode = ltc_mode(job->chip, job->command);
    const int32_t first = mode == LTC_MODE_27_KHZ   ? 0x9565
                          : mode == LTC_MODE_14_KHZ ? 0x9553
                                                    : 0x9555;
    return (job->command.code & LTC_TEST_2) != 0 ? 0xFFFF - first : first;
}

static bool is_self_test(unsigned op)
{
    return op == OP_CVST || op == OP_AXST || op == OP_STATST;
}

/* A reference that is high makes all that is measured against it read low. A test pattern is made
 * behind the converter, so it meets only a stuck bit. */
__attribute__((noinline)) static int32_t spoil(const struct job *job, unsigned result, int32_t code)
{
    const unsigned failures = job->failures;
    if (!is_self_test(job->command.op) && code != REDUNDANCY_CODE) {
        const int32_t percent = 100 +
                                ((failures & AFE_FAILURE(REFERENCE_HIGH)) ? DRIFT_PERCENT : 0) -
                                ((failures & AFE_FAILURE(REFERENCE_LOW)) ? DRIFT_PERCENT : 0);
        code = afe_min(code * 100 / percent, TOP_UV / UV_PER_COUNT);
    }
    const bool of_cell = result < RESULT_AUX;
    const bool of_gpio = !of_cell && result < RESULT_STATUS && result != RESULT_AUX + AUX_REFERENCE;
    if ((of_cell && (failures & AFE_FAILURE(CELL_BIT_LOW)) != 0) ||
        (of_gpio && (failures & AFE_FAILURE(GPIO_BIT_LOW)) != 0)) {
        return code & ~STUCK_BIT;
    }
    return of_cell && (failures & AFE_FAILURE(CELL_BIT_HIGH)) != 0 ? code | STUCK_BIT : code;
}

static void put(struct job *job, unsigned result, int32_t code)
{
    const unsigned op = job->command.op;
    if (is_self_test(op)) {
        code = test_pattern(job);
    } else if ((op == OP_ADAXD || op == OP_ADSTATD) && (job->chip->config[1][1] & FDRF) != 0) {
        code = REDUNDANCY_CODE;
    }
    if (job->failures != 0) {
        code = spoil(job, result, code);
    }
    const unsigned group = result * 43 >> 7; /* a third, without a division */
    afe_put(draft(job, group) + 2 * (result - 3 * group), 2, code);
}

/* The test currents flow at both pins of a measured input. A tap is on the pins from the top of the
 * cell beneath it to the bottom of the cell above. */
static bool is_tested(const struct job *job, unsigned tap)
{
    const struct ltc_chip *chip = job->chip;
    const unsigned lowest = tap > 0 ? chip->input_of_cell[tap - 1] : 0;
    const unsigned highest = tap < chip->n_cells ? chip->input_of_cell[tap] : lowest + 1;
    for (unsigned input = lowest; input <= highest; input++) {
        if (ltc_converts_input(job->command, input)) {
            return true;
        }
    }
    return false;
}

/* The wire beneath a chip's first cell is the one on top of the chip below. */
static bool is_floating(const struct job *job, unsigned tap)
{
    const unsigned wire = job->chip->first_cell + tap - 1;
    return wire < AFE_MAX_CELLS && (job->ltc->in.open_wires[wire / 32] >> (wire % 32) & 1) != 0;
}

/* A closed bleed switch outweighs the test currents. */
static int32_t pull_on_tap_uv(const struct job *job, unsigned tap)
{
    const uint32_t bled = ltc_bled_cells(job->chip) << 1 >> tap & 3;
    if (bled != 0) {
        return bled == 1 ? -AFE_LIMIT_UV : bled == 2 ? AFE_LIMIT_UV : 0;
    }
    if (job->command.op != OP_ADOW || !is_tested(job, tap)) {
        return 0;
    }
    const int32_t step_uv = ltc_open_wire_step_uv(job->ltc, ltc_mode(job->chip, job->command));
    return (job->command.code & LTC_PUP) != 0 ? step_uv : -step_uv;
}

static void sample_cells(struct job *job)
{
    struct ltc_chip *chip = job->chip;
    for (unsigned input = 0; input < LTC_MAX_INPUTS; input++) {
        job->cell_uv[input] =
            input < chip->n_cells ? job->ltc->in.cell_uv[chip->first_cell + input] : 0;
    }
    for (unsigned tap = 0; tap <= chip->n_cells; tap++) {
        chip->tap_uv[tap] = is_floating(job, tap)
                                ? afe_move_tap(job->cell_uv, chip->n_cells, tap,
                                               chip->tap_uv[tap] + pull_on_tap_uv(job, tap))
                                : 0;
    }
    /* So far the cells are packed. Those above a shorted input move up to their own. */
    for (unsigned cell = chip->n_cells; cell > 0 && chip->input_of_cell[cell - 1] >= cell; cell--) {
        job->cell_uv[chip->input_of_cell[cell - 1]] = job->cell_uv[cell - 1];
        job->cell_uv[cell - 1] = 0;
    }
}

/* Each converter stays on its first input. */
static void stick_multiplexer(struct job *job)
{
    for (unsigned input = 0; input < LTC_MAX_INPUTS; input++) {
        job->cell_uv[input] = job->cell_uv[input - input % LTC_STEPS];
    }
}

/* An input at or below 0 V reads exactly 0, which the open-wire test relies on. */
static int32_t cell_code(const struct job *job, unsigned input, unsigned slot)
{
    const struct afe_config *config = &job->ltc->config;
    const uint32_t first = job->chip->first_cell;
    if (job->cell_uv[input] <= 0) {
        return 0;
    }
    const int64_t uv = (int64_t)job->cell_uv[input] +
                       afe_error(~config->seed, first + input, config->cell_offset_uv) +
                       afe_error(config->seed, job->chip->conversions << 8 | (first + slot),
                                 config->cell_noise_uv);
    return (afe_clamp(uv, 0, TOP_UV) + UV_PER_COUNT / 2) / UV_PER_COUNT;
}

/* Four cells to a byte: twelve in STATB, and the rest in AUXD. The thresholds count in 16s. */
static void flag_cell(struct job *job, unsigned input, int32_t code)
{
    const uint8_t *a = job->chip->config[0];
    const int32_t under = ((afe_get16(a + 1) & 0xFFF) + 1) * 16;
    const int32_t over = (afe_get16(a + 2) >> 4) * 16;
    uint8_t *flags = input < 12 ? draft(job, GROUP_STATB) + 2 + input / 4
                                : draft(job, GROUP_AUXD) + 1 + input / 4;
    const unsigned shift = 2 * (input % 4);
    const unsigned pair = (code < under ? 1U : 0) | (code > over ? 2U : 0);
    *flags = (uint8_t)((*flags & ~(3U << shift)) | pair << shift);
}

static void convert_cells(struct job *job)
{
    for (unsigned input = 0; input < job->ltc->n_inputs; input++) {
        if (ltc_converts_input(job->command, input)) {
            const int32_t code = cell_code(job, input, input);
            put(job, RESULT_CELL + input, code);
            if (job->command.op != OP_CVST) {
                flag_cell(job, input, code);
            }
        }
    }
}

static void convert_overlaps(struct job *job)
{
    for (unsigned input = LTC_STEPS; input < job->ltc->n_inputs; input += LTC_STEPS) {
        put(job, RESULT_CELL + input, cell_code(job, input, input));
        put(job, RESULT_CELL + input + 1, cell_code(job, input, input + 1));
    }
}

static void convert_gpio(struct job *job, unsigned gpio)
{
    const unsigned thermistor = ltc_thermistor_on(job->ltc, job->chip, gpio);
    int32_t code = REFERENCE_CODE;
    if ((ltc_grounded_gpios(job->chip) >> gpio & 1) != 0) {
        code = 0;
    } else if (thermistor < AFE_MAX_THERMISTORS) {
        code = afe_divider(job->ltc->in.thermistor_deciohm[thermistor], 10 * LTC681X_PULL_UP_OHM,
                           REFERENCE_CODE);
    }
    put(job, RESULT_AUX + (gpio < AUX_REFERENCE ? gpio : gpio + 1), code);
}

static void convert_aux(struct job *job)
{
    const unsigned channel = job->command.operand;
    for (unsigned gpio = 0; gpio < job->ltc->n_gpios; gpio++) {
        if (channel == 0 || gpio % AUX_REFERENCE + 1 == channel) {
            convert_gpio(job, gpio);
        }
    }
    if (channel == 0 || channel == AUX_REFERENCE + 1) {
        put(job, RESULT_AUX + AUX_REFERENCE, REFERENCE_CODE);
    }
}

static int32_t sum_code(const struct job *job)
{
    const int32_t uv_per_count = job->ltc->is_6813 ? 3000 : 2000;
    int32_t sum_uv = uv_per_count / 2;
    for (unsigned cell = 0; cell < job->chip->n_cells; cell++) {
        sum_uv += afe_clamp(job->cell_uv[job->chip->input_of_cell[cell]], 0, AFE_LIMIT_UV);
    }
    return afe_min(sum_uv / uv_per_count, TOP_UV / UV_PER_COUNT);
}

static int32_t die_code(const struct ltc *ltc)
{
    const int32_t millicelsius = afe_clamp(ltc->in.die_millicelsius, -273000, 400000);
    return ((ltc->is_6813 ? (millicelsius + 276000) * 76 : (millicelsius + 273000) * 75) + 500) /
           1000;
}

static void convert_status(struct job *job)
{
    const int32_t codes[STATUS_RESULTS] = {sum_code(job), die_code(job->ltc), ANALOG_CODE,
                                           DIGITAL_CODE};
    for (unsigned i = 0; i < STATUS_RESULTS; i++) {
        if (job->command.operand == 0 || job->command.operand == i + 1) {
            put(job, RESULT_STATUS + i, codes[i]);
        }
    }
}

static void convert_cells_and_gpios(struct job *job)
{
    convert_cells(job);
    convert_gpio(job, 0);
    convert_gpio(job, 1);
}

static void convert_cells_and_sum(struct job *job)
{
    convert_cells(job);
    put(job, RESULT_STATUS, sum_code(job));
}

static void test_multiplexer(struct job *job)
{
    uint8_t *status = &draft(job, GROUP_STATB)[LTC_GROUP_SIZE - 1];
    const bool fails = (job->failures & AFE_FAILURE(MULTIPLEXER)) != 0;
    *status = (uint8_t)(fails ? *status | LTC_MUXFAIL : *status & ~LTC_MUXFAIL);
}

void ltc_convert(struct ltc *ltc, struct ltc_chip *chip)
{
    static void (*const converters[LTC_OPS])(struct job *) = {
        [OP_DIAGN] = test_multiplexer,
        [OP_ADCV] = convert_cells,
        [OP_ADOW] = convert_cells,
        [OP_CVST] = convert_cells,
        [OP_ADOL] = convert_overlaps,
        [OP_ADAX] = convert_aux,
        [OP_ADAXD] = convert_aux,
        [OP_AXOW] = convert_aux,
        [OP_AXST] = convert_aux,
        [OP_ADSTAT] = convert_status,
        [OP_ADSTATD] = convert_status,
        [OP_STATST] = convert_status,
        [OP_ADCVAX] = convert_cells_and_gpios,
        [OP_ADCVSC] = convert_cells_and_sum,
    };
    struct job job = {
        .ltc = ltc, .chip = chip, .command = chip->job, .failures = ltc_failures(ltc, chip)};
    chip->conversions++;
    sample_cells(&job);
    if ((job.failures & AFE_FAILURE(MULTIPLEXER)) != 0) {
        stick_multiplexer(&job);
    }
    if ((job.failures & AFE_FAILURE(CONVERTER)) == 0) {
        converters[job.command.op](&job);
    }
    ltc_groups_promise(chip, job.drafted);
}
