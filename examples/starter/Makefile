# make            the firmware, and the schemas that editors read
# make test       the scenarios in scenarios/
# make suite      the suite that ships with packsim, on board.json
# make sanitize   the scenarios, with the firmware under ASan and UBSan
# make coverage   the scenarios, then the lines that ran
# make debug      one scenario in gdb: SCENARIO=FILE
# ARGS adds options, as in: make test ARGS=--timeline

BUILD    ?= build
CFLAGS   ?= -Og -g -Wall -Wextra
GCOV     ?= gcov
SCENARIO ?= scenarios/overvoltage.json

packsim = $(or $(shell pkg-config $(1) packsim),$(error \
    install packsim, and name its PREFIX/lib/pkgconfig in PKG_CONFIG_PATH))

PACKSIM  = $(call packsim,--variable=program)
OBJECTS := $(patsubst src/%.c,$(BUILD)/%.o,$(wildcard src/*.c))
RUN      = $(WRAPPER) $(PACKSIM) run --firmware $(BUILD)/bms.so $(ARGS)

.PHONY: all test suite sanitize coverage debug clean
.DELETE_ON_ERROR:

all: $(BUILD)/bms.so $(BUILD)/board.schema.json $(BUILD)/scenario.schema.json

$(BUILD)/bms.so: $(OBJECTS)
	$(CC) -shared $(INSTRUMENT) $(LDFLAGS) -o $@ $^ $(call packsim,--libs) -lm

$(BUILD)/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) $(call packsim,--cflags) $(INSTRUMENT) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/%.schema.json:
	@mkdir -p $(@D)
	cp $(call packsim,--variable=schemas)/$(@F) $@

test: all
	$(RUN) scenarios --junit $(BUILD)/test.xml

suite: all
	$(RUN) $(call packsim,--variable=suite) --board board.json --quiet --junit $(BUILD)/suite.xml

sanitize:
	$(MAKE) test BUILD=$(BUILD)/sanitize \
	    INSTRUMENT='-fsanitize=address,undefined -fno-sanitize-recover=all' \
	    WRAPPER=LD_PRELOAD=$(shell $(CC) -print-file-name=libasan.so)

coverage:
	rm -f $(BUILD)/coverage/*.gcda
	$(MAKE) test BUILD=$(BUILD)/coverage INSTRUMENT=--coverage
	$(GCOV) --stdout $(BUILD)/coverage/*.o >$(BUILD)/coverage/lines.txt
	$(GCOV) --no-output $(BUILD)/coverage/*.o

debug: all
	gdb -ex 'set breakpoint pending on' -ex 'break bms_main' -ex run \
	    --args $(RUN) $(SCENARIO) --no-fork --timeline

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
