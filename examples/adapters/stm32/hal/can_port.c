#include "can_port.h"

#include "internal.h"

/* Of a frame without data and stuff bits, with the space that follows it. */
#define CAN_STANDARD_BITS 47U
#define CAN_EXTENDED_BITS 67U

struct can_entry {
    struct packsim_can_frame frame;
    uint32_t filter_index;
};

struct can_fifo {
    struct can_entry entries[STM32_CAN_DEPTH];
    uint32_t count;
};

static struct {
    struct stm32_can_controller controller; /* its handle is NULL while the port is closed */
    uint32_t bit_rate;
    uint64_t sent_ns[STM32_CAN_DEPTH]; /* when each mailbox's frame has left */
    struct can_fifo fifos[2];
    uint32_t news; /* a bit for each FIFO that is to be notified of */
    struct stm32_alarm alarm;
} can_port;

static void collect_frames(void)
{
    struct can_entry entry;
    while (can_port.controller.handle != NULL && packsim_can_receive(&entry.frame)) {
        const int index = can_port.controller.filter(&entry.frame, &entry.filter_index);
        if (index == STM32_CAN_REJECTED) {
            continue;
        }
        struct can_fifo *fifo = &can_port.fifos[index];
        if (fifo->count < STM32_CAN_DEPTH) {
            fifo->entries[fifo->count++] = entry;
        } else if (can_port.controller.overwrites) {
            fifo->entries[STM32_CAN_DEPTH - 1] = entry;
        }
        can_port.news |= 1U << index;
    }
}

static void on_frames(void *context)
{
    UNUSED(context);
    collect_frames();
    while (can_port.news != 0 && can_port.controller.handle != NULL) {
        const uint32_t fifo = (uint32_t)__builtin_ctz(can_port.news);
        can_port.news &= ~(1U << fifo);
        can_port.controller.notify(can_port.controller.handle, fifo);
    }
}

void stm32_can_open(const struct stm32_can_controller *controller, uint32_t bit_rate)
{
    if (can_port.controller.handle != NULL && can_port.controller.handle != controller->handle) {
        stm32_fail("a second CAN controller is started, and the board has one CAN port");
    }
    can_port.controller = *controller;
    can_port.bit_rate = bit_rate;
    memset(can_port.sent_ns, 0, sizeof can_port.sent_ns);
    packsim_can_open(bit_rate);
    packsim_can_attach(on_frames, NULL);
}

bool stm32_can_is_open(const void *handle)
{
    return can_port.controller.handle == handle;
}

void stm32_can_close(const void *handle)
{
    if (stm32_can_is_open(handle)) {
        can_port.controller.handle = NULL;
        packsim_can_attach(NULL, NULL);
    }
}

static uint32_t busy_mailboxes_at(uint64_t now_ns)
{
    uint32_t busy = 0;
    for (unsigned i = 0; i < STM32_CAN_DEPTH; i++) {
        busy |= can_port.sent_ns[i] > now_ns ? 1U << i : 0;
    }
    return busy;
}

uint32_t stm32_can_busy_mailboxes(void)
{
    return busy_mailboxes_at(packsim_uptime_us() * 1000);
}

uint32_t stm32_can_free_mailboxes(void)
{
    return STM32_CAN_DEPTH - (uint32_t)__builtin_popcount(stm32_can_busy_mailboxes());
}

/* The board does not tell when a mailbox is free, so that is worked out here. The frame is timed
 * from the next whole microsecond, so the board's own mailbox is never free later than this one. */
static int send_frame(const struct packsim_can_frame *frame)
{
    const uint32_t mailbox = (uint32_t)__builtin_ctz(~stm32_can_busy_mailboxes());
    if (mailbox >= STM32_CAN_DEPTH || !packsim_can_send(frame)) {
        return -1;
    }
    const uint64_t bits =
        (frame->extended ? CAN_EXTENDED_BITS : CAN_STANDARD_BITS) + 8U * frame->len;
    uint64_t start_ns = packsim_uptime_us() * 1000;
    for (unsigned i = 0; i < STM32_CAN_DEPTH; i++) {
        start_ns = can_port.sent_ns[i] > start_ns ? can_port.sent_ns[i] : start_ns;
    }
    can_port.sent_ns[mailbox] = start_ns + bits * 1000 * STM32_US_PER_S / can_port.bit_rate;
    return (int)mailbox;
}

int stm32_can_send(const struct packsim_can_frame *frame)
{
    const bool was_masked = packsim_interrupts_mask(true);
    const int mailbox = send_frame(frame);
    packsim_interrupts_mask(was_masked);
    return mailbox;
}

/* Where the handler cannot run, the frames are fetched here and it is told of them later. */
uint32_t stm32_can_waiting(uint32_t fifo)
{
    if (packsim_in_handler() || packsim_interrupts_masked()) {
        collect_frames();
        if (can_port.news != 0) {
            stm32_alarm_set(&can_port.alarm, 0, on_frames, NULL);
        }
    }
    packsim_delay_us(1);
    return can_port.fifos[fifo % 2].count;
}

bool stm32_can_take(uint32_t fifo, struct packsim_can_frame *frame, uint32_t *filter_index)
{
    struct can_fifo *from = &can_port.fifos[fifo % 2];
    if (stm32_can_waiting(fifo) == 0) {
        return false;
    }
    *frame = from->entries[0].frame;
    *filter_index = from->entries[0].filter_index;
    memmove(from->entries, from->entries + 1, --from->count * sizeof from->entries[0]);
    return true;
}

void stm32_can_notify_again(void)
{
    can_port.news |=
        (can_port.fifos[0].count > 0 ? 1U : 0) | (can_port.fifos[1].count > 0 ? 2U : 0);
    if (can_port.news != 0) {
        stm32_alarm_set(&can_port.alarm, 0, on_frames, NULL);
    }
}
