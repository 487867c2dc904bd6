# make test-chips     the suite on each other AFE
# make test-stuck     that firmware with both FETs on, or both off, fails the suite
# make test-manual    the manual's commands and links
# make test-clang     a build with clang, and part of the suite on it
# make test-long      30 days of the gauge
# make test-browser   the HTML report in Chromium
# make bench          speed and memory; see docs/speed.md
# make sanitize       make test under ASan and UBSan
# make lint           dependency rules, format and static analysis
#
# Each tests/**/test_*.c is one program. It is linked with the other .c files of its folder, with
# tests/support, and with the part of the product that its folder mirrors.

TEST_SOURCES  := $(sort $(shell find tests -name 'test_*.c'))
TESTS         := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
TEST_SUPPORT  := $(call objects,$(call sources,tests/support))
TEST_FIRMWARE := $(patsubst %.c,$(BUILD)/%.so,$(call sources,tests/fixtures))
neighbours     = $(call objects,$(filter-out $(TEST_SOURCES),$(wildcard tests/$(dir $(1))*.c)))
tests_in       = $(filter $(BUILD)/tests/$(1)%,$(TESTS))

$(call tests_in,models/afe/): $(AFE)
$(filter-out $(call tests_in,models/afe/),$(call tests_in,models/)): $(PHYSICS)
$(call tests_in,firmware/): $(BUILD)/obj/firmware.a $(AFE)
ON_THE_RIG := $(call tests_in,firmware/inverter/) $(call tests_in,firmware/bank/)
$(filter-out $(call tests_in,firmware/services/) $(ON_THE_RIG),$(call tests_in,firmware/)): \
    $(call objects,firmware/port/without_can.c)
$(ON_THE_RIG): $(call neighbours,firmware/services/)
$(call tests_in,sim/) $(call tests_in,hil/): $(BUILD)/obj/sim.a $(PHYSICS) $(AFE)
$(call tests_in,e2e/): $(call neighbours,e2e/)

$(BUILD)/obj/firmware.a: $(FIRMWARE)
$(BUILD)/obj/sim.a: $(SIM)
$(BUILD)/obj/%.a:
	rm -f $@
	$(AR) qcs $@ $^

# Check's macros convert freely.
$(BUILD)/obj/tests/%.o: WARNINGS += -Wno-conversion

.SECONDEXPANSION:
$(TESTS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $$(call neighbours,$$*) $(TEST_SUPPORT)
	@mkdir -p $(@D)
	$(LINK) $(EXPORTS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(shell pkg-config --libs check) $(LIBS)

$(BUILD)/tests/fixtures/%.so: tests/fixtures/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -shared -fPIC -Wl,-Bsymbolic -o $@ $<

-include tests/fixtures/fixtures.mk
-include tests/firmware/bank/bank.mk
-include tests/toy_chip/toy_chip.mk

.PHONY: test-programs test test-chips test-stuck test-manual test-clang test-long test-browser bench sanitize lint
test-programs: all $(TESTS) $(TEST_FIRMWARE)

test:
	@.ci/packages build test peers deb
	@$(MAKE) -s -j$(JOBS) test-programs
	$(BUILD)/packsim run scenarios --quiet $(SUITE_OPTIONS)
	$(BUILD)/packsim run tests/reference --quiet
	@BUILD=$(BUILD) tests/run.sh $(filter-out $(LEFT_OUT),$(TESTS))

# The boards' own chips, bq76952 and sh367309, are covered by make test.
test-chips: built
	$(BUILD)/packsim run scenarios --quiet --afe bq76952-i2c --board enjie-1204
	$(BUILD)/packsim run scenarios --quiet --afe bq76952-i2c-crc --board enjie-1003d
	$(BUILD)/packsim run scenarios --quiet --afe ltc6811 --board enjie-1103d
	$(BUILD)/packsim run scenarios --quiet --afe ltc6813 --board seplos-v3

test-stuck: built $(BUILD)/tests/fixtures/closed.so $(BUILD)/tests/fixtures/open.so
	@.ci/packages test
	@BUILD=$(BUILD) tests/stuck-fets.sh

test-manual: built
	@.ci/packages test peers
	@BUILD=$(BUILD) tests/manual.sh

test-clang:
	@.ci/packages build clang
	@$(MAKE) -s -j$(JOBS) all CC=clang CFLAGS=-O1 BUILD=$(BUILD)/clang
	$(BUILD)/clang/packsim run scenarios/voltage scenarios/current scenarios/host --quiet

test-long: built
	$(BUILD)/packsim run tests/long

test-browser: built
	@.ci/packages browser
	@BUILD=$(BUILD) tests/browser/report.sh

bench: built
	@.ci/packages bench
	@for script in tests/bench/*.sh; do echo; BUILD=$(BUILD) $$script || exit; done

# Packing the sanitized programs would take long and show nothing.
sanitize:
	@$(MAKE) -s test BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1' WERROR= \
	    SUITE_OPTIONS='--board enjie-1003d' LEFT_OUT=%/test_release \
	    SANITIZE='-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

C_FILES = $(sort $(shell find $(FOLDERS) -name '*.[ch]'))

lint:
	@.ci/packages build test gui lint
	.ci/layout
	@clang-format --dry-run -Werror $(C_FILES)
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(JOBS) -I {} clang-tidy --quiet {} -- $(LANGUAGE)
