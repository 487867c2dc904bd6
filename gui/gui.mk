# make gui        build the GUI and start it; ARGS='...' are passed on
# make test-gui   its tests, some of them in a real window under Xvfb
# make bench-gui  its frame times
# These install the Debian packages that they lack. Plain make and make install include the GUI
# where SDL2 is present.

SDL_PACKAGES := sdl2 SDL2_ttf SDL2_image
GUI          := $(call objects,$(filter-out gui/main.c,$(call sources,gui)))
GUI_TESTS    := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/gui/check_*.c))
FRAME_TIME   := $(BUILD)/tests/gui/frame_time

.PHONY: gui test-gui bench-gui gui-test-programs

ifeq ($(shell pkg-config --exists $(SDL_PACKAGES) 2>/dev/null && echo found),found)
all: $(BUILD)/packsim-gui
PROGRAMS += $(BUILD)/packsim-gui
test-programs: $(GUI_TESTS) $(FRAME_TIME)
endif

$(BUILD)/packsim-gui: $(call objects,gui/main.c)
$(FRAME_TIME): $(call objects,tests/gui/frame_time.c)
$(BUILD)/packsim-gui $(FRAME_TIME): $(GUI) $(SIM) $(PHYSICS) $(AFE)
	@mkdir -p $(@D)
	$(LINK) $(EXPORTS) -o $@ $^ $(shell pkg-config --libs $(SDL_PACKAGES)) $(LIBS)

$(GUI_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,tests/gui/desk.c $(call sources,tests/support))
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(shell pkg-config --libs check)

# Only firmware calls the functions of packsim.h, so an archive would leave them out.
$(BUILD)/tests/sim/live/test_session: $(call objects,$(call sources,sim/host))
$(BUILD)/tests/sim/live/test_dongle $(GUI_TESTS): $(call objects,tests/hil/hardware/desk.c)

gui-test-programs: all $(BUILD)/packsim-gui $(GUI_TESTS) $(BUILD)/emulator/virtual_dongle \
    $(patsubst %,$(BUILD)/tests/fixtures/%.so,boots closed misbehave)

gui:
	@.ci/packages build gui
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/packsim-gui
	$(BUILD)/packsim gui $(ARGS)

test-gui:
	@.ci/packages build test gui gui-test
	@$(MAKE) -s -j$(JOBS) gui-test-programs
	@BUILD=$(BUILD) tests/run.sh $(GUI_TESTS)

bench-gui:
	@.ci/packages build gui
	@$(MAKE) -s -j$(JOBS) all $(FRAME_TIME)
	@$(FRAME_TIME) $(BUILD)/share $(BUILD)/firmware/reference.so
