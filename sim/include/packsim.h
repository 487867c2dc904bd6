/* The board that packsim offers to firmware compiled for the host.
 *
 * Build the firmware as a shared object (cc -shared -fPIC -Wl,-Bsymbolic) and name its entry point
 * once with PACKSIM_FIRMWARE. The simulator supplies every function below when it loads the object.
 *
 * Time is virtual. It moves only inside these calls, and each costs at least a microsecond unless
 * it says otherwise, so a loop that polls a clock or a pin ends. Buffers are borrowed for the call.
 * A reset loads the object again: globals start afresh, output pins go low, timers, handlers and
 * threads are gone, and flash keeps its contents.
 * An argument outside its stated range fails the scenario and is named in the report. */
#ifndef PACKSIM_H
#define PACKSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* packsim loads objects of its own version and of every earlier one. */
#define PACKSIM_INTERFACE_VERSION 2U

struct packsim_firmware {
    uint32_t interface_version;
    void (*entry)(void); /* runs from reset and must not return */
};

extern __attribute__((visibility("default"))) const struct packsim_firmware packsim_firmware;

#define PACKSIM_FIRMWARE(entry)                                                                    \
    const struct packsim_firmware packsim_firmware = {PACKSIM_INTERFACE_VERSION, entry}

/* Clocks. Both start at the scenario's initial uptime, restart from 0 at a reset and run on in
 * sleep. They wrap after 49.7 days and 71.6 minutes, so compare by subtraction only. */
uint32_t packsim_millis(void);
uint32_t packsim_micros(void);
/* The same clock in full. It does not wrap. */
uint64_t packsim_uptime_us(void);
/* Busy waits. Handlers and more urgent threads run meanwhile, and their time counts. */
void packsim_delay_ms(uint32_t duration_ms);
void packsim_delay_us(uint32_t duration_us);

/* A seconds counter that runs through resets and sleep. A loss of power sets it to 0. */
uint32_t packsim_rtc_read(void);
void packsim_rtc_write(uint32_t seconds);

/* SPI to the AFE, in its mode. The clock is 1 MHz after reset and may be 1 kHz to 50 MHz. */
void packsim_spi_set_clock(uint32_t clock_hz);
/* One chip-select frame of 1 to PACKSIM_SPI_MAX_FRAME bytes. rx may be tx, or NULL. */
#define PACKSIM_SPI_MAX_FRAME 256U
void packsim_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len);
/* The same bus a byte at a time, for drivers that work chip select themselves. A frame may then
 * have any length, 0 included. With the AFE not selected, a byte goes unheard and reads 0xFF. */
void packsim_spi_select(bool selected);
uint8_t packsim_spi_exchange(uint8_t byte);

/* I2C to the AFE. The clock is 100 kHz after reset and may be 1 kHz to 1 MHz. */
void packsim_i2c_set_clock(uint32_t clock_hz);
/* One transaction from START to STOP with an address of 1 to 0x7F: writes tx, then reads rx after a
 * repeated START. Either length may be 0, and each at most PACKSIM_I2C_MAX_BYTES. It waits while
 * the chip stretches the clock. False at a NACK, which ends it and leaves rx as it was. */
#define PACKSIM_I2C_MAX_BYTES 256U
bool packsim_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx,
                          size_t rx_len);

/* The AFE's bus on bare pins, for drivers that make each edge themselves. Unlike enum packsim_pin,
 * these carry electrical levels. After a reset SCK and MOSI are low and the others high.
 * SCL and SDA are open drain: writing true releases the line, and reading gives its level, which is
 * low while the chip acknowledges, sends a 0 or stretches the clock. MISO cannot be written.
 * PACKSIM_BUS_CS is the line of packsim_spi_select, so either may frame bits or whole bytes. */
enum packsim_bus_pin {
    PACKSIM_BUS_CS = 0,
    PACKSIM_BUS_SCK = 1,
    PACKSIM_BUS_MOSI = 2,
    PACKSIM_BUS_MISO = 3,
    PACKSIM_BUS_SCL = 4,
    PACKSIM_BUS_SDA = 5,
};
void packsim_bus_pin_write(enum packsim_bus_pin pin, bool high);
bool packsim_bus_pin_read(enum packsim_bus_pin pin);
/* States what each of these two calls costs, from 10 ns to 1 ms. Until then each costs 1 us, and
 * where no other call comes between two clock edges, the delay there is taken to be a loop that
 * counts cycles and to be long enough for the chip. */
void packsim_bus_pin_set_time(uint32_t call_ns);

/* What a board measures by itself where its AFE cannot. The shunt is read through an amplifier with
 * the board's stated accuracy; charge is positive. The terminals are read in steps of 10 mV. */
#define PACKSIM_SHUNT_RANGE_UV 250000
int32_t packsim_shunt_read_uv(void);
int32_t packsim_terminal_read_mv(void);

/* A comparator on the shunt. Once a discharge has been above the threshold for the delay, it holds
 * the discharge FET off and sets PACKSIM_PIN_SHORT, until the next call or a reset. A threshold of
 * 0 switches it off, as a reset does. */
#define PACKSIM_COMPARATOR_MAX_UV 1000000U
#define PACKSIM_COMPARATOR_MAX_US 65535U
void packsim_comparator_set(uint32_t threshold_uv, uint32_t delay_us);

/* Pins carry their logical state: true is on, lit, pressed or closed. */
enum packsim_pin {
    /* Outputs. The board file's wiring says which other drivers a gate needs as well. */
    PACKSIM_PIN_CHARGE = 0,
    PACKSIM_PIN_DISCHARGE = 1,
    PACKSIM_PIN_PRECHARGE = 2,
    PACKSIM_PIN_LIMITER = 3,
    PACKSIM_PIN_HEATER = 4,
    PACKSIM_PIN_TRIP = 5,
    PACKSIM_PIN_BUZZER = 6,
    PACKSIM_PIN_DRY1 = 7,
    PACKSIM_PIN_DRY2 = 8,
    PACKSIM_PIN_LED_RUN = 9,
    PACKSIM_PIN_LED_ALARM = 10,
    PACKSIM_PIN_LED_SOC1 = 11,
    PACKSIM_PIN_LED_SOC2 = 12,
    PACKSIM_PIN_LED_SOC3 = 13,
    PACKSIM_PIN_LED_SOC4 = 14,
    PACKSIM_PIN_AFE_RESET = 15,       /* the AFE's reset input (RST_SHUT or SHIP) */
    PACKSIM_PIN_ACTIVE_BALANCER = 16, /* runs a module that moves charge between cells */
    PACKSIM_PIN_AFE_PROGRAM = 17,     /* puts 8 V on an SH367309's VPRO */
    PACKSIM_PIN_AFE_CONTROL = 18,     /* takes an SH367309's CTL low, or an LTC681x's DTEN high */
    PACKSIM_PIN_CHAIN_OUT = 19,       /* drives PACKSIM_PIN_CHAIN_IN of the next pack of a bank */
    /* Inputs. */
    PACKSIM_PIN_AFE_ALERT = 64,
    PACKSIM_PIN_BUTTON = 65,
    PACKSIM_PIN_SWITCH = 66,  /* the external on/off switch */
    PACKSIM_PIN_CHARGER = 67, /* the terminal stands 0.5 V or more above the pack */
    PACKSIM_PIN_AEROSOL = 68, /* the contact of an aerosol extinguisher */
    PACKSIM_PIN_SHORT = 69,   /* the comparator has tripped */
    /* The link cables of a bank run from each pack to the next. A pack alone reads these as off. */
    PACKSIM_PIN_CHAIN_IN = 70,   /* PACKSIM_PIN_CHAIN_OUT of the pack before */
    PACKSIM_PIN_UPSTREAM = 71,   /* a cable comes from a pack before this one, powered or not */
    PACKSIM_PIN_DOWNSTREAM = 72, /* a cable goes on to a pack after it */
};

void packsim_pin_write(enum packsim_pin pin, bool on);
/* An output reads back what was last written. */
bool packsim_pin_read(enum packsim_pin pin);

/* The address (DIP) switches: bit 0 is switch 1. A pack alone reads 0. */
uint8_t packsim_address_read(void);

/* A strip of 16 lights, each green and red. Bit 0 is the lowest. A reset darkens it. */
void packsim_strip_write(uint16_t green, uint16_t red);

/* A 12-bit ratiometric ADC. An NTC wired to a channel sits between it and ground, under a pull-up:
 * counts = 4095 * R / (R + PACKSIM_ADC_PULL_UP_OHM). A channel with nothing on it reads 4095. */
#define PACKSIM_ADC_CHANNELS    8U
#define PACKSIM_ADC_FULL_SCALE  4095U
#define PACKSIM_ADC_PULL_UP_OHM 10000U
uint16_t packsim_adc_read(uint32_t channel);

/* Serial ports, 8N1, at 300 to 1,000,000 baud. Each direction has a queue of PACKSIM_UART_QUEUE
 * bytes that moves at the baud rate while the firmware does other things. Neither call blocks, and
 * both return the number of bytes taken. Bytes that reach a closed port or a full queue are lost.
 * Opening a port again empties its queues. At the wrong baud rate, each byte arrives as 0.
 * In a bank the pack bus is one half-duplex line: every other pack hears a byte, a pack hears
 * nothing while it sends, and bytes that overlap arrive garbled. */
enum packsim_uart { PACKSIM_UART_HOST = 0, PACKSIM_UART_INVERTER = 1, PACKSIM_UART_PACK_BUS = 2 };
#define PACKSIM_UART_QUEUE 512U
void packsim_uart_open(enum packsim_uart uart, uint32_t baud);
size_t packsim_uart_write(enum packsim_uart uart, const uint8_t *bytes, size_t len);
size_t packsim_uart_read(enum packsim_uart uart, uint8_t *bytes, size_t capacity);

/* Classic CAN at 10 kbit/s to 1 Mbit/s, with three transmit mailboxes. Up to 32 received frames
 * wait, and one more replaces the oldest. There is no acknowledgement or bus-off: a frame leaves
 * its mailbox after its time on the wire, even if the wire is cut or the bit rate is wrong. */
struct packsim_can_frame {
    uint32_t id;
    bool extended; /* a 29-bit id */
    uint8_t len;   /* 0 to 8 */
    uint8_t data[8];
};
void packsim_can_open(uint32_t bit_rate);
/* False if the port is closed or every mailbox is busy. */
bool packsim_can_send(const struct packsim_can_frame *frame);
/* False if no frame is waiting. */
bool packsim_can_receive(struct packsim_can_frame *frame);

/* Non-volatile memory behaves as NOR flash: erasing sets a sector to 0xFF and writing only clears
 * bits. Both block, at 20 ms a sector and 10 us a byte; a reset meanwhile leaves them part done. */
#define PACKSIM_FLASH_SECTOR 2048U
#define PACKSIM_FLASH_SIZE   (128U * PACKSIM_FLASH_SECTOR)
void packsim_flash_read(uint32_t offset, void *bytes, size_t len);
void packsim_flash_write(uint32_t offset, const void *bytes, size_t len);
void packsim_flash_erase(uint32_t sector_offset);

/* What a production line would program: the board file's figures as "name=value\n" lines that end
 * with a NUL. Names are those of spec.* without the prefix. Values are plain decimals in V, A, Ah,
 * W, Ohm, F, H, C, K, s and %, 1 or 0 for a switch, or a word. The text is read-only and stays
 * valid. It is empty unless the board file sets "factory_page". */
const char *packsim_factory_page(void);

/* Once started, the watchdog resets the MCU unless it is fed in time. It pauses in sleep. */
void packsim_watchdog_start(uint32_t timeout_ms);
void packsim_watchdog_feed(void);

enum packsim_reset_cause {
    PACKSIM_RESET_POWER_ON = 0,
    PACKSIM_RESET_PIN = 1,
    PACKSIM_RESET_WATCHDOG = 2,
    PACKSIM_RESET_SOFTWARE = 3,
};
enum packsim_reset_cause packsim_reset_cause(void);
__attribute__((noreturn)) void packsim_reset(void);

enum packsim_wake {
    PACKSIM_WAKE_BUTTON = 1 << 0,    /* while pressed */
    PACKSIM_WAKE_SWITCH = 1 << 1,    /* on a change */
    PACKSIM_WAKE_CHARGER = 1 << 2,   /* while present */
    PACKSIM_WAKE_AFE_ALERT = 1 << 3, /* while asserted */
    PACKSIM_WAKE_UART = 1 << 4,      /* while an open port holds a received byte */
    PACKSIM_WAKE_CAN = 1 << 5,       /* while a frame is waiting */
    PACKSIM_WAKE_PACK_BUS = 1 << 6,  /* as PACKSIM_WAKE_UART, for the pack bus alone */
    PACKSIM_WAKE_CHAIN = 1 << 7,     /* on a change of PACKSIM_PIN_CHAIN_IN */
    PACKSIM_WAKE_INTERRUPT = 1 << 8, /* while a pin, UART or CAN interrupt is pending */
    PACKSIM_WAKE_TIMER = 1 << 9,     /* while a timer's interrupt is pending */
};
/* Stops the MCU until one of the packsim_wake bits in sources applies, or for timeout_ms (0 is no
 * limit). Returns the sources that applied, or 0 for the timeout. Pins keep their states; the board
 * draws its sleep current and board.awake is off. No handler or thread runs in sleep: what became
 * pending runs before the call returns, unless interrupts are masked. */
uint32_t packsim_sleep(uint32_t sources, uint32_t timeout_ms);

/* Adds a line to the scenario's timeline. It costs no virtual time beyond the call's own. */
void packsim_log(const char *line);
/* The same for a line that a failing case shows however old it is. */
void packsim_warn(const char *line);
/* Fails the scenario with this reason. It suits an assertion's handler. */
__attribute__((noreturn)) void packsim_fail(const char *reason);

/* Interrupts. Code takes no time, so a handler runs only inside a call to this header: a loop that
 * waits for a handler's flag must make one, such as packsim_interrupt_wait. Entering a handler
 * costs 1 us. Handlers do not nest. Of several that are pending, pins go first, then the UARTs, CAN
 * and the timers, each in order of number. A source is pending once, however often it has fired.
 * Handlers run during a bus transfer, and wait while flash is written or erased. A handler or
 * thread that starts a frame on the AFE's bus inside another's frame fails the scenario. */
typedef void (*packsim_handler)(void *context);

/* Up to PACKSIM_TIMERS may be created. A new timer is stopped. */
#define PACKSIM_TIMERS 32U
uint32_t packsim_timer_create(packsim_handler handler, void *context);
/* It fires delay_us after the call began, then every period_us without drift; a period of 0 fires
 * once. Both calls drop an interrupt of this timer that is still pending. */
void packsim_timer_start(uint32_t timer, uint32_t delay_us, uint32_t period_us);
void packsim_timer_stop(uint32_t timer);

/* Each source has one handler. NULL detaches it, and drops what was pending. */
enum packsim_edge { PACKSIM_EDGE_ON = 1, PACKSIM_EDGE_OFF = 2, PACKSIM_EDGE_BOTH = 3 };
/* For any input. Edges are those of the logical state, from this call on. */
void packsim_pin_attach(enum packsim_pin pin, enum packsim_edge edges, packsim_handler handler,
                        void *context);
/* Pending while a received byte or frame waits, so the handler must read it or detach itself. */
void packsim_uart_attach(enum packsim_uart uart, packsim_handler handler, void *context);
void packsim_can_attach(packsim_handler handler, void *context);

/* While masked, no handler runs and no other thread. Returns the state before, so that critical
 * sections nest: was = packsim_interrupts_mask(true); ...; packsim_interrupts_mask(was). */
bool packsim_interrupts_mask(bool masked);
/* As the WFI instruction, with the board awake and the watchdog running. Returns true once a
 * handler or another thread has run or, while masked, could run; false after timeout_us (0 is no
 * limit). */
bool packsim_interrupt_wait(uint32_t timeout_us);
/* These two cost no time, so nothing interrupts them. */
bool packsim_in_handler(void);
bool packsim_interrupts_masked(void);

/* Threads. The ready thread of the highest priority runs, and equals take turns in the order in
 * which they became ready. Like a handler, a thread preempts another only inside a call to this
 * header. Each call below takes effect first and costs its time afterwards. The entry point is
 * thread PACKSIM_MAIN_THREAD, named "main", of priority 0. */
#define PACKSIM_THREADS      64U /* at one time, main included */
#define PACKSIM_MAIN_THREAD  0U
#define PACKSIM_MAX_PRIORITY 255U
/* The thread is ready at once, and ends when entry returns; its number may then be used again. The
 * name is copied. stack_bytes is its stack on the target, or 0. Frames are larger on the host, so
 * only a thread that blocks with over four times that and 2 KiB in use fails as an overflow. */
uint32_t packsim_thread_create(const char *name, void (*entry)(void *context), void *context,
                               uint32_t priority, uint32_t stack_bytes);
/* Any thread but main. It does not return to a thread that deletes itself. */
void packsim_thread_delete(uint32_t thread);
void packsim_thread_set_priority(uint32_t thread, uint32_t priority);
/* A suspended thread does not run, though its block may end meanwhile. */
void packsim_thread_suspend(uint32_t thread, bool suspended);
/* In a handler, the thread that it interrupted, or main if none was running. It costs no time. */
uint32_t packsim_thread_self(void);
/* Goes behind the other ready threads of its priority. */
void packsim_thread_yield(void);

/* Blocks until packsim_thread_wake (true), or until packsim_uptime_us() reaches until_us (false).
 * The mask is lifted for the wait and put back after it. So mask, test your condition and block,
 * and no wake can be lost in between. Blocking in a handler or while threads are locked fails the
 * scenario, as does a deadlock: every thread blocked for ever, with no interrupt to come. Its
 * report quotes waits_for, such as "a queue", and leaves out a thread that gave NULL. */
#define PACKSIM_FOREVER UINT64_MAX
bool packsim_thread_block(const char *waits_for, uint64_t until_us);
/* It does nothing to a thread that is not blocked. After a handler's call, the switch follows the
 * handler's return. */
void packsim_thread_wake(uint32_t thread);

/* While locked, handlers run but no other thread does. Returns the state before. */
bool packsim_threads_lock(bool locked);
/* Whenever packsim_uptime_us() reaches a multiple of slice_us, the running thread yields. 0, as
 * after a reset, turns that off. */
void packsim_threads_set_slice(uint32_t slice_us);

#ifdef __cplusplus
}
#endif

#endif
