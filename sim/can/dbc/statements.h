/* What the readers of a DBC file's statements share: layout.c reads messages and signals, and
 * annotations.c what later lines say about them. Each starts after its keyword. */
#ifndef SIM_CAN_DBC_STATEMENTS_H
#define SIM_CAN_DBC_STATEMENTS_H

#include "sim/can/dbc/dbc.h"
#include "sim/can/dbc/scanner.h"

#define DBC_ID_SLOTS (2 * DBC_MAX_MESSAGES)
#define DBC_NO_CYCLE (-1)

struct value_table {
    const char *name;
    struct dbc_label *labels;
    size_t n_labels;
};

struct dbc_reader {
    struct dbc_scanner scanner;
    struct location at; /* of the keyword */
    struct dbc *dbc;
    struct dbc_message *open;   /* takes the signals that follow; NULL before the first */
    struct dbc_message orphans; /* where Vector's editor keeps signals that no message has */
    int64_t default_cycle_ns;
    struct value_table *tables;
    size_t n_tables;
    uint16_t places[DBC_ID_SLOTS]; /* of the messages, from 1, hashed by id */
};

/* By the id as the file writes it. NULL if there is none. */
struct dbc_message *dbc_message_of(struct dbc_reader *reader, uint64_t written_id);

bool dbc_read_message(struct dbc_reader *reader);
bool dbc_read_signal(struct dbc_reader *reader);
/* Call for each message once the file has ended. */
bool dbc_link_selectors(struct dbc_message *message, struct error *err);

bool dbc_read_labels(struct dbc_reader *reader);
bool dbc_read_value_table(struct dbc_reader *reader);
bool dbc_read_attribute(struct dbc_reader *reader);
bool dbc_read_attribute_default(struct dbc_reader *reader);
bool dbc_read_signal_type(struct dbc_reader *reader);
bool dbc_read_selection(struct dbc_reader *reader);

#endif
