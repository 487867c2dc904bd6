/* What SPI and I2C share. */
#include "internal.h"

bool stm32_reaches_afe(enum wire_kind kind, unsigned number)
{
    const bool reaches = wire_leads_to_afe(kind, number);
    if (!reaches && number == 0) {
        stm32_fail("wires[] names the AFE's bus, so each SPI and I2C handle needs its Instance");
    }
    return reaches;
}

HAL_StatusTypeDef stm32_refuse_bus(const char *bus, bool lacks_set_up)
{
    static bool warned;
    if (lacks_set_up && !warned) {
        warned = true;
        stm32_warn("an %s transfer was refused: it came before HAL_%s_Init, or after HAL_%s_DeInit",
                   bus, bus, bus);
    }
    packsim_delay_us(1);
    return HAL_BUSY;
}

/* The timeout counts whole ticks, so at best a call has one more than it asks for. */
size_t stm32_words_in_time(const char *bus, size_t len, uint32_t bits, uint32_t clock_hz,
                           uint32_t timeout_ms)
{
    static bool warned;
    const uint64_t n_fit = 1 + ((uint64_t)timeout_ms + 1) * clock_hz / (bits * 1000);
    if (clock_hz == 0 || len <= n_fit) {
        return len;
    }
    if (!warned) {
        warned = true;
        stm32_warn("an %s transfer of length %zu was cut to %zu by its timeout of %u ms", bus, len,
                   (size_t)n_fit, (unsigned)timeout_ms);
    }
    return (size_t)n_fit;
}

void stm32_clock_bits(uint32_t bits, uint32_t clock_hz)
{
    packsim_delay_us((bits * STM32_US_PER_S + clock_hz - 1) / clock_hz);
}
