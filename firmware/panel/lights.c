/* Patterns by name and by time. */
#include "firmware/panel/lights.h"

#include "firmware/core/text.h"

static const struct {
    const char *name;
    uint8_t lit_beats;
    uint8_t period_beats;
} patterns[] = {
    [PATTERN_OFF] = {"off", 0, 1},
    [PATTERN_ON] = {"on", 1, 1},
    [PATTERN_F1] = {"f1", BEATS(250), BEATS(4000)},
    [PATTERN_F2] = {"f2", BEATS(500), BEATS(1000)},
    [PATTERN_F3] = {"f3", BEATS(500), BEATS(2000)},
    [PATTERN_SOC] = {"soc", 1, 1},
    [PATTERN_RISE] = {"rise", BEATS(500), BEATS(1000)},
};

/* Returns the text after the name, or NULL. */
static const char *parse_pattern(const char *text, enum pattern last, uint8_t *pattern)
{
    for (*pattern = 0; *pattern <= last; ++*pattern) {
        const char *rest = text_after(text, patterns[*pattern].name);
        if (rest != NULL) {
            return rest;
        }
    }
    *pattern = PATTERN_OFF;
    return NULL;
}

bool lights_parse(const char *text, struct light_row *row)
{
    const char *rest = parse_pattern(text, PATTERN_F3, &row->run);
    rest = parse_pattern(text_after(rest, " "), PATTERN_F3, &row->alarm);
    rest = parse_pattern(text_after(rest, " "), PATTERN_RISE, &row->bar);
    return text[0] == '\0' || text_equal(rest, "");
}

bool lights_lit(enum pattern pattern, uint32_t beat)
{
    return beat % patterns[pattern].period_beats < patterns[pattern].lit_beats;
}

uint32_t lights_bar(enum pattern pattern, uint32_t beat, int32_t soc_permille, uint32_t n_lights)
{
    const bool lit = lights_lit(pattern, beat);
    if (pattern < PATTERN_SOC) {
        return lit ? BIT(n_lights) - 1 : 0;
    }
    const uint32_t n_below = (uint32_t)clamp(soc_permille, 0, 999) * n_lights / 1000;
    return BIT(n_below + lit) - 1;
}
