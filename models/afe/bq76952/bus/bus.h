/* The host's side: framing, byte-wide registers, the transfer buffer and subcommands. */
#ifndef MODELS_AFE_BQ76952_BUS_BUS_H
#define MODELS_AFE_BQ76952_BUS_BUS_H

#include "models/afe/bq76952/memory.h"

/* SPI replies are kept with their first byte lowest. These end in a code where the CRC would be. */
enum { BQ_NOT_REFRESHED = 0x00FFFF, BQ_BAD_FRAME = 0xAAFFFF, BQ_NO_OSCILLATOR = 0xFFFFFF };

/* select.c */
void bq_bus_select(struct bq *bq, uint8_t comm_type);
void bq_bus_select_stored(struct bq *bq);
/* Forgets any transfer in progress, and answers nothing for delay_ns. */
void bq_bus_reset(struct bq *bq, int64_t delay_ns);
bool bq_bus_is_up(const struct bq *bq);
/* Notes that a command has met a bus that is down. */
void bq_bus_note_down(const struct bq *bq, uint32_t command);

/* i2c.c */
bool bq_i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns);
bool bq_i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns);
uint8_t bq_i2c_read(struct afe *afe, int64_t now_ns);
void bq_i2c_stop(struct afe *afe, int64_t now_ns);

/* spi.c */
void bq_spi_preload(const struct afe *afe, int64_t now_ns, struct afe_spi_reply *reply);
void bq_spi_end(struct afe *afe, const uint8_t *mosi, size_t len, int64_t start_ns, int64_t now_ns);
void bq_spi_stand_in(struct afe *copy, const uint8_t *mosi, size_t len, int64_t start_ns,
                     int64_t now_ns);
void bq_spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len, int64_t start_ns,
                  int64_t now_ns);

/* registers.c: all that a bus needs, between bq_enter() and bq_leave(). */
enum { BQ_STOP_ADDRESS = 0x7F, BQ_STOP_VALUE = 0xAA };     /* the write that stops the oscillator */
uint8_t bq_register_read(struct bq *bq, unsigned address); /* up to 0x7F */
void bq_register_write(struct bq *bq, unsigned address, uint8_t value);

/* transfer.c: the registers from BQ_CODE to BQ_LENGTH. */
enum { BQ_CODE = 0x3E, BQ_BUFFER = 0x40, BQ_CHECKSUM = 0x60, BQ_LENGTH = 0x61 };
uint8_t bq_transfer_read(struct bq *bq, unsigned address);
void bq_transfer_write(struct bq *bq, unsigned address, uint8_t value);
void bq_transfer_complete(struct bq *bq);
/* Fetches the next 32 bytes, if the buffer holds data memory. */
void bq_transfer_step(struct bq *bq);

/* subcommands.c. A subcommand acts when its code is written, or has data to read or write. */
enum { BQ_UNTIMED = 0 };
struct bq_subcommand {
    uint16_t code;
    uint16_t time_us;     /* as TI publishes it, or BQ_UNTIMED */
    enum bq_access needs; /* the most restricted level that accepts it */
    uint8_t size;         /* of its data */
    uint8_t argument;
    uint16_t constant;
    void (*act)(struct bq *bq);
    void (*read)(const struct bq *bq, uint8_t *data); /* data starts zeroed */
    void (*write)(struct bq *bq, const uint8_t *data);
};
/* NULL if there is none, or if the security level hides it. */
const struct bq_subcommand *bq_subcommand_find(enum bq_access access, uint16_t code);

/* Tells apart the subcommands that share a handler. */
static inline unsigned bq_argument(const struct bq *bq)
{
    return bq->transfer.subcommand->argument;
}

/* Whether this code came straight after that one, within 4 s. */
static inline bool bq_code_follows(const struct bq *bq, int32_t code)
{
    return bq->transfer.paired && bq->transfer.previous_code == code;
}

/* reports.c: the data of the subcommands that read. */
void bq_report_signature(const struct bq *bq, uint8_t *data);
void bq_report_previous_code(const struct bq *bq, uint8_t *data);
void bq_report_keys(const struct bq *bq, uint8_t *data);
void bq_report_permanent(const struct bq *bq, uint8_t *data);
void bq_report_manufacturing(const struct bq *bq, uint8_t *data);
void bq_report_manufacturer_data(const struct bq *bq, uint8_t *data);
void bq_report_cell_counts(const struct bq *bq, uint8_t *data);
void bq_report_summary(const struct bq *bq, uint8_t *data);
void bq_report_charge(const struct bq *bq, uint8_t *data);
void bq_report_upper_pins(const struct bq *bq, uint8_t *data);
void bq_report_snapshot(const struct bq *bq, uint8_t *data);
void bq_report_balancing(const struct bq *bq, uint8_t *data);
void bq_report_balancing_time(const struct bq *bq, uint8_t *data);
void bq_report_balancing_totals(const struct bq *bq, uint8_t *data);
void bq_report_calibration(const struct bq *bq, uint8_t *data);

#endif
