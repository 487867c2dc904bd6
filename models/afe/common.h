/* What the emulators do alike. Private to them. */
#ifndef MODELS_AFE_COMMON_H
#define MODELS_AFE_COMMON_H

#include "models/afe/afe.h"
#include "models/afe/integer.h"

/* Far beyond anything measurable, and small enough for the sum of a chip's cells to fit. */
#define AFE_LIMIT_UV 100000000

static inline void afe_fill(void *start, uint8_t value, size_t size)
{
    uint8_t *bytes = start;
    for (size_t i = 0; i < size; i++) {
        bytes[i] = value;
    }
}

/* Zeroes a chip's state, except what outlasts a loss of power. The sizes are those of afe_chip. */
static inline void afe_lose_power(struct afe *afe, size_t state_size, size_t kept_size)
{
    afe->out = (struct afe_outputs){0};
    afe->stretch_until_ns = 0;
    afe_fill((uint8_t *)(afe + 1) + kept_size, 0, state_size - sizeof(*afe) - kept_size);
}

static inline int64_t afe_earlier(int64_t a_ns, int64_t b_ns)
{
    return a_ns < b_ns ? a_ns : b_ns;
}

static inline int64_t afe_later(int64_t a_ns, int64_t b_ns)
{
    return a_ns > b_ns ? a_ns : b_ns;
}

/* Moves a floating tap by up to by_uv, as far as its neighbours allow, and returns how far that
 * was. Tap 0 is beneath cell_uv[0]. The two end taps cannot move outwards. */
static inline int32_t afe_move_tap(int32_t *cell_uv, unsigned n_cells, unsigned tap, int32_t by_uv)
{
    const int32_t below_uv = tap > 0 ? afe_clamp(cell_uv[tap - 1], 0, AFE_LIMIT_UV) : 0;
    const int32_t above_uv = tap < n_cells ? afe_clamp(cell_uv[tap], 0, AFE_LIMIT_UV) : 0;
    const int32_t moved_uv = afe_clamp(by_uv, -below_uv, above_uv);
    if (tap > 0) {
        cell_uv[tap - 1] = below_uv + moved_uv;
    }
    if (tap < n_cells) {
        cell_uv[tap] = above_uv - moved_uv;
    }
    return moved_uv;
}

/* full_scale R / (R + top), for a thermistor beneath a resistor. */
static inline int32_t afe_divider(uint32_t deciohm, uint32_t top_deciohm, int32_t full_scale)
{
    return (int32_t)afe_divide((int64_t)deciohm * full_scale, (int64_t)deciohm + top_deciohm);
}

#endif
