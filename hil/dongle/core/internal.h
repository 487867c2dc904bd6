/* How the files of the dongle's logic call each other. All act at dongle->run.now_ns. */
#ifndef HIL_DONGLE_CORE_INTERNAL_H
#define HIL_DONGLE_CORE_INTERNAL_H

#include "hil/dongle/core/dongle.h"

static inline bool dongle_has_option(const struct dongle *dongle, enum link_option option)
{
    return (dongle->config.options & (uint32_t)option) != 0;
}

static inline int64_t dongle_port_time(const struct dongle *dongle, int64_t case_ns)
{
    return case_ns == AFE_NEVER ? AFE_NEVER : case_ns + dongle->run.origin_ns;
}

/* dongle.c. Brings the case up to a time of the port's. False if no case is running then. */
bool dongle_reach(struct dongle *dongle, int64_t port_ns);

/* config.c. *chip is set if the configuration is accepted. */
struct link_verdict dongle_check_config(const struct link_config *config,
                                        const struct dongle_port *port,
                                        const struct afe_chip **chip);

/* options.c */
/* Back to the defaults, and the image that the configuration may carry. */
void dongle_reset_options(struct dongle *dongle);
enum link_refusal dongle_take_option(struct dongle *dongle, const struct link_afe_option *message);
/* None was refused, and together they suit the configured chip and its cells. */
bool dongle_options_fit(const struct dongle *dongle);

/* circuit.c */
void dongle_apply_set(struct dongle *dongle, const struct dongle_set *entry);
void dongle_follow_loop(struct dongle *dongle);
/* Carries a change of the chip or of the board's pins to the gates, the pins and the PC. */
void dongle_settle(struct dongle *dongle);

/* pins.c */
void dongle_map_pins(struct dongle *dongle);
void dongle_read_inputs(struct dongle *dongle, uint64_t levels);
void dongle_drive_outputs(struct dongle *dongle);
void dongle_make_safe(struct dongle *dongle);

/* socket.c */
void dongle_socket_set_health(struct dongle *dongle, uint8_t health, uint8_t restarts);
void dongle_socket_sense(struct dongle *dongle);
void dongle_socket_set_pins(struct dongle *dongle, bool reset, uint32_t inputs);
/* Call after anything that may have changed the chip. Brings socket.out up to date. */
void dongle_socket_refresh(struct dongle *dongle);

/* Call after a transaction, which may have started a timer. */
void dongle_socket_plan(struct dongle *dongle);

static inline int64_t dongle_socket_due_ns(const struct dongle *dongle)
{
    const struct dongle_socket *socket = &dongle->run.socket;
    const int64_t due_ns = dongle->afe->due_ns;
    return !socket->running               ? AFE_NEVER
           : socket->work_due_ns < due_ns ? socket->work_due_ns
                                          : due_ns;
}

/* reports.c */
void dongle_answer(struct dongle *dongle, enum link_type type, const void *payload, size_t len);
void dongle_report_clock(struct dongle *dongle);
void dongle_report_signals(struct dongle *dongle, const struct link_edge *signals);
void dongle_report_bleed(struct dongle *dongle);
void dongle_report_stats(struct dongle *dongle);
void dongle_report_transaction(struct dongle *dongle);

/* traffic.c */
struct dongle_flip {
    uint8_t bit; /* a mask; 0 if this transaction is spared */
    bool on_mosi;
    uint16_t place; /* which byte, as a share of 65536 */
};
struct dongle_flip dongle_draw_noise(const struct dongle *dongle, uint32_t number);

static inline struct dongle_flip dongle_draw_flip(const struct dongle *dongle, uint32_t number)
{
    return dongle->run.bus.noise != 0 ? dongle_draw_noise(dongle, number) : (struct dongle_flip){0};
}

void dongle_count_transaction(struct dongle *dongle, uint32_t len);

#endif
