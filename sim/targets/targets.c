#include "sim/targets/targets.h"

#include "sim/hardware/dongle_kind.h"
#include "sim/targets/host_kind.h"

void target_choose_firmware(struct play_options *play, const char *path)
{
    play->target = &host_kind;
    play->target_options = NULL;
    play->firmware_path = path;
}

void target_choose_dongle(struct play_options *play, const struct hardware_options *hardware)
{
    play->target = &dongle_kind;
    play->target_options = hardware;
    play->firmware_path = NULL;
}
