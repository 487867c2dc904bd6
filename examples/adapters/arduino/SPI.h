// Arduino's SPI, on the AFE's bus. The mode and the bit order are taken to be the chip's.
#ifndef SPI_h
#define SPI_h

#include "../wires.h"
#include "Arduino.h"

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3

// They divide an Uno's clock.
#define SPI_CLOCK_DIV2   2
#define SPI_CLOCK_DIV4   4
#define SPI_CLOCK_DIV8   8
#define SPI_CLOCK_DIV16  16
#define SPI_CLOCK_DIV32  32
#define SPI_CLOCK_DIV64  64
#define SPI_CLOCK_DIV128 128
#ifndef F_CPU
#define F_CPU 16000000U
#endif

struct SPISettings {
    constexpr SPISettings(uint32_t clock = 4000000, uint8_t = MSBFIRST, uint8_t = SPI_MODE0)
        : clock_hz(clock)
    {
    }
    uint32_t clock_hz;
};

class SPIClass
{
  public:
    // Some cores take the numbers of SCK, MISO, MOSI and SS.
    void begin(int = -1, int = -1, int = -1, int = -1)
    {
    }
    void end()
    {
    }
    void beginTransaction(SPISettings settings)
    {
        packsim_spi_set_clock(settings.clock_hz);
    }
    void endTransaction()
    {
    }
    void setClockDivider(uint8_t divider)
    {
        packsim_spi_set_clock(static_cast<uint32_t>(F_CPU / divider));
    }
    void setDataMode(uint8_t)
    {
    }
    void setBitOrder(uint8_t)
    {
    }

    uint8_t transfer(uint8_t data)
    {
        return packsim_spi_exchange(data);
    }
    uint16_t transfer16(uint16_t data)
    {
        const uint8_t high = transfer(highByte(data));
        return static_cast<uint16_t>(high << 8 | transfer(lowByte(data)));
    }
    void transfer(void *buffer, size_t len)
    {
        wire_spi_exchange(static_cast<uint8_t *>(buffer), static_cast<uint8_t *>(buffer), len);
    }
};

extern SPIClass SPI;

#endif
