# make test-hil   the dongle's real UF2 in rp2040js, an emulated RP2040

EMULATOR        := tests/hil/emulator
# The longest start first, so that the rest fill the time beside them.
LONGEST_CHECKS  := $(EMULATOR)/checks/two-picos.mjs $(EMULATOR)/checks/suite.mjs
EMULATOR_CHECKS := $(LONGEST_CHECKS) \
                   $(filter-out %/check.mjs $(LONGEST_CHECKS),$(sort $(wildcard $(EMULATOR)/checks/*.mjs)))

$(BUILD)/emulator/node_modules/.package-lock.json: $(EMULATOR)/package.json $(EMULATOR)/package-lock.json
	@mkdir -p $(BUILD)/emulator
	cp $^ $(BUILD)/emulator
	cd $(BUILD)/emulator && npm ci --silent --ignore-scripts --no-audit --no-fund

$(BUILD)/emulator/on_pty: $(call objects,$(EMULATOR)/on_pty.c hil/serial/pty.c)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

$(BUILD)/emulator/virtual_dongle: $(call objects,$(call sources,tests/hil/virtual sim/host)) \
                                  $(BUILD)/obj/sim.a $(PHYSICS) $(AFE)
	@mkdir -p $(@D)
	$(LINK) $(EXPORTS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBS)
test-programs: $(BUILD)/emulator/virtual_dongle

PICO_TEST_BOARDS := $(patsubst %,$(PICO_BUILD)/%.uf2,quick unprotected i2c)
.SECONDARY: $(PICO_TEST_BOARDS:.uf2=.elf) $(PICO_TEST_BOARDS:.uf2=.page)
$(PICO_BUILD)/%.page: tests/hil/boards/%.json tests/hil/boards/quick.json $(PICO_PORT)/pico-board.json \
                      $(PICO_PAGE_TOOLS)
	$(call pico_page,$<)

.PHONY: emulator test-hil
emulator: $(DONGLE).uf2 $(BUILD)/emulator/node_modules/.package-lock.json $(BUILD)/emulator/on_pty \
          all $(BUILD)/emulator/virtual_dongle $(PICO_TEST_BOARDS)

# The guards' checks build faulty images with these.
test-hil: export RP2040_COMPILE := $(RP2040_COMPILE)
test-hil: export RP2040_LINK := $(RP2040_LINK)
test-hil: export DONGLE_OBJECTS := $(DONGLE_OBJECTS)
test-hil: export CROSS := $(CROSS)
test-hil:
	@.ci/packages build cross node
	@$(MAKE) -s -j$(JOBS) emulator
	@printf '%s\n' $(EMULATOR_CHECKS) | BUILD=$(BUILD) xargs -n 1 -P $(JOBS) \
	    sh -c 'said=$$(node "$$0" 2>&1); status=$$?; printf "%s\n" "$$said"; [ $$status = 0 ]'
