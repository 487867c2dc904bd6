#include "sim/hardware/dongle_kind.h"

#include "sim/hardware/case/hardware_case.h"
#include "sim/hardware/case/look_ahead.h"
#include "sim/hardware/case/skips.h"
#include "sim/hardware/estimate.h"
#include "sim/hardware/pin_map.h"

static bool check_board(const struct board *board, struct error *err)
{
    struct pin_map map;
    return pin_map_read(&map, board, err);
}

const struct target_kind dongle_kind = {
    .name = "dongle",
    /* Actions that are closer could be too dense to send ahead when their recording is replayed. */
    .traits = {.is_real_time = true, .keeps_state = true, .action_gap_ns = BURST_GAP_NS},
    .check_board = check_board,
    .plan = hardware_estimate,
    .can_play = hardware_can_play,
    .can_add = hardware_can_add,
    .can_see = hardware_can_see,
    .open = hardware_case_open,
    .before_step = hardware_case_before_step,
    .observe = hardware_case_observe,
    .review = hardware_case_review,
    .report = hardware_case_report,
};
