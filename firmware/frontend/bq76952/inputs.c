#include "firmware/frontend/bq76952/inputs.h"

#include "firmware/core/bits.h"
#include "firmware/frontend/bq76952/memory.h"

/* 0 unless it is an input's. */
static uint32_t take_number(const char **text)
{
    uint32_t number = 0;
    for (; **text == ' ' || (**text >= '0' && **text <= '9'); (*text)++) {
        if (**text != ' ' && number <= BQD_INPUTS) {
            number = 10 * number + (uint32_t)(**text - '0');
        }
    }
    return number <= BQD_INPUTS ? number : 0;
}

/* 0 unless all of it is a list such as "1-3, 6". */
static uint32_t parse(const char *text)
{
    uint32_t inputs = 0;
    for (;; text++) {
        const uint32_t first = take_number(&text);
        uint32_t last = first;
        if (*text == '-') {
            text++;
            last = take_number(&text);
        }
        if (first == 0 || last < first) {
            return 0;
        }
        inputs |= BIT(last) - BIT(first - 1);
        if (*text != ',') {
            return *text == '\0' ? inputs : 0;
        }
    }
}

/* Usually the top cell is on the top input, and the unused inputs lie under it. */
bool bqd_plan_inputs(const struct settings *settings, uint16_t *inputs)
{
    const char *list = settings->afe_options.cell_inputs;
    const uint32_t usual = (BIT(settings->n_cells - 1) - 1) | BIT(BQD_INPUTS - 1);
    *inputs = (uint16_t)(list[0] != '\0' ? parse(list) : usual);
    int32_t count = 0;
    for (uint32_t rest = *inputs; rest != 0; rest &= rest - 1) {
        count++;
    }
    return count == settings->n_cells ||
           settings_refuse("afe_options.cell_inputs", "does not name an input for each cell");
}

uint32_t bqd_inputs_of_cells(uint16_t inputs, uint32_t cells)
{
    uint32_t chosen = 0;
    for (uint32_t rest = inputs; rest != 0; rest &= rest - 1, cells >>= 1) {
        chosen |= (cells & 1) != 0 ? rest & -rest : 0;
    }
    return chosen;
}
