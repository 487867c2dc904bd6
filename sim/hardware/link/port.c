#include "sim/hardware/link/port.h"

#include <libserialport.h>
#include <stdio.h>
#include <string.h>

#include "hil/link/usb_id.h"
#include "sim/bench/wall_clock.h"
#include "sim/input/units.h"

#define ANY_BAUD 115200 /* USB ignores it */

bool dongle_has_usb_identity(int vendor, int product, const char *product_name)
{
    return vendor == LINK_USB_VENDOR && product == LINK_USB_PRODUCT && product_name != NULL &&
           strcmp(product_name, LINK_USB_PRODUCT_NAME) == 0;
}

static bool is_dongle(const struct sp_port *port)
{
    int vendor = 0;
    int product = 0;
    return sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK &&
           dongle_has_usb_identity(vendor, product, sp_get_port_usb_product(port));
}

static bool find(char path[PATH_MAX], struct error *err)
{
    struct sp_port **ports = NULL;
    size_t n_found = 0;
    const bool listed = sp_list_ports(&ports) == SP_OK;
    error_set(err, (struct location){0}, "several dongles are plugged in; give --dongle one of:");
    for (size_t i = 0; listed && ports[i] != NULL; i++) {
        if (is_dongle(ports[i])) {
            snprintf(path, PATH_MAX, "%s", sp_get_port_name(ports[i]));
            error_append(err, " %s", path);
            n_found++;
        }
    }
    if (listed) {
        sp_free_port_list(ports);
    }
    return n_found > 0 ? n_found == 1
                       : fail_with(err,
                                   "no dongle is plugged in (USB %04x:%04x \"%s\"); check the "
                                   "cable, and that the Pico has been flashed",
                                   LINK_USB_VENDOR, LINK_USB_PRODUCT, LINK_USB_PRODUCT_NAME);
}

static bool lose(struct dongle_link *link, const char *cause, struct error *err)
{
    link->is_lost = true;
    return fail_with(err, "the dongle at %s: %s", link->path, cause);
}

bool dongle_link_flush(struct dongle_link *link, struct error *err)
{
    const size_t len = link->n_unsent;
    link->n_unsent = 0;
    return serial_port_write(&link->serial, link->unsent, len) ||
           lose(link, link->serial.failure, err);
}

bool dongle_link_send(struct dongle_link *link, enum link_type type, const void *payload,
                      size_t len, struct error *err)
{
    if (link->n_unsent + LINK_MAX_FRAME > sizeof link->unsent && !dongle_link_flush(link, err)) {
        return false;
    }
    link->n_unsent +=
        link_write(&link->writer, (uint8_t)type, payload, len, link->unsent + link->n_unsent);
    return true;
}

static int64_t deadline_ns(const struct dongle_link *link)
{
    return wall_clock_ns() + link->patience_ns;
}

static bool read_more(struct dongle_link *link, int64_t give_up_ns, struct error *err)
{
    if (!dongle_link_flush(link, err)) {
        return false;
    }
    const int64_t wait_ns = give_up_ns - wall_clock_ns();
    link->n_parsed = 0;
    if (!serial_port_read(&link->serial, link->read, sizeof link->read,
                          (int)(later(wait_ns, 0) / NS_PER_MS) + 1, &link->n_read)) {
        return lose(link, link->serial.failure, err);
    }
    return wait_ns > 0 || lose(link,
                               "it does not answer; check that this port is the dongle's, and "
                               "plug it in again",
                               err);
}

static bool read_frame(struct dongle_link *link, int64_t give_up_ns, enum link_status *status,
                       struct error *err)
{
    for (*status = LINK_INCOMPLETE; *status == LINK_INCOMPLETE;) {
        size_t used = 0;
        if (link->n_parsed == link->n_read && !read_more(link, give_up_ns, err)) {
            return false;
        }
        *status = link_read(&link->reader, link->read + link->n_parsed,
                            link->n_read - link->n_parsed, &used);
        link->n_parsed += used;
    }
    if (*status == LINK_OTHER_VERSION) {
        lose(link, "", err);
        error_append(err, "its firmware has link version %u, and this packsim %u; " DONGLE_FLASH_IT,
                     link->reader.header.version, LINK_VERSION);
    }
    return *status != LINK_OTHER_VERSION;
}

static bool read_message(struct dongle_link *link, int64_t give_up_ns, struct error *err)
{
    enum link_status status = LINK_INCOMPLETE;
    return read_frame(link, give_up_ns, &status, err) &&
           ((status == LINK_FRAME && link_is_well_formed(&link->reader)) ||
            lose(link, "a frame from it was damaged or lost; try another cable or USB port", err));
}

/* What an earlier program left unread comes first, and may end in half a frame. */
static bool greet(struct dongle_link *link, struct error *err)
{
    const int64_t give_up_ns = deadline_ns(link);
    const struct link_hello hello = {(uint32_t)give_up_ns | 1};
    link->n_unsent = LINK_MAX_FRAME;
    if (!dongle_link_send(link, LINK_HELLO, &hello, sizeof hello, err)) {
        return false;
    }
    for (enum link_status status = LINK_INCOMPLETE; link->identity.nonce != hello.nonce;) {
        if (!read_frame(link, give_up_ns, &status, err)) {
            return false;
        }
        if (status != LINK_CORRUPT && link->reader.header.type == LINK_IDENTITY &&
            link_is_well_formed(&link->reader)) {
            memcpy(&link->identity, link->reader.payload, sizeof link->identity);
        }
    }
    link->identity.chips[sizeof link->identity.chips - 1] = '\0';
    return true;
}

bool dongle_link_open(struct dongle_link *link, const struct hardware_options *options,
                      struct error *err)
{
    const char *port = options->dongle;
    *link =
        (struct dongle_link){.serial.fd = -1, .patience_ns = options->patience_ns, .is_lost = true};
    snprintf(link->path, sizeof link->path, "%s", port);
    if (strcmp(port, "auto") == 0 && !find(link->path, err)) {
        return false;
    }
    if (!serial_port_open(&link->serial, link->path, ANY_BAUD)) {
        return lose(link, link->serial.failure, err);
    }
    link->is_lost = !greet(link, err);
    if (link->is_lost) {
        dongle_link_close(link);
    }
    return !link->is_lost;
}

void dongle_link_close(struct dongle_link *link)
{
    serial_port_close(&link->serial);
}

bool dongle_link_receive(struct dongle_link *link, struct error *err)
{
    if (!read_message(link, deadline_ns(link), err)) {
        return false;
    }
    if (link->reader.header.type != LINK_HALTED) {
        return true;
    }
    const struct link_halted *halted = dongle_link_message(link);
    error_set(err, (struct location){0}, "the dongle ended the case: %s",
              link_cause_text(halted->cause));
    if (halted->cause == LINK_PC_LATE || halted->cause == LINK_PC_SILENT) {
        error_append(err, " (%s)", duration_format(halted->detail * NS_PER_US).text);
    }
    return false;
}

bool dongle_link_await(struct dongle_link *link, enum link_type type, struct error *err)
{
    const int64_t give_up_ns = deadline_ns(link);
    while (read_message(link, give_up_ns, err)) {
        if (link->reader.header.type == type) {
            return true;
        }
    }
    return false;
}
