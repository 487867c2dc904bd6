# make fuzz   each libFuzzer target for FUZZ_SECONDS; FUZZ names some, as in FUZZ='dbc slcan'
# Each tests/fuzz/**/fuzz_*.c is one program, linked as a test is.

FUZZ_SOURCES := $(sort $(shell find tests/fuzz -name 'fuzz_*.c'))
FUZZ         ?= $(patsubst fuzz_%.c,%,$(notdir $(FUZZ_SOURCES)))
FUZZ_SECONDS ?= 120
FUZZERS      := $(patsubst %.c,$(BUILD)/%,$(FUZZ_SOURCES))
FUZZ_CHOSEN  := $(filter $(addprefix %/fuzz_,$(FUZZ)),$(FUZZERS))
FUZZ_BUILD   := BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -gline-tables-only' \
    SANITIZE='-fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize-recover=all'
fuzz_neighbours = $(call objects,$(filter-out $(FUZZ_SOURCES),$(wildcard tests/fuzz/$(dir $(1))*.c)))

$(filter $(BUILD)/tests/fuzz/firmware/%,$(FUZZERS)): $(BUILD)/obj/firmware.a
$(filter-out $(BUILD)/tests/fuzz/firmware/%,$(FUZZERS)): $(BUILD)/obj/sim.a

$(BUILD)/obj/fuzz.a: $(call objects,$(call sources,tests/fuzz/support))
$(BUILD)/obj/models.a: $(PHYSICS) $(AFE)

$(FUZZERS): $(BUILD)/tests/fuzz/%: $(BUILD)/obj/tests/fuzz/%.o $$(call fuzz_neighbours,$$*) \
                                   $(BUILD)/obj/fuzz.a $(BUILD)/obj/models.a
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -Wl,--wrap=fopen -o $@ $(filter %.o,$^) \
	    -Wl,--start-group $(filter %.a,$^) -Wl,--end-group $(LIBS)

$(BUILD)/tests/fuzz/page: $(call objects,tests/fuzz/tools/page.c) $(BUILD)/obj/sim.a $(BUILD)/obj/models.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

.PHONY: fuzz fuzzers
fuzzers: $(FUZZ_CHOSEN) $(BUILD)/tests/fuzz/page

fuzz: built $(BUILD)/tests/fixtures/closed.so
	@.ci/packages fuzz
	@$(MAKE) -s -j$(JOBS) fuzzers $(FUZZ_BUILD)
	@BUILD=$(BUILD) tests/fuzz/seed.sh
	@BUILD=$(BUILD) tests/fuzz/run.sh $(FUZZ_SECONDS) $(FUZZ)
