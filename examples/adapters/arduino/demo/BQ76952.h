// A BQ7695202 on Wire, used as a monitor. Its CRC holds only across a true repeated START.
#ifndef BQ76952_h
#define BQ76952_h

#include <Wire.h>

class BQ76952
{
  public:
    explicit BQ76952(TwoWire &wire) : bus(wire)
    {
        bus.begin();
        bus.setClock(400000);
    }

    bool readCells(int (&millivolts)[4])
    {
        static const byte registers[] = {0x14, 0x16, 0x18, 0x32};
        started = started || start();
        for (int i = 0; started && i < 4; i++) {
            started = readWord(registers[i], millivolts[i]);
        }
        return started;
    }

  private:
    static const byte ADDRESS = 0x08;

    static byte crc8(const byte *bytes, size_t len)
    {
        byte crc = 0;
        for (size_t bit = 0; bit < 8 * len; bit++) {
            const bool differs = bitRead(crc, 7) != bitRead(bytes[bit / 8], 7 - bit % 8);
            crc = lowByte(crc << 1 ^ (differs ? 0x07 : 0));
        }
        return crc;
    }

    // SLEEP_DISABLE. Asleep, the chip would measure only every 5 s.
    bool start()
    {
        const byte head[] = {ADDRESS << 1, 0x3E, 0x9A};
        const byte tail[] = {crc8(head, 3), 0, 0};
        bus.beginTransmission(ADDRESS);
        bus.write(head + 1, 2);
        bus.write(tail, 3);
        const bool ok = bus.endTransmission() == 0;
        delay(100); // a first scan
        return ok;
    }

    bool readWord(byte reg, int &value)
    {
        byte frame[7] = {ADDRESS << 1, reg, ADDRESS << 1 | 1};
        bus.beginTransmission(ADDRESS);
        bus.write(reg);
        if (bus.endTransmission(false) != 0 || bus.requestFrom(ADDRESS, 4) != 4) {
            return false;
        }
        for (byte *next = frame + 3; bus.available(); next++) {
            *next = lowByte(bus.read());
        }
        value = static_cast<int16_t>(frame[3] | frame[5] << 8);
        return frame[4] == crc8(frame, 4) && frame[6] == crc8(frame + 5, 1);
    }

    TwoWire &bus;
    bool started = false;
};

#endif
