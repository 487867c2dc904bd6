// One LTC6811 on SPI, a byte at a time, with chip select by digitalWrite().
#ifndef LTC6811_h
#define LTC6811_h

#include <SPI.h>

class LTC6811
{
  public:
    explicit LTC6811(uint8_t chipSelect) : pin(chipSelect)
    {
        pinMode(pin, OUTPUT);
        digitalWrite(pin, HIGH);
        SPI.begin();
    }

    bool readCells(int (&millivolts)[4])
    {
        byte groups[2][8];
        SPI.beginTransaction(SPISettings(1000000, MSBFIRST, SPI_MODE3));
        const bool ok = convert() && readGroup(RDCVA, groups[0]) && readGroup(RDCVB, groups[1]);
        SPI.endTransaction();
        for (int i = 0; ok && i < 4; i++) {
            const byte *count = &groups[i / 3][i % 3 * 2];
            millivolts[i] = (count[0] | count[1] << 8) / 10;
        }
        return ok;
    }

  private:
    enum Command : uint16_t { ADCV_7KHZ = 0x0360, RDCVA = 0x0004, RDCVB = 0x0006 };

    static uint16_t pec15(const byte *bytes, size_t len)
    {
        uint16_t pec = 16 << 1;
        for (size_t bit = 0; bit < 8 * len; bit++) {
            const bool differs = bitRead(pec, 15) != bitRead(bytes[bit / 8], 7 - bit % 8);
            pec = static_cast<uint16_t>(pec << 1 ^ (differs ? 0x4599 << 1 : 0));
        }
        return pec;
    }

    void wake()
    {
        digitalWrite(pin, LOW);
        SPI.transfer(0xFF);
        digitalWrite(pin, HIGH);
        delayMicroseconds(400);
    }

    void begin(Command command)
    {
        const byte code[] = {highByte(command), lowByte(command)};
        digitalWrite(pin, LOW);
        SPI.transfer16(command);
        SPI.transfer16(pec15(code, 2));
    }

    // While it converts, the chip holds its output low.
    bool convert()
    {
        wake();
        begin(ADCV_7KHZ);
        const uint32_t start = millis();
        bool done = false;
        while (!done && millis() - start < 20) {
            delayMicroseconds(200);
            done = SPI.transfer(0xFF) != 0;
        }
        digitalWrite(pin, HIGH);
        wake();
        return done;
    }

    bool readGroup(Command command, byte (&group)[8])
    {
        begin(command);
        for (byte &next : group) {
            next = SPI.transfer(0xFF);
        }
        digitalWrite(pin, HIGH);
        return (group[6] << 8 | group[7]) == pec15(group, 6);
    }

    uint8_t pin;
};

#endif
