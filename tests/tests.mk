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
$(call tests_in,sim/) $(call tests_in,hil/): $(BUILD)/obj/sim.a $(PHYSICS) $(AFE)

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

$(BUILD)/tests/fixtures/%.so: tests/fixtures/%.c
	@mkdir -p $(@D)
	$(COMPILE) -shared -fPIC -Wl,-Bsymbolic -o $@ $<

-include tests/fixtures/fixtures.mk

.PHONY: test-programs
test-programs: all $(TESTS) $(TEST_FIRMWARE)

test:
	@.ci/packages build test
	@$(MAKE) -s -j$(JOBS) test-programs
	$(BUILD)/packsim run scenarios --quiet
	@BUILD=$(BUILD) tests/run.sh $(TESTS)

bench:
	@.ci/packages build bench
	@$(MAKE) -s -j$(JOBS) all
	@for script in tests/bench/*.sh; do echo; BUILD=$(BUILD) $$script || exit; done

sanitize:
	@$(MAKE) -s test BUILD=$(BUILD)/sanitize CFLAGS='-O2 -g' \
	    SANITIZE='-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

C_FILES = $(sort $(shell find $(wildcard models firmware hil sim gui tests examples) -name '*.[ch]'))

lint:
	@.ci/packages build test lint
	.ci/layout
	@clang-format --dry-run -Werror $(C_FILES)
	@$(MAKE) -s -j$(JOBS) test-programs BUILD=$(BUILD)/strict WERROR=-Werror
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(JOBS) -I {} clang-tidy --quiet {} -- $(LANGUAGE)
