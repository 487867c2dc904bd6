// The part of the Arduino core that an AFE's driver uses, served by packsim.
#ifndef Arduino_h
#define Arduino_h

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <type_traits>

#include "../wires.h"
#include "pgmspace.h"

#ifndef ARDUINO
#define ARDUINO 10800
#endif

// Unlike those of std, they take two different types.
template <typename A, typename B> constexpr std::common_type_t<A, B> min(A a, B b)
{
    using Common = std::common_type_t<A, B>;
    return static_cast<Common>(b) < static_cast<Common>(a) ? b : a;
}

template <typename A, typename B> constexpr std::common_type_t<A, B> max(A a, B b)
{
    using Common = std::common_type_t<A, B>;
    return static_cast<Common>(a) < static_cast<Common>(b) ? b : a;
}

constexpr long map(long x, long from_low, long from_high, long to_low, long to_high)
{
    return (x - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;

#define LOW            0
#define HIGH           1
#define INPUT          0
#define OUTPUT         1
#define INPUT_PULLUP   2
#define INPUT_PULLDOWN 3
#define CHANGE         1
#define FALLING        2
#define RISING         3
#define LSBFIRST       0
#define MSBFIRST       1
#define BIN            2
#define OCT            8
#define DEC            10
#define HEX            16

// As on an Uno.
constexpr uint8_t SS = 10, LED_BUILTIN = 13;
constexpr uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19;

#ifdef ARDUINO_ARCH_STM32
// STM32duino names a pin by its port. PA4 is 4 in wires[], and PB0 is 16.
#define ARDUINO_PORT(P)                                                                            \
    P##0, P##1, P##2, P##3, P##4, P##5, P##6, P##7, P##8, P##9, P##10, P##11, P##12, P##13, P##14, \
        P##15
enum { ARDUINO_PORT(PA), ARDUINO_PORT(PB), ARDUINO_PORT(PC), ARDUINO_PORT(PD), ARDUINO_PORT(PE) };
#endif

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

#define noInterrupts() ((void)packsim_interrupts_mask(true))
#define interrupts()   ((void)packsim_interrupts_mask(false))
// Any pin can interrupt, under its own number.
#define digitalPinToInterrupt(pin) (pin)
// An ESP32 keeps its handlers in RAM.
#define IRAM_ATTR

#define word(...)               makeWord(__VA_ARGS__)
#define bit(number)             (1UL << (number))
#define lowByte(value)          ((uint8_t)(value))
#define highByte(value)         ((uint8_t)((value) >> 8))
#define bitRead(value, bit)     (((value) >> (bit)) & 1)
#define bitSet(value, bit)      ((value) |= 1UL << (bit))
#define bitClear(value, bit)    ((value) &= ~(1UL << (bit)))
#define bitToggle(value, bit)   ((value) ^= 1UL << (bit))
#define bitWrite(value, bit, x) ((x) ? bitSet(value, bit) : bitClear(value, bit))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))

constexpr uint16_t makeWord(uint16_t value)
{
    return value;
}

constexpr uint16_t makeWord(uint8_t high, uint8_t low)
{
    return static_cast<uint16_t>(high << 8 | low);
}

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

// The mode is CHANGE, FALLING or RISING.
void attachInterrupt(uint8_t pin, void (*handler)(), int mode);
void detachInterrupt(uint8_t pin);

// Each line goes to the timeline. Nothing is ever received.
class HardwareSerial
{
  public:
    void begin(unsigned long)
    {
    }
    void setTx(uint32_t)
    {
    }
    void setRx(uint32_t)
    {
    }
    explicit operator bool() const
    {
        return true;
    }
    int available()
    {
        yield();
        return 0;
    }
    int read()
    {
        return available() - 1;
    }
    void flush()
    {
    }

    size_t write(uint8_t character);
    size_t print(const __FlashStringHelper *text)
    {
        return print(reinterpret_cast<const char *>(text));
    }
    size_t print(const char *text);
    size_t print(char character);
    size_t print(int number, int base = DEC);
    size_t print(unsigned number, int base = DEC);
    size_t print(long number, int base = DEC);
    size_t print(unsigned long number, int base = DEC);
    size_t print(double number, int decimals = 2);
    // At most 255 characters.
    __attribute__((format(printf, 2, 3))) size_t printf(const char *format, ...);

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
    wire_console console = {};
};

extern HardwareSerial Serial;

#endif
