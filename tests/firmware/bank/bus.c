/* The linker sends the firmware's calls here (bank.mk), and those for other ports on to the rig. */
#include "tests/firmware/bank/bus.h"

#include <string.h>

#define REPLY_US 60000

struct bus bus;

#define DEMANDS "inverter.charge_current=100\ninverter.discharge_current=120\nbank.baud=19200\n"
const char v2_bank[] = DEMANDS "host.protocol=seplos-v2\nbank.protocol=seplos-v2\nbank.packs=20\n"
                               "bank.dip=8\nbank.chain=1\nbank.button=master\n";
const char v3_bank[] = DEMANDS "host.protocol=seplos-v3\nbank.protocol=seplos-v3\nbank.packs=16\n"
                               "bank.chain=1\nbank.automatic=1\nbank.button=any\n";

size_t rig_read(enum hal_uart uart, uint8_t *bytes,
                size_t capacity) __asm__("__real_hal_uart_read");
size_t bus_read(enum hal_uart uart, uint8_t *bytes,
                size_t capacity) __asm__("__wrap_hal_uart_read");
size_t rig_write(enum hal_uart uart, const uint8_t *bytes,
                 size_t len) __asm__("__real_hal_uart_write");
size_t bus_write(enum hal_uart uart, const uint8_t *bytes,
                 size_t len) __asm__("__wrap_hal_uart_write");
uint8_t bus_dip(void) __asm__("__wrap_hal_dip_read");
uint32_t bus_links(void) __asm__("__wrap_hal_links_read");
void bus_chain(bool on) __asm__("__wrap_hal_chain_write");

size_t bus_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    if (uart != HAL_UART_PACK_BUS) {
        return rig_read(uart, bytes, capacity);
    }
    const size_t n_come = rig.now_us >= bus.coming_us ? bus.coming.len : 0;
    const size_t len = n_come < capacity ? n_come : capacity;
    memcpy(bytes, bus.coming.at, len);
    bus.coming.len -= len;
    memmove(bus.coming.at, bus.coming.at + len, bus.coming.len);
    return len;
}

size_t bus_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    if (uart != HAL_UART_PACK_BUS) {
        return rig_write(uart, bytes, len);
    }
    const size_t used = strlen(bus.sent);
    if (used + 2 * len + 2 < sizeof bus.sent) {
        stpcpy(stpcpy(bus.sent + used, hex(bytes, len)), "\n");
    }
    for (int i = 0; i < COUNT_OF(bus.scripts); i++) {
        const struct script *script = &bus.scripts[i];
        if (script->request.len == len && memcmp(script->request.at, bytes, len) == 0) {
            bus.coming = script->reply;
            bus.coming_us = rig.now_us + REPLY_US;
        }
    }
    return len;
}

uint8_t bus_dip(void)
{
    return bus.dip;
}

uint32_t bus_links(void)
{
    return bus.links;
}

void bus_chain(bool on)
{
    bus.chain_out = on;
}

void bus_power_on(const char *lines)
{
    rig_power_on(lines);
    state_clear(&rig.bms.state, GROUP_HOLD, 0);
    rig.bms.state.precharging = false;
    rig.bms.inverter.measured = true;
}

void bus_run_ms(int duration_ms)
{
    for (int tick = 0; tick < duration_ms / 10; tick++) {
        rig_run_ms(10);
        bank_tick(&rig.bms);
        if (rig.bms.state.now_ms % 1000 < 10) {
            bank_second(&rig.bms);
        }
    }
}

const char *bus_tell(struct bytes frame)
{
    bus.sent[0] = '\0';
    bus.coming = frame;
    bus_run_ms(100);
    return bus.sent;
}

int bus_count(struct bytes frame)
{
    const char *line = test_format("%s\n", hex(frame.at, frame.len));
    int count = 0;
    for (const char *at = strstr(bus.sent, line); at != NULL; at = strstr(at + 1, line)) {
        count++;
    }
    return count;
}

struct summary bus_summary(void)
{
    struct summary summary;
    ck_assert(inverter_source(&rig.bms, &summary));
    return summary;
}

void bus_v2_slave(int address, int current_a, int soc_percent, const char *flags)
{
    bus.scripts[address] = (struct script){
        ascii_frame(address, 0x5A, ""),
        ascii_frame(address, 0x5A,
                    test_format("0001 0CE4 0CE4 0BA5 0BA5 %04X 14A0 %04X 6D60 %04X 14A0 %s",
                                (uint16_t)(100 * current_a), 280 * soc_percent, 10 * soc_percent,
                                flags)),
    };
}

void bus_silence(int address)
{
    bus.scripts[address].reply.len = 0;
}
