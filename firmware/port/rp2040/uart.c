/* The host port on UART0, at logic level: GP0 sends and GP1 receives. */
#include "firmware/port/rp2040/pico.h"

#define CLK_PERI_CTRL REG(0x40008048U)
#define UART_DATA     REG(0x40034000U)
#define UART_FLAGS    REG(0x40034018U)
#define UART_IBRD     REG(0x40034024U)
#define UART_FBRD     REG(0x40034028U)
#define UART_LCR_H    REG(0x4003402CU)
#define UART_CR       REG(0x40034030U)

#define CLK_FROM_SYS   BIT(11)
#define RX_EMPTY       BIT(4)
#define TX_FULL        BIT(5)
#define FIFOS_8N1      0x70U
#define BOTH_WAYS_OPEN 0x301U

struct queue {
    uint32_t n_put;
    uint32_t n_taken;
    uint8_t bytes[HAL_UART_QUEUE];
};

static bool is_open;
static struct queue to_send;
static struct queue received;

static bool put(struct queue *queue, uint8_t byte)
{
    const bool has_room = queue->n_put - queue->n_taken < HAL_UART_QUEUE;
    if (has_room) {
        queue->bytes[queue->n_put++ % HAL_UART_QUEUE] = byte;
    }
    return has_room;
}

static bool take(struct queue *queue, uint8_t *byte)
{
    const bool has_one = queue->n_put != queue->n_taken;
    if (has_one) {
        *byte = queue->bytes[queue->n_taken++ % HAL_UART_QUEUE];
    }
    return has_one;
}

void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    if (uart != HAL_UART_HOST) {
        return;
    }
    const uint32_t sixty_fourths = (8 * CORE_HZ / baud + 1) / 2;
    CLK_PERI_CTRL = CLK_FROM_SYS;
    blocks_restart(BLOCK_UART0);
    UART_IBRD = sixty_fourths / 64;
    UART_FBRD = sixty_fourths % 64;
    UART_LCR_H = FIFOS_8N1;
    UART_CR = BOTH_WAYS_OPEN;
    pin_set_up(0, FUNCTION_UART, PULL_UP);
    pin_set_up(1, FUNCTION_UART, PULL_UP);
    to_send.n_taken = to_send.n_put;
    received.n_taken = received.n_put;
    is_open = true;
}

void uart_serve(void)
{
    uint8_t byte = 0;
    while (is_open && (UART_FLAGS & RX_EMPTY) == 0) {
        put(&received, (uint8_t)UART_DATA);
    }
    while (is_open && (UART_FLAGS & TX_FULL) == 0 && take(&to_send, &byte)) {
        UART_DATA = byte;
    }
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    if (uart != HAL_UART_HOST) {
        return len;
    }
    size_t n = 0;
    while (n < len && put(&to_send, bytes[n])) {
        n++;
    }
    return n;
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    if (uart != HAL_UART_HOST) {
        return 0;
    }
    size_t n = 0;
    while (n < capacity && take(&received, &bytes[n])) {
        n++;
    }
    return n;
}
