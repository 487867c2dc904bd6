/* Reads the options that describe a log. */
#include "sim/cli/options/logs.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "sim/files/output_file.h"
#include "sim/input/suggest.h"

static bool read_number(const struct invocation *call, const char *name, double low, double high,
                        double *value, struct error *err)
{
    const char *text = option_text(call, name);
    char *end = NULL;
    *value = text != NULL ? strtod(text, &end) : NAN;
    return text == NULL || (*end == '\0' && *value >= low && *value <= high) ||
           fail_with(err, "%s takes a plain number from %g to %g, not \"%s\"", name, low, high,
                     text);
}

bool log_options_read(const struct invocation *call, struct trial_setup *setup, struct error *err)
{
    static const char *const ways[] = {"charge", "discharge", NULL};
    const char *direction = option_text(call, "--last-direction");
    const char *positive = option_text(call, "--positive");
    *setup = (struct trial_setup){0};
    if (positive != NULL) {
        const int way = choose(positive, "direction", ways, (struct location){0}, err);
        if (way < 0) {
            return false;
        }
        setup->positive = way == 0 ? SIGN_CHARGE : SIGN_DISCHARGE;
    }
    return read_number(call, "--soc", 0, 1, &setup->soc, err) &&
           read_number(call, "--capacity", 0.01, 1e4, &setup->capacity_ah, err) &&
           read_number(call, "--ambient", -80, 200, &setup->ambient_c, err) &&
           (direction == NULL ||
            trial_read_direction(direction, (struct location){0}, &setup->branch, err));
}

bool log_options_check_output(const char *path, struct trial_list list, struct error *err)
{
    struct stat output;
    struct stat input;
    const bool exists = stat(path, &output) == 0 && S_ISREG(output.st_mode);
    for (size_t i = 0; exists && i < list.count; i++) {
        if (stat(list.trials[i].log.path, &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino) {
            return fail_in(err, path, "is a log that is being read; write to another file");
        }
    }
    return output_check(path, err);
}
