#include "sim/targets/host_kind.h"

#include "sim/host/host_target.h"
#include "sim/host/loader.h"
#include "sim/run/session.h"

static bool check_options(const struct play_options *options, struct error *err)
{
    return firmware_probe(options->firmware_path, err);
}

static struct target *open_target(struct session *session, const struct play_options *options,
                                  struct error *err)
{
    return host_target_open(session->bank, options->firmware_path, &session->outcome->in_firmware,
                            &session->outcome->crash, err);
}

static void exit_process(const struct play_options *options, int status)
{
    firmware_exit(options->firmware_path, status);
}

const struct target_kind host_kind = {
    .name = "host",
    .traits = {.runs_firmware = true, .drives_adc = true},
    .check_options = check_options,
    .open = open_target,
    .exit = exit_process,
};
