/* Works out the role from the switches or the cables, and gives each role its turn. */
#include "firmware/bank/bank.h"

#include <string.h>

#include "firmware/bank/slave.h"
#include "firmware/bms.h"
#include "firmware/core/text.h"

#define ADDRESS_SWITCHES 4
#define BY_CABLES        BIT(8) /* in wiring, above the switches */
#define UNREAD           UINT32_MAX

bool bank_configure(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    const char *button = settings->bank.button;
    const bool has_bus = settings->bank.protocol[0] != '\0';
    if (MAX_PACKS == 1) {
        return true;
    }
    if (has_bus && dialect_find(settings->bank.protocol) == NULL) {
        return settings_refuse("bank.protocol", "is not seplos-v2 or seplos-v3");
    }
    if (button[0] != '\0' && !text_equal(button, "master") && !text_equal(button, "any")) {
        return settings_refuse("bank.button", "is not master or any");
    }
    if (button[0] != '\0' && !has_bus) {
        return settings_refuse("bank.button", "needs bank.protocol");
    }
    return !settings->bank.automatic || (has_bus && settings->bank.chain) ||
           settings_refuse("bank.automatic", "needs bank.protocol and bank.chain");
}

static uint32_t read_wiring(const struct settings *settings)
{
    if (settings->bank.automatic) {
        return BY_CABLES | (hal_links_read() & (HAL_LINK_UPSTREAM | HAL_LINK_DOWNSTREAM));
    }
    return settings->bank.dip != 0 ? hal_dip_read() & (BIT(settings->bank.dip) - 1) : 0;
}

static enum role role_by_cables(struct bank *self)
{
    if ((self->wiring & HAL_LINK_UPSTREAM) != 0) {
        return ROLE_SLAVE;
    }
    self->n_certain = 1;
    self->searches = true;
    return (self->wiring & HAL_LINK_DOWNSTREAM) != 0 ? ROLE_MASTER : ROLE_ALONE;
}

/* Switches past the address count the master's slaves. Without them it has to look. */
static enum role role_by_switches(struct bank *self, const struct settings *settings)
{
    self->address = (uint8_t)(self->wiring & (BIT(ADDRESS_SWITCHES) - 1));
    if (self->address != 0) {
        return ROLE_SLAVE;
    }
    self->n_certain = (uint8_t)(self->wiring >> ADDRESS_SWITCHES);
    self->searches = settings->bank.dip != 0 && settings->bank.dip <= ADDRESS_SWITCHES;
    return self->n_certain != 0 || self->searches ? ROLE_MASTER : ROLE_ALONE;
}

static void follow_wiring(struct bms *bms)
{
    struct bank *self = &bms->bank;
    const struct settings *settings = &bms->settings;
    const uint32_t wiring = read_wiring(settings);
    if (wiring == self->wiring) {
        return;
    }
    chain_release(&self->chain);
    memset(self, 0, sizeof *self);
    self->wiring = wiring;
    self->role = settings->bank.automatic ? role_by_cables(self) : role_by_switches(self, settings);
    const struct dialect *dialect = dialect_find(settings->bank.protocol);
    if (dialect != NULL && self->role != ROLE_ALONE) {
        link_open(&self->link, dialect, settings->bank.baud);
    } else if (self->role == ROLE_MASTER) {
        self->role = ROLE_ALONE;
    }
}

void bank_start(struct bms *bms)
{
    bms->bank.wiring = UNREAD;
    if (MAX_PACKS > 1) {
        follow_wiring(bms);
    }
}

static bool is_on_bus(const struct bank *self)
{
    return !bank_plays(self, ROLE_ALONE) && self->link.dialect != NULL;
}

void bank_wake(struct bms *bms, bool by_button)
{
    struct bank *self = &bms->bank;
    if (MAX_PACKS > 1) {
        follow_wiring(bms);
    }
    if (is_on_bus(self)) {
        memset(&self->master, 0, sizeof self->master);
        link_flush(&self->link);
        button_wake(bms, by_button);
    }
}

void bank_tick(struct bms *bms)
{
    struct bank *self = &bms->bank;
    if (!is_on_bus(self)) {
        return;
    }
    if (state_has(&bms->state, GROUP_HOLD, HOLD_OFF)) {
        chain_release(&self->chain);
        return;
    }
    chain_tick(bms);
    if (!button_tick(bms)) {
        (self->role == ROLE_MASTER ? master_tick : slave_tick)(bms);
    }
}

void bank_second(struct bms *bms)
{
    if (MAX_PACKS > 1) {
        follow_wiring(bms);
    }
    if (bank_plays(&bms->bank, ROLE_MASTER)) {
        master_second(bms);
    }
}

uint8_t bank_host_address(const struct bms *bms)
{
    return (uint8_t)(bms->settings.host.address + bms->bank.address);
}
