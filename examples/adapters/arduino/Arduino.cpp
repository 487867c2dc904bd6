// The sketch's entry point, its clocks and pins, and Serial.
#include "Arduino.h"

#include <stdarg.h>

// An MCU runs no destructor at a reset. Unloading would, so none is registered.
extern "C" __attribute__((visibility("hidden"))) int __cxa_atexit(void (*)(void *), void *,
                                                                  void *) noexcept
{
    return 0;
}

static void run_sketch()
{
    setup();
    for (;;) {
        loop();
        wire_warn_of_inputs();
        yield();
    }
}

PACKSIM_FIRMWARE(run_sketch);

uint32_t millis()
{
    return packsim_millis();
}

uint32_t micros()
{
    return packsim_micros();
}

void delay(uint32_t duration_ms)
{
    wire_warn_of_inputs();
    packsim_delay_ms(duration_ms);
}

void delayMicroseconds(uint32_t duration_us)
{
    packsim_delay_us(duration_us);
}

void yield()
{
    packsim_delay_us(1);
}

void pinMode(uint8_t pin, uint8_t mode)
{
    static const wire_mode modes[] = {WIRE_INPUT, WIRE_OUTPUT, WIRE_PULL_UP, WIRE_PULL_DOWN};
    wire_set_mode(pin, mode <= INPUT_PULLDOWN ? modes[mode] : WIRE_OUTPUT);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    wire_write(pin, level != LOW);
}

int digitalRead(uint8_t pin)
{
    return wire_read(pin) ? HIGH : LOW;
}

static int analog_bits = 10;

void analogReadResolution(int bits)
{
    analog_bits = constrain(bits, 1, 16);
}

int analogRead(uint8_t pin)
{
    return wire_read_analog(pin) << 4 >> (16 - analog_bits);
}

static void call_handler(void *handler)
{
    reinterpret_cast<void (*)()>(handler)();
}

// These two are weak, so that a port file may supply its own.
__attribute__((weak)) void attachInterrupt(uint8_t pin, void (*handler)(), int mode)
{
    static const wire_edges edges[] = {WIRE_BOTH_EDGES, WIRE_FALLING, WIRE_RISING};
    if (mode < CHANGE || mode > RISING) {
        packsim_fail("attachInterrupt has no interrupt on a level; use CHANGE, FALLING or RISING");
    }
    wire_attach(pin, edges[mode - CHANGE], call_handler, reinterpret_cast<void *>(handler));
}

__attribute__((weak)) void detachInterrupt(uint8_t pin)
{
    wire_attach(pin, WIRE_BOTH_EDGES, nullptr, nullptr);
}

HardwareSerial Serial;

size_t HardwareSerial::write(uint8_t character)
{
    wire_console_put(&console, character);
    return 1;
}

size_t HardwareSerial::print(const char *text)
{
    size_t len = 0;
    while (text[len] != '\0') {
        write(static_cast<uint8_t>(text[len++]));
    }
    return len;
}

size_t HardwareSerial::print(char character)
{
    return write(static_cast<uint8_t>(character));
}

size_t HardwareSerial::print(int number, int base)
{
    return print(static_cast<long>(number), base);
}

size_t HardwareSerial::print(unsigned number, int base)
{
    return print(static_cast<unsigned long>(number), base);
}

// Only decimals get a sign; in other bases a negative number shows its 32 bits.
size_t HardwareSerial::print(long number, int base)
{
    if (number >= 0) {
        return print(static_cast<unsigned long>(number), base);
    }
    if (base != DEC) {
        return print(static_cast<uint32_t>(number), base);
    }
    print('-');
    return 1 + print(0UL - static_cast<unsigned long>(number));
}

size_t HardwareSerial::print(unsigned long number, int base)
{
    const unsigned radix = base >= BIN && base <= HEX ? static_cast<unsigned>(base) : DEC;
    const size_t len = number >= radix ? print(number / radix, base) : 0;
    return len + print("0123456789ABCDEF"[number % radix]);
}

size_t HardwareSerial::print(double number, int decimals)
{
    char text[64];
    snprintf(text, sizeof text, "%.*f", decimals, number);
    return print(text);
}

size_t HardwareSerial::printf(const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return print(text);
}
