// Arduino's SPI, on the AFE's bus.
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
    constexpr SPISettings(uint32_t clock = 4000000, uint8_t order = MSBFIRST,
                          uint8_t data_mode = SPI_MODE0)
        : clock_hz(clock), bit_order(order), mode(data_mode)
    {
    }
    uint32_t clock_hz;
    uint8_t bit_order;
    uint8_t mode; // only checked against WIRE_SPI_MODE
};

class SPIClass
{
  public:
    // Some cores take the numbers of SCK, MISO, MOSI and SS.
    void begin(int = -1, int = -1, int = -1, int = -1)
    {
        has_begun = true;
    }
    void end()
    {
        has_begun = false;
    }
    void setSCLK(uint32_t)
    {
    }
    void setMISO(uint32_t)
    {
    }
    void setMOSI(uint32_t)
    {
    }
    void beginTransaction(SPISettings settings)
    {
        setBitOrder(settings.bit_order);
        setDataMode(settings.mode);
        packsim_spi_set_clock(settings.clock_hz);
    }
    void endTransaction()
    {
    }
    void setClockDivider(uint8_t divider)
    {
        packsim_spi_set_clock(static_cast<uint32_t>(F_CPU / divider));
    }
    void setDataMode(uint8_t data_mode)
    {
        mode = data_mode;
    }
    void setBitOrder(uint8_t order)
    {
        lowest_first = order == LSBFIRST;
    }

    uint8_t transfer(uint8_t data);
    uint16_t transfer16(uint16_t data);
    void transfer(void *buffer, size_t len);

  private:
    uint8_t in_order(uint8_t data) const;

    bool has_begun = false;
    bool lowest_first = false;
    uint8_t mode = SPI_MODE0;
};

extern SPIClass SPI;

#endif
