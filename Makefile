# make            build; installs nothing
# make run        play the protection suite on the five boards
# make test       the suite, then unit and end-to-end tests
# make bench      speed and memory beside ngspice
# make firmware   the reference firmware for a Cortex-M0+
# make lint       format, static analysis, strict warnings, dependency rules
# make sanitize   the tests under ASan and UBSan
# make install    PREFIX=/usr/local by default
# Every target but the first and the last installs the Debian packages that it lacks.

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

.PHONY: all run test bench lint sanitize install uninstall clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/packsim $(BUILD)/firmware/reference.so $(BUILD)/share

$(BUILD)/packsim: $(call objects,sim/cli/main.c) $(SIM) $(PHYSICS) $(AFE)
	$(LINK_LTO) $(LTO) $(EXPORTS) -o $@ $^ $(LIBS)

$(BUILD)/firmware/reference.so: $(FIRMWARE) $(call objects,$(call sources,firmware/port/host))
	@mkdir -p $(@D)
	$(LINK_LTO) $(LTO) -shared -Wl,-Bsymbolic -o $@ $^

# The build tree's counterpart of PREFIX/share/packsim.
$(BUILD)/packsim: | $(BUILD)/share
$(BUILD)/share: Makefile
	@mkdir -p $@
	ln -sfnr models/boards models/cells models/dbc scenarios $@

# What runs at every step of a case. Neither of the first two flags changes a result.
HOT := $(PHYSICS) $(filter $(BUILD)/obj/models/afe/bq76952/%,$(AFE)) $(FIRMWARE) \
       $(call objects,$(call sources,sim/bench sim/host firmware/port/host) \
                      sim/run/judge.c sim/run/session.c sim/scenario/expr_eval.c)
$(HOT): COMPILE += -fno-trapping-math -fno-math-errno -fno-plt $(LTO)
$(BUILD)/tests/fixtures/%.so: private COMPILE += $(if $(LTO),-fno-lto)

$(BUILD)/obj/firmware/%.o: COMPILE += -fPIC -fvisibility=hidden
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

run:
	@.ci/packages build
	@$(MAKE) -s -j$(JOBS) all
	$(BUILD)/packsim run scenarios

install: all
	install -D -m 755 $(BUILD)/packsim "$(DESTDIR)$(PREFIX)/bin/packsim"
	install -D -m 644 $(BUILD)/firmware/reference.so "$(DESTDIR)$(PREFIX)/lib/packsim/reference.so"
	install -D -m 644 sim/include/packsim.h "$(DESTDIR)$(PREFIX)/include/packsim.h"
	install -d "$(DESTDIR)$(PREFIX)/share/packsim"
	cp -R models/boards models/cells models/dbc scenarios docs LICENSE "$(DESTDIR)$(PREFIX)/share/packsim"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/packsim lib/packsim include/packsim.h share/packsim

clean:
	rm -rf $(BUILD)

-include firmware/port/cortex-m/firmware.mk
-include hil/dongle/dongle.mk
-include gui/gui.mk
-include examples/examples.mk
include tests/tests.mk
-include tests/hil/hil.mk
-include tests/can/can.mk
-include tests/mutants/mutants.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
