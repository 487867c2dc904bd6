/* The I2C target. BITS clocks as many bits as it is asked for and then holds SCL low, so the
 * service can take its time. Only a START cannot be stretched, and has a handler of its own. */
#include <string.h>

#include "hil/dongle/rp2040/bus/bus.h"

enum { BITS, CONDITIONS };
enum { FLAG_START, FLAG_STOP };
enum {
    AT_START = 0,
    AT_REQUEST = 1,
    AT_BIT = 3,
    AT_SET_UP_TIME = 5,
    AT_FALL = 11,
    AT_RISE = 18,
    PROGRAM_SIZE = 25,
};

/* Open drain: the outputs stay at 0, and their directions switch. */
#define HOLD_SCL SIDE(1U)
#define FREE_SCL SIDE(0U)

enum reply { NO_REPLY, ACK_AND_LISTEN, ACK_AND_SEND, SEND, LET_GO };

static struct {
    volatile bool address_is_next;
    volatile bool stopped;
    struct dongle *dongle;
    bool reading;
    enum reply reply; /* owed to the byte that holds SCL */
} i2c;

static void load_program(uint32_t sda, uint32_t scl)
{
    const uint32_t program[PROGRAM_SIZE] = {
        [AT_START] = WAIT(0, scl),
        [AT_REQUEST] = PULL | HOLD_SCL,
        OUT(X, 4),
        [AT_BIT] = OUT(PINDIRS, 1),
        SET(Y, 3),
        [AT_SET_UP_TIME] = JMP(Y_DOWN, AT_SET_UP_TIME) | DELAY(7), /* 250 ns */
        WAIT(1, scl) | FREE_SCL,
        IN(PINS, 1),
        WAIT(0, scl) | DELAY(7),
        JMP(X_DOWN, AT_BIT) | DELAY(7),
        PUSH | HOLD_SCL,

        /* SCL must be high twice, 200 ns apart: it may be just falling, or about to rise. */
        [AT_FALL] = WAIT(0, sda),
        JMP(PIN_HIGH, AT_FALL + 3),
        JMP(ALWAYS, AT_RISE),
        JMP(ALWAYS, AT_FALL + 4) | DELAY(24),
        JMP(PIN_HIGH, AT_FALL + 6),
        JMP(ALWAYS, AT_RISE),
        RAISE(FLAG_START),
        [AT_RISE] = WAIT(1, sda),
        JMP(PIN_HIGH, AT_RISE + 3),
        JMP(ALWAYS, AT_FALL),
        JMP(ALWAYS, AT_RISE + 4) | DELAY(24),
        JMP(PIN_HIGH, AT_RISE + 6),
        JMP(ALWAYS, AT_FALL),
        RAISE(FLAG_STOP),
    };
    pio_load(PIO0, program, PROGRAM_SIZE);
}

/* SDA is pulled low for each 1 among the n lowest bits of low, highest first. */
ALWAYS_INLINE void clock_bits(uint32_t n, uint32_t low)
{
    REG(PIO_TXF(PIO0, BITS)) = (n - 1) << 28 | low << (28 - n);
}

static void on_condition(void)
{
    const uint32_t flags = REG(PIO_FLAGS(PIO0)) & 3;
    REG(PIO_FLAGS(PIO0)) = flags;
    if ((flags & BIT(FLAG_START)) != 0) {
        pio_start_at(PIO0, BITS, AT_START);
        clock_bits(8, 0);
        probe_start_i2c();
        i2c.address_is_next = true;
    } else if (flags != 0) {
        pio_stop(PIO0, BITS);
        probe_stop();
    }
    if ((flags & BIT(FLAG_STOP)) != 0) {
        i2c.stopped = true;
        wake_service();
    }
}

static void on_byte(void)
{
    REG(PIO_INTE(PIO0, 1)) = 0;
    wake_service();
}

static enum reply judge(uint8_t bits, int64_t now_ns)
{
    if (i2c.address_is_next) {
        i2c.address_is_next = false;
        i2c.reading = (bits & 1) != 0;
        probe_report_i2c(i2c.dongle);
        const bool acknowledged = dongle_i2c_start(i2c.dongle, bits, now_ns);
        return !acknowledged ? LET_GO : i2c.reading ? ACK_AND_SEND : ACK_AND_LISTEN;
    }
    if (i2c.reading) {
        return (bits & 1) != 0 ? LET_GO : SEND; /* the host's acknowledgement */
    }
    return dongle_i2c_write(i2c.dongle, bits, now_ns) ? ACK_AND_LISTEN : LET_GO;
}

static void give(enum reply reply, int64_t now_ns)
{
    if (reply == LET_GO) {
        pio_stop(PIO0, BITS);
        REG(PIO_INSTR(PIO0, BITS)) = MOV(Y, Y) | FREE_SCL;
    } else if (reply == ACK_AND_LISTEN) {
        clock_bits(9, BIT(8));
    } else {
        const uint32_t low = (dongle_i2c_read(i2c.dongle, now_ns) ^ 0xFFU) << 1;
        clock_bits(reply == SEND ? 9 : 10, reply == SEND ? low : BIT(9) | low);
    }
}

/* A STOP that waits beside a byte came first, since a byte holds the bus. */
static bool serve(const struct instant *now)
{
    const bool has_byte = !pio_rx_is_empty(PIO0, BITS);
    if (i2c.stopped) {
        i2c.stopped = false;
        dongle_i2c_stop(i2c.dongle, now->ns);
        return true;
    }
    if (has_byte) {
        i2c.reply = judge((uint8_t)REG(PIO_RXF(PIO0, BITS)), now->ns);
    }
    if (i2c.reply == NO_REPLY || now->ns < dongle_i2c_stretch_until_ns(i2c.dongle)) {
        return has_byte;
    }
    give(i2c.reply, now->ns);
    i2c.reply = NO_REPLY;
    return true;
}

static uint32_t oldest_us(uint32_t now_us)
{
    return now_us;
}

static int64_t rest(void)
{
    REG(PIO_INTE(PIO0, 1)) = PIO_INT_RX(BITS);
    return i2c.reply != NO_REPLY ? dongle_i2c_stretch_until_ns(i2c.dongle) : AFE_NEVER;
}

static void start(struct dongle *dongle, const struct bus_lines *lines)
{
    const uint32_t sda = lines->gpio[LINK_PIN_I2C_SDA];
    const uint32_t scl = lines->gpio[LINK_PIN_I2C_SCL];
    memset(&i2c, 0, sizeof i2c);
    i2c.dongle = dongle;
    gpio_set_up(sda, GPIO_PIO0, PAD_PULLED_UP);
    gpio_set_up(scl, GPIO_PIO0, PAD_PULLED_UP);
    load_program(sda, scl);
    pio_set_up(PIO0, BITS, EXEC_SIDE_DIRS | EXEC_WRAP(AT_REQUEST, AT_FALL - 1), 0,
               PINS_OUT(sda) | PINS_IN(sda) | PINS_SIDE(scl));
    pio_set_up(PIO0, CONDITIONS, EXEC_WRAP(AT_FALL, PROGRAM_SIZE - 1) | EXEC_JUMP_PIN(scl), 0, 0);
    probe_set_up(scl, sda, sda);
    pio_start_at(PIO0, CONDITIONS, AT_RISE);
    REG(PIO_INTE(PIO0, 0)) = PIO_INT_FLAG(FLAG_START) | PIO_INT_FLAG(FLAG_STOP);
    irq_attach(IRQ_PIO0_1, on_byte, PRIORITY_BYTES);
    irq_attach(IRQ_PIO0_0, on_condition, PRIORITY_FRAMING);
}

const struct bus_target i2c_target = {start, oldest_us, serve, rest};
