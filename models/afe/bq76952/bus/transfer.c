/* The transfer buffer: running a code, fetching its data, storing the host's, and the keys. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/bus/checks.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

#define PAIR_WINDOW_NS (4 * AFE_S)
#define UNTIMED_NS     (500 * AFE_US)
/* The shortest time that the manual gives anywhere for filling the buffer. */
#define LEAST_FETCH_NS (200 * AFE_US)
/* The length register also counts the code, the checksum and itself. */
#define LENGTH_OVERHEAD 4U

static bool addresses_memory(const struct bq *bq)
{
    const uint16_t code = bq->transfer.code;
    return code >= DM_START && code < DM_END && bq->access != ACCESS_SEALED;
}

static void store_memory(struct bq *bq, size_t len)
{
    const bool configuring = bq->power.mode == MODE_CONFIG;
    if (!configuring) {
        afe_warn(&bq->afe, AFE_WARN_WRITE_OUTSIDE_CONFIG);
    }
    if (!configuring &&
        (bq->access != ACCESS_FULL || bq_option(bq, DM_SECURITY, SECURITY_LOCK_CFG))) {
        bq_note_code(
            bq,
            "was not stored: the AFE is locked or lacks full access, and is not in CONFIG_UPDATE");
        return;
    }
    if (!configuring && !bq->assume.live_writes_apply_at_once) {
        bq_note_code(bq, "has no effect yet: it was written outside CONFIG_UPDATE");
    }
    bq_memory_write(bq, bq->transfer.code, bq->transfer.buffer, len);
    if (bq_is_running(bq) && bq->assume.live_writes_apply_at_once) {
        bq_power_apply_settings(bq);
        bq_comparators_update(bq);
    }
}

static void store(struct bq *bq)
{
    const struct bq_transfer *transfer = &bq->transfer;
    const struct bq_subcommand *subcommand = transfer->subcommand;
    if (addresses_memory(bq)) {
        store_memory(bq, transfer->stored_len);
    } else if (subcommand != NULL && subcommand->write != NULL &&
               transfer->stored_len >= subcommand->size) {
        subcommand->write(bq, transfer->buffer);
    } else if (subcommand != NULL && subcommand->write != NULL) {
        bq_note_code(bq, "was ignored: it came with too few bytes of data");
    }
}

/* Bytes that the host has written since the code are its own, and stay. */
static void fetch(struct bq *bq)
{
    struct bq_transfer *transfer = &bq->transfer;
    const struct bq_subcommand *subcommand = transfer->subcommand;
    uint8_t data[BQ_BUFFER_SIZE] = {0};
    size_t len = 0;
    if (addresses_memory(bq)) {
        len = BQ_BUFFER_SIZE;
        bq_memory_read(bq, transfer->code, data);
    } else if (subcommand != NULL) {
        len = subcommand->size;
        afe_put(data, 2, subcommand->constant);
        if (subcommand->read != NULL) {
            subcommand->read(bq, data);
        }
    }
    const uint32_t host_bytes = transfer->host_bytes;
    for (size_t i = 0; i < len; i++) {
        if (host_bytes == 0 || (host_bytes >> i & 1) == 0) {
            transfer->buffer[i] = data[i];
        }
    }
    if (!transfer->checksum_written) {
        transfer->checksum = bq_checksum(transfer->code, data, len);
    }
    transfer->length = (uint8_t)(len + LENGTH_OVERHEAD);
}

static bool acts(const struct bq_transfer *transfer)
{
    return transfer->subcommand != NULL && transfer->subcommand->act != NULL;
}

void bq_transfer_complete(struct bq *bq)
{
    struct bq_transfer *transfer = &bq->transfer;
    transfer->busy = false;
    if (transfer->storing) {
        bq_disturb(bq);
        store(bq);
        return;
    }
    fetch(bq);
    if (acts(transfer)) {
        bq_disturb(bq);
        transfer->subcommand->act(bq);
    }
}

/* A warning needs a published time behind it. An assumed one only delays the result. */
static bool is_surely_busy(const struct bq *bq)
{
    return bq->clock.now_ns < bq->transfer.surely_busy_until_ns;
}

/* Makes way for new work. A fetch that nobody waited for is of no consequence. */
static void overrun(struct bq *bq)
{
    const bool pending = bq_timer_runs(bq, TIMER_COMMAND);
    bq_timer_cancel(bq, TIMER_COMMAND);
    bq_timer_cancel(bq, TIMER_FETCH);
    if (pending && is_surely_busy(bq)) {
        afe_warn(&bq->afe, AFE_WARN_COMMAND_OVERRUN);
        bq_note_code(bq, "was not given its published time before the next code");
    }
    if (pending && !bq->assume.overrun_drops_subcommand) {
        bq_measure_catch_up(bq);
        bq_transfer_complete(bq);
    } else if (pending) {
        bq_note_code(bq, "was lost: the next code came before it was done");
    }
}

static void begin(struct bq *bq, bool storing)
{
    struct bq_transfer *transfer = &bq->transfer;
    const bool fetching = !storing && !acts(transfer);
    const unsigned published_us =
        transfer->subcommand != NULL ? transfer->subcommand->time_us : BQ_UNTIMED;
    int64_t time_ns = published_us * AFE_US;
    int64_t least_ns = time_ns;
    if (published_us == BQ_UNTIMED) {
        time_ns = addresses_memory(bq) ? bq->assume.memory_access_ns : UNTIMED_NS;
        least_ns = fetching ? LEAST_FETCH_NS : 0;
    }
    transfer->busy = true;
    transfer->storing = storing;
    transfer->surely_busy_until_ns = bq->clock.now_ns + least_ns;
    bq_timer_after(bq, fetching ? TIMER_FETCH : TIMER_COMMAND, time_ns);
}

static bool completes_keys(const struct bq *bq, unsigned address)
{
    const uint8_t *keys = &bq->stored[address - DM_START];
    return bq_code_follows(bq, afe_get16(keys)) && bq->transfer.code == afe_get16(keys + 2);
}

static void try_keys(struct bq *bq)
{
    if (bq->access == ACCESS_SEALED && completes_keys(bq, DM_UNSEAL_KEYS) &&
        !bq_option(bq, DM_SECURITY, SECURITY_PERM_SEAL)) {
        bq->access = ACCESS_UNSEALED;
    } else if (bq->access == ACCESS_UNSEALED && completes_keys(bq, DM_FULL_ACCESS_KEYS)) {
        bq->access = ACCESS_FULL;
    }
}

static bool is_key(const struct bq *bq)
{
    bool found = false;
    for (unsigned address = DM_UNSEAL_KEYS; address < DM_FULL_ACCESS_KEYS + 4; address += 2) {
        found |= afe_get16(&bq->stored[address - DM_START]) == bq->transfer.code;
    }
    return found;
}

static void refuse_code(struct bq *bq)
{
    const uint16_t code = bq->transfer.code;
    afe_warn(&bq->afe, AFE_WARN_UNKNOWN_COMMAND);
    if (bq_subcommand_find(ACCESS_FULL, code) != NULL || (code >= DM_START && code < DM_END)) {
        bq_note_code(bq, "was ignored: the AFE is sealed, or lacks full access");
    } else {
        bq_note_code(bq, "was ignored: it is no subcommand, and no address of data memory");
    }
}

static void run_code(struct bq *bq, uint16_t code)
{
    struct bq_transfer *transfer = &bq->transfer;
    if (transfer->data_waits && !acts(transfer)) {
        bq_note_code(bq, "was not stored: no checksum and length followed its data");
    }
    transfer->data_waits = false;
    overrun(bq);
    if (!bq_bus_is_up(bq)) {
        /* The subcommand before this one was a reset or a shutdown. */
        bq_bus_note_down(bq, BQ_NOTE_CODE | (uint32_t)code);
        return;
    }
    transfer->previous_code = transfer->code;
    transfer->code = code;
    transfer->paired = bq->clock.now_ns <= transfer->pair_until_ns;
    transfer->pair_until_ns = bq->clock.now_ns + PAIR_WINDOW_NS;
    transfer->low_written = false;
    transfer->checksum_written = false;
    transfer->host_bytes = 0;
    if (bq->assume.busy_buffer_is_cleared) {
        for (size_t i = 0; i < BQ_BUFFER_SIZE; i++) {
            transfer->buffer[i] = 0;
        }
    }
    try_keys(bq);
    transfer->subcommand = bq_subcommand_find(bq->access, code);
    if (transfer->subcommand == NULL && !addresses_memory(bq) && !is_key(bq)) {
        refuse_code(bq);
    }
    begin(bq, false);
}

void bq_transfer_step(struct bq *bq)
{
    const unsigned next = bq->transfer.code + BQ_BUFFER_SIZE;
    if (bq->assume.checksum_read_steps && !bq->transfer.busy && addresses_memory(bq) &&
        next < DM_END) {
        run_code(bq, (uint16_t)next);
    }
}

/* A subcommand without data needs no checksum, but a right one does no harm. */
static void commit(struct bq *bq)
{
    struct bq_transfer *transfer = &bq->transfer;
    const size_t len = transfer->length - LENGTH_OVERHEAD;
    transfer->checksum_written = false;
    transfer->data_waits = false;
    if (len > BQ_BUFFER_SIZE ||
        transfer->checksum != bq_checksum(transfer->code, transfer->buffer, len)) {
        afe_warn(&bq->afe, AFE_WARN_BAD_CHECKSUM);
        bq_note_code(bq, "was not stored: the checksum or the length is wrong");
    } else if (len != 0 && !acts(transfer)) {
        overrun(bq);
        transfer->stored_len = (uint8_t)len;
        begin(bq, true);
    }
}

static void read_early(struct bq *bq)
{
    if (is_surely_busy(bq)) {
        afe_warn(&bq->afe, AFE_WARN_READ_TOO_EARLY);
        bq_note_code(bq,
                     "was read before its data was in the buffer; wait until 0x3E echoes the code");
    } else {
        bq_note_code(bq, "was read before the emulator's assumed time was up, and gave old data; "
                         "wait until 0x3E echoes the code");
    }
}

uint8_t bq_transfer_read(struct bq *bq, unsigned address)
{
    const struct bq_transfer *transfer = &bq->transfer;
    if (address < BQ_BUFFER) {
        return (uint8_t)(transfer->busy ? 0xFF : transfer->code >> (8 * (address - BQ_CODE)));
    }
    if (transfer->busy && !transfer->storing && !acts(transfer)) {
        read_early(bq);
    }
    if (address < BQ_CHECKSUM) {
        return transfer->buffer[address - BQ_BUFFER];
    }
    return address == BQ_CHECKSUM ? transfer->checksum : transfer->length;
}

/* Hosts repeat each write until they see its echo, so the second byte of a pair acts only once. */
void bq_transfer_write(struct bq *bq, unsigned address, uint8_t value)
{
    struct bq_transfer *transfer = &bq->transfer;
    const bool repeats = bq->assume.repeated_write_runs_again;
    if (address == BQ_CODE) {
        transfer->code_low = value;
        transfer->low_written = true;
    } else if (address == BQ_CODE + 1) {
        if (transfer->low_written || repeats) {
            run_code(bq, (uint16_t)(value << 8 | transfer->code_low));
        }
    } else if (address < BQ_CHECKSUM) {
        transfer->buffer[address - BQ_BUFFER] = value;
        transfer->host_bytes |= UINT32_C(1) << (address - BQ_BUFFER);
        transfer->data_waits = true;
    } else if (address == BQ_CHECKSUM) {
        transfer->checksum = value;
        transfer->checksum_written = true;
    } else if (transfer->checksum_written || repeats) {
        transfer->length = value;
        commit(bq);
    }
}
