#include "Wire.h"

#define ESP32_BUFFER_LENGTH 128

TwoWire Wire;

bool TwoWire::begin(int, int, uint32_t clock_hz)
{
    if (!capacity_is_chosen) {
        capacity = ESP32_BUFFER_LENGTH;
    }
    if (clock_hz != 0) {
        setClock(clock_hz);
    }
    return begin();
}

size_t TwoWire::setBufferSize(size_t len)
{
    if (len < 32 || len > sizeof tx) {
        return 0;
    }
    capacity_is_chosen = true;
    capacity = len;
    tx_len = min(tx_len, len);
    return len;
}

void TwoWire::warn_of_cut(const char *transfer, size_t len) const
{
    char line[160];
    snprintf(line, sizeof line,
             "Wire cut a %s of %zu bytes to the %zu of its buffer; split it, or build with "
             "-DBUFFER_LENGTH=N if your core's is larger",
             transfer, len, capacity);
    packsim_warn(line);
}

void TwoWire::setClock(uint32_t clock_hz)
{
    packsim_i2c_set_clock(clock_hz);
}

bool TwoWire::transfer(uint8_t address, size_t write_len, size_t read_len)
{
    if (!has_begun && wire_is_strict()) {
        packsim_fail("Wire is used before Wire.begin(), or after Wire.end()");
    }
    return packsim_i2c_transfer(address, tx, write_len, rx, read_len);
}

bool TwoWire::send()
{
    tx_waits = false;
    return transfer(tx_address, tx_len, 0);
}

void TwoWire::beginTransmission(int address)
{
    if (tx_waits) {
        send();
    }
    tx_address = static_cast<uint8_t>(address);
    tx_len = 0;
    tx_lost = 0;
}

size_t TwoWire::write(uint8_t data)
{
    return write(&data, 1);
}

size_t TwoWire::write(const uint8_t *data, size_t len)
{
    const size_t taken = min(len, capacity - tx_len);
    memcpy(tx + tx_len, data, taken);
    tx_len += taken;
    tx_lost += len - taken;
    return taken;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    if (tx_lost > 0) {
        warn_of_cut("write", tx_len + tx_lost);
    }
    tx_waits = !stop;
    return tx_waits || send() ? 0 : 2;
}

uint8_t TwoWire::requestFrom(int address, size_t len, bool)
{
    if (tx_waits && address != tx_address) {
        send();
    }
    if (len > capacity) {
        warn_of_cut("read", len);
        len = capacity;
    }
    const bool acknowledged = transfer(static_cast<uint8_t>(address), tx_waits ? tx_len : 0, len);
    tx_waits = false;
    rx_len = acknowledged ? len : 0;
    rx_next = 0;
    return static_cast<uint8_t>(rx_len);
}

int TwoWire::available() const
{
    yield();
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
    len = min(len, static_cast<size_t>(available()));
    memcpy(buffer, rx + rx_next, len);
    rx_next += len;
    return len;
}
