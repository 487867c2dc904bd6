/* An upgrade, cut short anywhere, leaves a board that starts. */
#include <string.h>

#include "firmware/storage/upgrade/boot.h"
#include "tests/firmware/services/client.h"

struct image {
    size_t size;
    uint8_t bytes[61440];
};

static struct image old, new;

static void build(struct image *image, int major, size_t size)
{
    image->size = size;
    for (size_t i = 32; i < size; i++) {
        image->bytes[i] = (uint8_t)rig_random();
    }
    const char *head = test_format("50534657 0001 0001 %02X020300 %08zX %08X 0000000000000000",
                                   major, size - 32, reference_crc32(image->bytes + 32, size - 32));
    memcpy(image->bytes, unhex(test_format("%s%08X", head, reference_crc32(unhex(head).at, 28))).at,
           32);
}

static void start(const char *board)
{
    rig_power_on(board);
    build(&old, 1, 4500);
    build(&new, 2, 4203);
    memcpy(rig.flash + PROGRAM, old.bytes, old.size);
}

static const char *begin(const struct image *image)
{
    return ask_extension(test_format("20 %s", hex(image->bytes, 32)));
}

static const char *block(const struct image *image, size_t offset)
{
    const size_t len = image->size - offset < 128 ? image->size - offset : 128;
    return ask_extension(test_format("21 %08zX %s", offset, hex(image->bytes + offset, len)));
}

static const char *transfer(const struct image *image)
{
    assert_hex(begin(image), "A0 00");
    for (size_t offset = 0; offset < image->size; offset += 128) {
        assert_hex(block(image, offset), "A1 00");
    }
    return ask_extension("22");
}

/* The state and the stored version. */
static const char *stored(void)
{
    return test_format("%.8s", ask_extension("01") + 16);
}

static bool runs(const struct image *image)
{
    return memcmp(rig.flash + PROGRAM, image->bytes, image->size) == 0;
}

START_TEST(the_largest_image_is_stored_and_verified_again_at_reset)
{
    start(((const char *const[]){v2_board, v3_board, pace_board})[_i]);
    build(&new, 2, 61440);
    /* A request inside the image passes as data, and only the CRC notices the change. */
    memcpy(new.bytes + 200, modbus_frame(_i == 1 ? "00 04 1000 0012" : "01 03 0000 0001").at, 8);
    assert_hex(transfer(&new), "A2 06");
    build(&new, 2, 61440);
    assert_hex(transfer(&new), "A2 00");
    assert_hex(ask_extension("22"), "A2 00");
    ck_assert_int_lt(rig.longest_tick_us, 24000);
    rig_restart();
    assert_hex(stored(), "01 020203");
    rig.flash[FLASH_STAGED + 61439] ^= 1;
    rig_restart();
    assert_hex(stored(), "00 000000");
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_RUN);
    ck_assert(runs(&old));
}
END_TEST

START_TEST(bad_headers_and_disorder_are_refused)
{
    start(v3_board);
    assert_hex(block(&new, 0), "A1 05");
    assert_hex(ask_extension("22"), "A2 05");
    for (int byte = 0; byte < 32; byte++) {
        new.bytes[byte] ^= 0x10;
        assert_hex(begin(&new), "A0 06");
        new.bytes[byte] ^= 0x10;
    }
    rig.bms.state.pending = BIT(RULE_SHORT_CIRCUIT);
    assert_hex(begin(&new), "A0 07");
    rig.bms.state.pending = 0;
    assert_hex(begin(&new), "A0 00");
    assert_hex(block(&new, 128), "A1 05");
    assert_hex(block(&new, 0), "A1 00");
    assert_hex(block(&new, 0), "A1 00");
    assert_hex(ask_extension("21 00000080 00"), "A1 02");
    assert_hex(ask_extension("22"), "A2 05");
}
END_TEST

static void send_new(void)
{
    assert_hex(transfer(&new), "A2 00");
}

static void judge_transfer(bool completed)
{
    const enum boot boot = boot_prepare(PROGRAM);
    ck_assert(boot == BOOT_TRIAL ? runs(&new) : boot == BOOT_RUN && runs(&old) && !completed);
}

static void install_and_confirm(const struct image *image)
{
    assert_hex(transfer(image), "A2 00");
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_TRIAL);
    rig_restart();
    ck_assert_mem_eq(stored(), "02", 2);
    assert_hex(begin(image), "A0 07");
    rig_run_ms(5000);
    ck_assert_mem_eq(stored(), "03", 2);
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_RUN);
    ck_assert(runs(image));
}

START_TEST(a_cut_in_the_transfer_leaves_the_running_firmware)
{
    start(v3_board);
    /* The marks and the backup of an earlier upgrade must not bring an older image back. */
    build(&old, 5, 3000);
    install_and_confirm(&old);
    ck_assert_int_ge(rig_cut_everywhere(send_new, judge_transfer), 37);
}
END_TEST

static void run_loader(void)
{
    ck_assert_int_ne(boot_prepare(PROGRAM), BOOT_NOTHING);
}

static void judge_install(bool completed)
{
    if (!completed) {
        run_loader();
    }
    ck_assert(runs(&new) || (runs(&old) && !completed));
    /* No confirmation follows, so the old one must still be there to return to. */
    run_loader();
    ck_assert(runs(&old));
}

START_TEST(a_cut_in_the_boot_loader_leaves_a_sound_image_and_the_way_back)
{
    start(v3_board);
    send_new();
    ck_assert_int_ge(rig_cut_everywhere(run_loader, judge_install), 40);
}
END_TEST

static void judge_rollback(bool completed)
{
    (void)completed;
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_RUN);
    ck_assert(runs(&old));
    rig_restart();
    assert_hex(stored(), "04 020203");
}

START_TEST(an_image_that_resets_on_trial_is_taken_back)
{
    start(v3_board);
    send_new();
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_TRIAL);
    ck_assert_int_ge(rig_cut_everywhere(run_loader, judge_rollback), 20);
}
END_TEST

START_TEST(a_damaged_program_is_replaced_or_not_run)
{
    start(v3_board);
    install_and_confirm(&new);
    rig.flash[PROGRAM + 100] ^= 1;
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_RUN);
    ck_assert(runs(&new));
    rig.flash[PROGRAM + 100] ^= 1;
    rig.flash[FLASH_STAGED + 100] ^= 1;
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_RUN);
    ck_assert(runs(&old));
    rig.flash[PROGRAM + 100] ^= 1;
    rig.flash[FLASH_BACKUP + 100] ^= 1;
    ck_assert_int_eq(boot_prepare(PROGRAM), BOOT_NOTHING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_largest_image_is_stored_and_verified_again_at_reset, 0, 3);
    tcase_add_test(tests, bad_headers_and_disorder_are_refused);
    tcase_add_test(tests, a_cut_in_the_transfer_leaves_the_running_firmware);
    tcase_add_test(tests, a_cut_in_the_boot_loader_leaves_a_sound_image_and_the_way_back);
    tcase_add_test(tests, an_image_that_resets_on_trial_is_taken_back);
    tcase_add_test(tests, a_damaged_program_is_replaced_or_not_run);
}
