#include "SPI.h"

SPIClass SPI;

uint8_t SPIClass::in_order(uint8_t data) const
{
    unsigned mirrored = 0;
    for (unsigned i = 0; i < 8; i++) {
        mirrored = mirrored << 1 | (data >> i & 1U);
    }
    return lowest_first ? static_cast<uint8_t>(mirrored) : data;
}

uint8_t SPIClass::transfer(uint8_t data)
{
    if (!has_begun && wire_is_strict()) {
        packsim_fail("SPI is used before SPI.begin(), or after SPI.end()");
    }
    wire_require_spi_mode(mode);
    return in_order(packsim_spi_exchange(in_order(data)));
}

uint16_t SPIClass::transfer16(uint16_t data)
{
    const uint8_t first = transfer(lowest_first ? lowByte(data) : highByte(data));
    const uint8_t second = transfer(lowest_first ? highByte(data) : lowByte(data));
    return lowest_first ? makeWord(second, first) : makeWord(first, second);
}

void SPIClass::transfer(void *buffer, size_t len)
{
    uint8_t *bytes = static_cast<uint8_t *>(buffer);
    for (size_t i = 0; i < len; i++) {
        bytes[i] = transfer(bytes[i]);
    }
}
