/* The board's one CAN port as both kinds of controller use it: three mailboxes to send from, and
 * two FIFOs of three frames behind a filter. */
#ifndef PACKSIM_STM32_CAN_PORT_H
#define PACKSIM_STM32_CAN_PORT_H

#include <packsim.h>

#define STM32_CAN_DEPTH    3U
#define STM32_CAN_REJECTED (-1)

struct stm32_can_controller {
    void *handle;
    /* The FIFO that takes a frame, or STM32_CAN_REJECTED. */
    int (*filter)(const struct packsim_can_frame *frame, uint32_t *filter_index);
    /* Called as an interrupt after a frame has been put into this FIFO. */
    void (*notify)(void *handle, uint32_t fifo);
    bool overwrites; /* a full FIFO replaces its newest frame, or else drops the new one */
};

/* It fails the case if the port is open for another handle. */
void stm32_can_open(const struct stm32_can_controller *controller, uint32_t bit_rate);
void stm32_can_close(const void *handle);
bool stm32_can_is_open(const void *handle);

/* The mailbox that took it, or -1. */
int stm32_can_send(const struct packsim_can_frame *frame);
/* A bit for each mailbox whose frame has not left yet. */
uint32_t stm32_can_busy_mailboxes(void);
uint32_t stm32_can_free_mailboxes(void);

uint32_t stm32_can_waiting(uint32_t fifo);
bool stm32_can_take(uint32_t fifo, struct packsim_can_frame *frame, uint32_t *filter_index);
/* Notifies of each FIFO that holds a frame, as an interrupt. */
void stm32_can_notify_again(void);

#endif
