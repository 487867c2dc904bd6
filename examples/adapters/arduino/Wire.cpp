#include "Wire.h"

#include <packsim.h>

TwoWire Wire;

void TwoWire::setClock(uint32_t clock_hz)
{
    packsim_i2c_set_clock(clock_hz);
}

bool TwoWire::send()
{
    tx_waits = false;
    return packsim_i2c_transfer(tx_address, tx, tx_len, nullptr, 0);
}

void TwoWire::beginTransmission(int address)
{
    if (tx_waits) {
        send();
    }
    tx_address = static_cast<uint8_t>(address);
    tx_len = 0;
}

size_t TwoWire::write(uint8_t data)
{
    return write(&data, 1);
}

size_t TwoWire::write(const uint8_t *data, size_t len)
{
    len = min(len, sizeof tx - tx_len);
    memcpy(tx + tx_len, data, len);
    tx_len += len;
    return len;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    tx_waits = !stop;
    return tx_waits || send() ? 0 : 2;
}

uint8_t TwoWire::requestFrom(int address, size_t len, bool)
{
    if (tx_waits && address != tx_address) {
        send();
    }
    len = min(len, sizeof rx);
    const bool acknowledged =
        packsim_i2c_transfer(static_cast<uint8_t>(address), tx, tx_waits ? tx_len : 0, rx, len);
    tx_waits = false;
    rx_len = acknowledged ? len : 0;
    rx_next = 0;
    return static_cast<uint8_t>(rx_len);
}

int TwoWire::available() const
{
    return static_cast<int>(rx_len - rx_next);
}

int TwoWire::peek() const
{
    return available() > 0 ? rx[rx_next] : -1;
}

int TwoWire::read()
{
    return available() > 0 ? rx[rx_next++] : -1;
}

size_t TwoWire::readBytes(void *buffer, size_t len)
{
    len = min(len, rx_len - rx_next);
    memcpy(buffer, rx + rx_next, len);
    rx_next += len;
    return len;
}
