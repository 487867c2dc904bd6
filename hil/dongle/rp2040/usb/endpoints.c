#include "hil/dongle/rp2040/usb/endpoints.h"

#define ENDPOINT_CONTROL(endpoint) (USB_RAM + 4U * (endpoint))
#define BUFFER_CONTROL(endpoint)   (USB_RAM + 0x80 + 4U * (endpoint))

#define ENABLED      BIT(31)
#define REPORT_EACH  BIT(29)
#define BULK         (2U << 26)
#define INTERRUPT    (3U << 26)
#define FULL         BIT(15)
#define DATA1        BIT(13)
#define STALL        BIT(11)
#define AVAILABLE    BIT(10)
#define LENGTH_MASK  0x3FFU
#define SETTLE_TURNS 4

static const struct {
    uint32_t type;
    uint32_t offset;
} layout[ENDPOINTS] = {
    [CONTROL_IN] = {0, 0x100}, [CONTROL_OUT] = {0, 0x100}, [NOTIFY_IN] = {INTERRUPT, 0x180},
    [DATA_IN] = {BULK, 0x1C0}, [DATA_OUT] = {BULK, 0x200},
};

static struct state {
    bool armed;
    bool halted;
    bool data1;
    uint8_t len;
} states[ENDPOINTS];

uint8_t *endpoint_buffer(enum endpoint endpoint)
{
    return at_address(USB_RAM + layout[endpoint].offset);
}

void endpoint_arm(enum endpoint endpoint, uint32_t len)
{
    struct state *state = &states[endpoint];
    state->armed = true;
    state->len = (uint8_t)len;
    if (state->halted) {
        return;
    }
    const uint32_t control = len | (state->data1 ? DATA1 : 0) | (endpoint % 2 == 0 ? FULL : 0);
    fence();
    /* The controller runs on a slower clock, and must not see AVAILABLE before the rest. */
    REG(BUFFER_CONTROL(endpoint)) = control;
    for (int turn = 0; turn < SETTLE_TURNS; turn++) {
        __asm__ volatile("nop\n nop\n nop");
    }
    REG(BUFFER_CONTROL(endpoint)) = control | AVAILABLE;
}

bool endpoint_is_armed(enum endpoint endpoint)
{
    return states[endpoint].armed;
}

uint32_t endpoint_done(enum endpoint endpoint)
{
    states[endpoint].armed = false;
    states[endpoint].data1 = !states[endpoint].data1;
    fence();
    return REG(BUFFER_CONTROL(endpoint)) & LENGTH_MASK;
}

void endpoints_begin_control(void)
{
    REG(BUFFER_CONTROL(CONTROL_IN)) = 0;
    REG(BUFFER_CONTROL(CONTROL_OUT)) = 0;
    states[CONTROL_IN] = states[CONTROL_OUT] = (struct state){.data1 = true};
}

void endpoints_stall_control(void)
{
    REG(USB_STALL_ARM) = BIT(CONTROL_IN) | BIT(CONTROL_OUT);
    REG(BUFFER_CONTROL(CONTROL_IN)) = STALL;
    REG(BUFFER_CONTROL(CONTROL_OUT)) = STALL;
}

void endpoints_configure(bool enabled)
{
    for (enum endpoint endpoint = NOTIFY_IN; endpoint < ENDPOINTS; endpoint++) {
        const uint32_t control = layout[endpoint].type | layout[endpoint].offset;
        states[endpoint] = (struct state){0};
        REG(BUFFER_CONTROL(endpoint)) = 0;
        REG(ENDPOINT_CONTROL(endpoint)) =
            enabled && control != 0 ? ENABLED | REPORT_EACH | control : 0;
        REG(USB_BUFF_STATUS) = BIT(endpoint);
    }
}

/* Clearing a halt restarts at DATA0, even if there was none. */
void endpoint_set_halted(enum endpoint endpoint, bool halted)
{
    struct state *state = &states[endpoint];
    state->halted = halted;
    state->data1 = false;
    REG(BUFFER_CONTROL(endpoint)) = halted ? STALL : 0;
    if (state->armed) {
        endpoint_arm(endpoint, state->len);
    }
}

bool endpoint_is_halted(enum endpoint endpoint)
{
    return states[endpoint].halted;
}
