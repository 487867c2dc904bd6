# make            build; installs nothing
# make run        play the protection suite on the five boards
# make test       the suite, then unit and end-to-end tests
# The files that are included at the end each name their own targets. Targets that run or test
# something first install the Debian packages that they lack.

BUILD  ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
JOBS   ?= $(shell getconf _NPROCESSORS_ONLN)

# Fused multiply-add would make results differ between machines.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -Isim/include -ffp-contract=off
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
COMPILE   = $(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZE) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK      = $(LINK_LTO) $(if $(LTO),-fno-lto)
LINK_LTO  = $(CC) $(SANITIZE) $(CFLAGS) $(LDFLAGS)
# Link-time optimisation, where the compiler can keep plain code beside it for the tests to link
# quickly. LTO= turns it off.
FAT_LTO  := -flto=auto -ffat-lto-objects
ifeq ($(origin LTO)$(SANITIZE),undefined)
LTO      := $(shell echo 'int main(void) { return 0; }' | \
                    $(CC) -Werror $(FAT_LTO) -x c -o /dev/null - 2>/dev/null && echo $(FAT_LTO))
endif
LIBS     := -lcjson -lserialport -lsocketcan -lcminpack -ldl -lm
# Firmware sees the functions of packsim.h and none of our other names.
EXPORTS  := -Wl,--dynamic-list=sim/host/exports.list

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

AFE      := $(call objects,$(call sources,models/afe))
PHYSICS  := $(filter-out $(AFE),$(call objects,$(call sources,models)))
SIM      := $(call objects,$(filter-out sim/cli/main.c hil/dongle/rp2040/% hil/dongle/tools/%,$(call sources,sim hil)))
FIRMWARE := $(call objects,$(filter-out firmware/port/%,$(call sources,firmware)))

FOLDERS  := models firmware hil sim gui tests examples
PROGRAMS := $(BUILD)/packsim
# What packsim finds by name, in $(BUILD)/share or PREFIX/share/packsim.
SHARED   := models/boards models/cells models/dbc scenarios examples
SCHEMAS  := $(BUILD)/share/schemas/board.schema.json $(BUILD)/share/schemas/scenario.schema.json

.PHONY: all built run clean
.DELETE_ON_ERROR:

all: $(BUILD)/packsim $(BUILD)/firmware/reference.so $(SCHEMAS)

$(BUILD)/packsim: $(call objects,sim/cli/main.c) $(SIM) $(PHYSICS) $(AFE)
	$(LINK_LTO) $(LTO) $(EXPORTS) -o $@ $^ $(LIBS)

$(BUILD)/firmware/reference.so: $(FIRMWARE) $(call objects,$(call sources,firmware/port/host))
	@mkdir -p $(@D)
	$(LINK_LTO) $(LTO) -shared -Wl,-Bsymbolic -o $@ $^

$(BUILD)/packsim: | $(BUILD)/share
$(BUILD)/share: Makefile
	@mkdir -p $@
	ln -sfnr $(SHARED) $@

$(SCHEMAS): $(BUILD)/share/schemas/%.schema.json: $(BUILD)/packsim
	@mkdir -p $(@D)
	$< list $*-schema >$@

# What runs at every step of a case, by whole folders, so that no new chip or moved file is left
# out. Neither of the first two flags changes a result.
HOT := $(PHYSICS) $(AFE) $(FIRMWARE) \
       $(call objects,$(call sources,sim/bench sim/mcu sim/host sim/run sim/scenario \
                                     firmware/port/host))
$(HOT): COMPILE += -fno-trapping-math -fno-math-errno -fno-plt $(LTO)
$(BUILD)/tests/fixtures/%.so: private COMPILE += $(if $(LTO),-fno-lto)

$(BUILD)/obj/firmware/%.o: COMPILE += -fPIC -fvisibility=hidden
$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

built:
	@.ci/packages build
	@$(MAKE) -s -j$(JOBS) all

run: built
	$(BUILD)/packsim run scenarios

clean:
	rm -rf $(BUILD)

include firmware/port/cortex-m/firmware.mk
include hil/dongle/dongle.mk
include gui/gui.mk
include .release/release.mk
include tests/tests.mk
include tests/boards/boards.mk
include tests/hil/hil.mk
include tests/can/can.mk
include tests/mutants/mutants.mk
include tests/fuzz/fuzz.mk

# Every object depends on this file, which is rewritten when the compiler, its flags or any of the
# makefiles above have changed.
FLAGS := $(strip $(COMPILE) $(LINK_LTO) $(LTO) $(CROSS))
ifneq ($(FLAGS),$(file <$(BUILD)/flags))
.PHONY: $(BUILD)/flags
endif
$(BUILD)/flags: $(filter-out tests/bench/%,$(MAKEFILE_LIST))
	@mkdir -p $(@D)
	@printf '%s\n' '$(subst ','\'',$(FLAGS))' >$@

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
