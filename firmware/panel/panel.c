/* The state picks a scene, and the board's table says how the lights show it. */
#include "firmware/panel/panel.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"

#define N_LIGHTS         (N_BAR_LIGHTS + 2)
#define CHASE_BEATS      BEATS(POWER_STOP_MS / N_LIGHTS)
#define STRIP_TEST_BEATS BEATS(300)
#define BEEP_BEATS       BEATS(250)
#define CYCLE_BEATS      BEATS(12000) /* a multiple of every period, and longer than the start */

_Static_assert(HAL_LED_ALARM == HAL_LED_RUN + 1 && HAL_LED_SOC4 == HAL_LED_RUN + N_LIGHTS - 1,
               "the lights are a run of outputs");

static bool parse_dry_contact(const char *word, uint8_t *group)
{
    *group = text_equal(word, "alarm")        ? GROUP_ALARM
             : text_equal(word, "protection") ? GROUP_PROTECTION
             : text_equal(word, "fault")      ? GROUP_FAULT
                                              : N_GROUPS;
    return *group != N_GROUPS || word[0] == '\0';
}

bool panel_configure(struct bms *bms)
{
    for (size_t scene = 0; scene < N_SCENES; scene++) {
        if (!lights_parse(bms->settings.leds.row[scene], &bms->panel.rows[scene])) {
            return settings_refuse("leds", "has a row that is not like \"on f2 rise\"");
        }
    }
    for (size_t i = 0; i < N_DRY_CONTACTS; i++) {
        if (!parse_dry_contact(bms->settings.dry.closes_on[i], &bms->panel.dry_group[i])) {
            return settings_refuse("dry", "takes alarm, protection or fault");
        }
    }
    return true;
}

void panel_start(struct bms *bms)
{
    bms->panel.beat = 0;
    bms->panel.stop_beat = 0;
}

static enum scene scene_of_mode(const struct bms *bms)
{
    const struct state *state = &bms->state;
    const uint32_t quiet = bms->settings.leds.quiet_overvoltage ? OVERVOLTAGE_RULES : 0;
    const bool alarm = (state->flags[GROUP_ALARM] & ~quiet) != 0;
    if (state->mode == MODE_CHARGE) {
        return alarm ? SCENE_CHARGE_ALARM : SCENE_CHARGE;
    }
    if (state->mode == MODE_DISCHARGE) {
        return alarm ? SCENE_DISCHARGE_ALARM : SCENE_DISCHARGE;
    }
    return alarm ? SCENE_STANDBY_ALARM : SCENE_STANDBY;
}

/* A protection does not show while current flows the way that it leaves open. */
static enum scene find_scene(const struct bms *bms)
{
    const struct state *state = &bms->state;
    const uint32_t protections = state->flags[GROUP_PROTECTION];
    if (state_has(state, GROUP_FAULT, FAULT_AEROSOL) ||
        (bms->settings.shutdown.cell_difference &&
         (protections & BIT(RULE_CELL_DIFFERENCE)) != 0)) {
        return SCENE_EMERGENCY;
    }
    if (state->flags[GROUP_FAULT] != 0) {
        return SCENE_PROTECTION;
    }
    if ((state->blocked_paths & PATH_DISCHARGE) != 0 && state->mode != MODE_CHARGE) {
        return (protections & UNDERVOLTAGE_RULES) != 0 ? SCENE_UNDERVOLTAGE : SCENE_PROTECTION;
    }
    if ((state->blocked_paths & PATH_CHARGE) != 0 && state->mode != MODE_DISCHARGE) {
        return (protections & ~OVERVOLTAGE_RULES) == 0 ? SCENE_OVERVOLTAGE
                                                       : SCENE_CHARGE_PROTECTION;
    }
    return scene_of_mode(bms);
}

/* A bit for each light, from RUN. They light in turn as the board starts and stops. */
static uint32_t find_lights(const struct bms *bms, enum scene scene)
{
    const struct panel *self = &bms->panel;
    if (state_has(&bms->state, GROUP_HOLD, HOLD_OFF)) {
        return self->stop_beat < N_LIGHTS * CHASE_BEATS
                   ? BIT(N_LIGHTS - 1) >> self->stop_beat / CHASE_BEATS
                   : 0;
    }
    if (self->beat < N_LIGHTS * CHASE_BEATS) {
        return BIT(self->beat / CHASE_BEATS);
    }
    const struct light_row *row = &self->rows[scene];
    return (uint32_t)lights_lit(row->run, self->beat) |
           (uint32_t)lights_lit(row->alarm, self->beat) << 1 |
           lights_bar(row->bar, self->beat, bms->state.gauge.soc_permille, N_BAR_LIGHTS) << 2;
}

static uint32_t find_strip(const struct bms *bms, enum scene scene)
{
    const uint32_t beat = bms->panel.beat;
    const uint32_t all_red = (BIT(HAL_STRIP_LIGHTS) - 1) << HAL_STRIP_LIGHTS;
    if (beat < HAL_STRIP_LIGHTS * STRIP_TEST_BEATS) {
        return BIT(beat / STRIP_TEST_BEATS + 1) - 1;
    }
    switch (scene) {
    case SCENE_UNDERVOLTAGE:
        return 0;
    case SCENE_CHARGE_PROTECTION:
    case SCENE_PROTECTION:
    case SCENE_EMERGENCY:
        return all_red;
    case SCENE_STANDBY_ALARM:
    case SCENE_CHARGE_ALARM:
    case SCENE_DISCHARGE_ALARM:
        return lights_lit(PATTERN_F2, beat) ? all_red : 0;
    default:
        return lights_bar(scene == SCENE_CHARGE ? PATTERN_RISE : PATTERN_SOC, beat,
                          bms->state.gauge.soc_permille, HAL_STRIP_LIGHTS);
    }
}

static void write_strip(struct panel *self, uint32_t strip)
{
    if (strip != self->strip) {
        self->strip = strip;
        hal_strip_write((uint16_t)strip, (uint16_t)(strip >> HAL_STRIP_LIGHTS));
    }
}

/* The graver, the more often. The end of a charge is no reason to sound. */
static bool beeps(const struct state *state, uint32_t beat)
{
    const uint32_t period = state->flags[GROUP_FAULT] != 0 ? BEATS(1000)
                            : (state->flags[GROUP_PROTECTION] & ~OVERVOLTAGE_RULES) != 0
                                ? BEATS(2000)
                            : (state->flags[GROUP_ALARM] & ~OVERVOLTAGE_RULES) != 0 ? BEATS(3000)
                                                                                    : 0;
    return period != 0 && beat % period < BEEP_BEATS;
}

void panel_beat(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    struct panel *self = &bms->panel;
    struct state *state = &bms->state;
    const enum scene scene = find_scene(bms);
    const uint32_t lights = settings->leds.enabled ? find_lights(bms, scene) : 0;
    for (uint32_t i = 0; i < N_LIGHTS; i++) {
        state_drive(state, (enum hal_output)(HAL_LED_RUN + i), (lights & BIT(i)) != 0);
    }
    write_strip(self, settings->strip.enabled ? find_strip(bms, scene) : 0);
    state_drive(state, HAL_BUZZER, settings->buzzer.enabled && beeps(state, self->beat));
    for (uint32_t i = 0; i < N_DRY_CONTACTS; i++) {
        const uint8_t group = self->dry_group[i];
        state_drive(state, (enum hal_output)(HAL_DRY1 + i),
                    settings->dry.enabled && group != N_GROUPS && state->flags[group] != 0);
    }
    self->stop_beat += state_has(state, GROUP_HOLD, HOLD_OFF);
    self->beat = self->beat + 1 < 2 * CYCLE_BEATS ? self->beat + 1 : CYCLE_BEATS;
}

void panel_sleep(struct bms *bms)
{
    write_strip(&bms->panel, 0);
}
