/* Times one clock period of a transaction, and tells the SPI mode from the levels around it. */
#include "hil/dongle/rp2040/bus/bus.h"

#define PROBE           0U
#define CYCLES_PER_TURN 2U
#define CYCLES_OUTSIDE  2U /* of the counting loops */
#define CYCLES_OF_DOUBT 3U

enum { AT_SELECT = 0, AT_CLOCK = 3, AT_HIGH = 6, AT_LOW = 8, AT_COUNTED = 10, AT_END = 14 };

static struct {
    uint32_t clock; /* masks of GPIOs */
    uint32_t select;
} probe;

void probe_set_up(uint32_t clock, uint32_t select, uint32_t data)
{
    const uint32_t program[] = {
        [AT_SELECT] = WAIT(1, select),
        WAIT(0, select),
        IN(PINS, 32), /* the clock at rest */
        [AT_CLOCK] = MOV_ONES(X),
        WAIT(0, clock),
        WAIT(1, clock),
        [AT_HIGH] = JMP(X_DOWN, AT_HIGH + 1),
        JMP(PIN_HIGH, AT_HIGH),
        [AT_LOW] = JMP(PIN_HIGH, AT_COUNTED),
        JMP(X_DOWN, AT_LOW),
        [AT_COUNTED] = IN(X, 32),
        WAIT(0, data),
        WAIT(1, data) | DELAY(3),
        IN(PINS, 32), /* the clock just after the data has changed */
        [AT_END] = WAIT_FOR_EVER,
    };
    probe.clock = BIT(clock);
    probe.select = BIT(select);
    pio_load(PIO1, program, AT_END + 1);
    pio_set_up(PIO1, PROBE, EXEC_WRAP(AT_END, AT_END) | EXEC_JUMP_PIN(clock), SHIFT_AUTOPUSH(32),
               0);
}

static uint32_t collect(uint32_t words[3])
{
    uint32_t n = 0;
    while (n < 3 && !pio_rx_is_empty(PIO1, PROBE)) {
        words[n++] = REG(PIO_RXF(PIO1, PROBE));
    }
    return n;
}

static void report_period(struct dongle *dongle, uint32_t counted_down)
{
    const uint32_t cycles = ~counted_down * CYCLES_PER_TURN + CYCLES_OUTSIDE;
    dongle_saw_clock(dongle, cycles * NS_PER_CYCLE, CYCLES_OF_DOUBT * NS_PER_CYCLE);
}

void probe_spi(struct dongle *dongle)
{
    uint32_t words[3];
    probe_stop();
    const uint32_t n = collect(words);
    pio_start_at(PIO1, PROBE, AT_SELECT);
    if (n == 3 && (words[2] & probe.select) == 0) {
        const bool rests_high = (words[0] & probe.clock) != 0;
        const bool shifts_on_rise = (words[2] & probe.clock) != 0;
        report_period(dongle, words[1]);
        dongle_saw_spi_mode(dongle, 2U * rests_high + (rests_high != shifts_on_rise));
    }
}

void probe_report_i2c(struct dongle *dongle)
{
    uint32_t words[3];
    probe_stop();
    if (collect(words) != 0) {
        report_period(dongle, words[0]);
    }
}

void probe_start_i2c(void)
{
    pio_start_at(PIO1, PROBE, AT_CLOCK);
}

void probe_stop(void)
{
    pio_stop(PIO1, PROBE);
}
