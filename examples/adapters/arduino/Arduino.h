// The part of the Arduino core that an AFE's driver uses, served by packsim.
#ifndef Arduino_h
#define Arduino_h

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <algorithm>

using std::max;
using std::min;

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;

#define LOW          0
#define HIGH         1
#define INPUT        0
#define OUTPUT       1
#define INPUT_PULLUP 2
#define LSBFIRST     0
#define MSBFIRST     1
#define BIN          2
#define OCT          8
#define DEC          10
#define HEX          16

#define PROGMEM
#define F(text)                     (text)
#define pgm_read_byte(address)      (*(const uint8_t *)(address))
#define pgm_read_word(address)      (*(const uint16_t *)(address))
#define pgm_read_word_near(address) pgm_read_word(address)

#define lowByte(value)          ((uint8_t)(value))
#define highByte(value)         ((uint8_t)((value) >> 8))
#define bitRead(value, bit)     (((value) >> (bit)) & 1)
#define bitSet(value, bit)      ((value) |= 1UL << (bit))
#define bitClear(value, bit)    ((value) &= ~(1UL << (bit)))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))

void setup();
void loop();

// Not unsigned long, which has 64 bits here and would not wrap as it does on the target.
uint32_t millis();
uint32_t micros();
void delay(uint32_t duration_ms);
void delayMicroseconds(uint32_t duration_us);
void yield();

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
// 10 bits after a reset.
void analogReadResolution(int bits);

// Each line goes to the timeline. Nothing is ever received.
class HardwareSerial
{
  public:
    void begin(unsigned long)
    {
    }
    explicit operator bool() const
    {
        return true;
    }

    size_t write(uint8_t character);
    size_t print(const char *text);
    size_t print(char character);
    size_t print(int number, int base = DEC);
    size_t print(unsigned number, int base = DEC);
    size_t print(long number, int base = DEC);
    size_t print(unsigned long number, int base = DEC);
    size_t print(double number, int decimals = 2);

    size_t println()
    {
        return print("\r\n");
    }
    template <typename... Arguments> size_t println(Arguments... arguments)
    {
        const size_t len = print(arguments...);
        return len + println();
    }

  private:
    char line[128] = {};
    size_t used = 0;
};

extern HardwareSerial Serial;

#endif
