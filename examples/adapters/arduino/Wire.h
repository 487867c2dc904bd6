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
    void begin(int, int)
    {
    }
    void begin()
    {
    }
    void end()
    {
    }
    void setClock(uint32_t clock_hz);

    void beginTransmission(int address);
    size_t write(uint8_t data);
    size_t write(const uint8_t *data, size_t len);
    // 0, or 2 at any NACK. Without a STOP the bytes wait for requestFrom(), which reports the NACK.
    uint8_t endTransmission(bool stop = true);

    // The number of bytes read: 0 at a NACK. It always ends with a STOP.
    uint8_t requestFrom(int address, size_t len, bool stop = true);
    int available() const;
    int peek() const;
    int read();
    // It does not wait for more than have come.
    size_t readBytes(void *buffer, size_t len);

  private:
    bool send();

    uint8_t tx_address = 0;
    uint8_t tx[BUFFER_LENGTH] = {};
    size_t tx_len = 0;
    bool tx_waits = false;
    uint8_t rx[BUFFER_LENGTH] = {};
    size_t rx_len = 0;
    size_t rx_next = 0;
};

extern TwoWire Wire;

#endif
