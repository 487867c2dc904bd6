# make pico-board [PICO_BOARD=file]   the reference firmware for a second Pico. See docs/cortex-m.md.

PICO_PORT    := firmware/port/rp2040
PICO_BOARD   ?= $(PICO_PORT)/pico-board.json
PICO_BUILD   := $(BUILD)/pico-board
PICO_OBJECTS := $(RP2040_START) $(call rp2040_objects,$(wildcard $(PICO_PORT)/*.c) \
                $(wildcard firmware/port/without_*.c) \
                $(filter-out firmware/port/%,$(call sources,firmware)))

# The firmware finds its settings by offsetof(), whose alignment the compiler cannot follow.
$(BUILD)/obj/rp2040/firmware/%.o: RP2040_COMPILE += -Wno-cast-align -DWITHOUT_LTC681X -DMAX_CELLS=16 \
                                                    -DMAX_PACKS=1

.SECONDARY: $(PICO_OBJECTS) $(PICO_BUILD)/packsim-board.elf
.PHONY: pico-board $(PICO_BUILD)/packsim-board.page
pico-board:
	@.ci/packages build cross
	@$(MAKE) -s -j$(JOBS) $(PICO_BUILD)/packsim-board.uf2
	@echo $(PICO_BUILD)/packsim-board.uf2

PICO_PAGE_TOOLS := $(M0_BUILD)/page.so $(BUILD)/packsim $(BUILD)/share
pico_page        = mkdir -p $(@D) && rm -f $@ && PAGE=$@ $(BUILD)/packsim run $(M0_PORT)/tools/page.json \
                   --board '$(1)' --firmware $(M0_BUILD)/page.so >/dev/null

$(PICO_BUILD)/packsim-board.page: $(PICO_PAGE_TOOLS)
	$(call pico_page,$(PICO_BOARD))

$(PICO_BUILD)/%.elf: $(PICO_BUILD)/%.page $(PICO_OBJECTS) $(PICO_PORT)/page.S $(RP2040_SCRIPT)
	$(RP2040_LINK) -DPAGE='"$<"' -o $@ $(PICO_OBJECTS) $(PICO_PORT)/page.S
