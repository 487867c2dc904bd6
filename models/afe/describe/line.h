/* Builds one line of a bus log without the C library, for each chip's describer. */
#ifndef MODELS_AFE_DESCRIBE_LINE_H
#define MODELS_AFE_DESCRIBE_LINE_H

#include "models/afe/describe/describe.h"
#include "models/afe/integer.h"

struct afe_line {
    char *text;
    size_t size;
    size_t len; /* counts what did not fit, too */
};

void afe_line_text(struct afe_line *line, const char *text);
void afe_line_number(struct afe_line *line, unsigned number);
/* With "0x" before it. */
void afe_line_hex(struct afe_line *line, unsigned number, unsigned digits);
/* Each with a space before it. */
void afe_line_bytes(struct afe_line *line, const uint8_t *bytes, size_t len);

/* Begins one more clause of a sentence. */
void afe_line_clause(struct afe_line *line, const char *text);
/* " A, B and C", for the bits that are set and have a name. */
void afe_line_flags(struct afe_line *line, const char *const names[32], uint32_t bits);
/* Ends the text with a NUL, and with "..." if it was too long. size is at least 4. */
void afe_line_end(struct afe_line *line);

/* count registers of size bytes each. If there are several, they are numbered from 1. */
struct afe_register {
    uint16_t address;
    uint8_t size;
    uint8_t count;
    const char *name; /* NULL ends a list */
};

/* The register's name, with "+1" and so on inside it; or else the address. */
void afe_line_register(struct afe_line *line, const struct afe_register *names, unsigned address);
/* " NAME 01 02, NEXT 03" for consecutive bytes that lie stride apart in the record. */
void afe_line_registers(struct afe_line *line, const struct afe_register *names, unsigned address,
                        const uint8_t *bytes, size_t count, size_t stride);

#endif
