// Arduino's Wire as a controller, on the AFE's bus.
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

// As on an AVR. For a core with larger buffers, define it for every file.
#ifndef BUFFER_LENGTH
#define BUFFER_LENGTH 32
#endif

class TwoWire
{
  public:
    // Some cores take the numbers of SDA and SCL.
    bool begin(int = -1, int = -1)
    {
        has_begun = true;
        return true;
    }
    // This form is an ESP32's, whose buffers hold 128 bytes. A clock of 0 leaves it as it is.
    bool begin(int sda, int scl, uint32_t clock_hz);
    void end()
    {
        has_begun = false;
    }
    void setSDA(uint32_t)
    {
    }
    void setSCL(uint32_t)
    {
    }
    void setClock(uint32_t clock_hz);
    // As on an ESP32. It returns the size, or 0 for one that it cannot have.
    size_t setBufferSize(size_t len);

    void beginTransmission(int address);
    // What the buffer has no room for is lost, as on the target, and a warning says so.
    size_t write(uint8_t data);
    size_t write(const uint8_t *data, size_t len);
    // 0, or 2 at any NACK. Without a STOP the bytes wait for requestFrom(), which reports the NACK.
    uint8_t endTransmission(bool stop = true);

    // The number of bytes read: 0 at a NACK. It always ends with a STOP.
    uint8_t requestFrom(int address, size_t len, bool stop = true);
    // These take 1 us each, so that a loop which waits for a byte lets time pass.
    int available() const;
    int peek() const;
    int read();
    // It does not wait for more than have come.
    size_t readBytes(void *buffer, size_t len);

  private:
    bool transfer(uint8_t address, size_t write_len, size_t read_len);
    bool send();
    void warn_of_cut(const char *transfer, size_t len) const;

    bool has_begun = false;
    size_t capacity = min(BUFFER_LENGTH, PACKSIM_I2C_MAX_BYTES);
    bool capacity_is_chosen = BUFFER_LENGTH != 32;
    uint8_t tx_address = 0;
    uint8_t tx[PACKSIM_I2C_MAX_BYTES] = {};
    size_t tx_len = 0;
    size_t tx_lost = 0;
    bool tx_waits = false;
    uint8_t rx[PACKSIM_I2C_MAX_BYTES] = {};
    size_t rx_len = 0;
    size_t rx_next = 0;
};

extern TwoWire Wire;

#endif
