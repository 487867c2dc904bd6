// Tables in flash, which here is memory like any other.
#ifndef pgmspace_h
#define pgmspace_h

#include <stdint.h>

#define PROGMEM
#define PSTR(text)                   (text)
#define pgm_read_byte(address)       (*(const uint8_t *)(address))
#define pgm_read_word(address)       (*(const uint16_t *)(address))
#define pgm_read_dword(address)      (*(const uint32_t *)(address))
#define pgm_read_byte_near(address)  pgm_read_byte(address)
#define pgm_read_word_near(address)  pgm_read_word(address)
#define pgm_read_dword_near(address) pgm_read_dword(address)

#endif
