# make            the firmware, and the schemas that editors read
# make test       the scenarios in scenarios/
# make suite      the suite that ships with packsim, on board.json
# make sanitize   the scenarios, with the firmware under ASan and UBSan
# make coverage   the scenarios, then the lines that ran
# make debug      one scenario in gdb: SCENARIO=FILE BREAK=FUNCTION
# ARGS adds options, as in: make test ARGS=--timeline

# stm32 for code written for the STM32 HAL, arduino for a sketch or its libraries, rtos for FreeRTOS
# or CMSIS-RTOS. It may name several.
ADAPTER  ?=
# All of src/ is built, with its subfolders, but for the files and folders that have these names.
EXCLUDE  ?= examples
# Your defines, such as -DSTM32F103xB -DHSE_VALUE=8000000.
CPPFLAGS ?=
BUILD    ?= build
CFLAGS   ?= -Og -g -Wall -Wextra
CXXFLAGS ?= $(CFLAGS)
GCOV     ?= gcov
SCENARIO ?= scenarios/overvoltage.json
BREAK    ?= bms_main

packsim = $(or $(shell pkg-config $(1) packsim),$(error \
    install packsim, and name its PREFIX/lib/pkgconfig in PKG_CONFIG_PATH))

find = $(sort $(shell find -L src \( -name '.*' $(EXCLUDE:%=-o -name '%') \) -prune -o $(1) -print))

FOLDERS := $(call find,-type d)
SOURCES := $(filter %.c %.cpp %.ino,$(call find,-type f))
ifneq ($(ADAPTER),)
SHIPPED := $(call packsim,--variable=adapters)
ADAPTED := $(if $(filter-out rtos,$(ADAPTER)),$(SHIPPED)/wires.c) $(foreach name,$(ADAPTER), \
    $(or $(wildcard $(SHIPPED)/$(name)/*.c*),$(error ADAPTER is stm32, arduino or rtos)))
endif
OBJECTS := $(SOURCES:%=$(BUILD)/%.o) $(ADAPTED:$(SHIPPED)/%=$(BUILD)/adapters/%.o)
# A header in a subfolder, such as a time.h, must not hide the C library's from <...>.
INCLUDE := -Isrc $(SHIPPED:%=-I%) $(ADAPTER:%=-I$(SHIPPED)/%) \
    $(foreach folder,$(FOLDERS),-iquote $(folder) -idirafter $(folder))

PACKSIM  = $(call packsim,--variable=program)
# As GCC has them for a Cortex-M.
TYPES    = $(if $(filter stm32,$(ADAPTER)),-fshort-enums -funsigned-char)
COMPILE  = $(call packsim,--cflags) $(TYPES) $(INCLUDE) $(INSTRUMENT) $(CPPFLAGS) -c -o $@
PRELUDE  = $(if $(filter arduino,$(ADAPTER)),-include Arduino.h)
COMPILER = $(if $(filter %.c,$<),$(CC) $(CFLAGS),$(CXX) $(CXXFLAGS) $(PRELUDE) -x c++)
LINKER   = $(if $(filter-out %.c,$(SOURCES) $(ADAPTED)),$(CXX),$(CC))
COVERED  = $(OBJECTS:$(BUILD)/%=$(BUILD)/coverage/%)
RUN      = $(WRAPPER) $(PACKSIM) run --firmware $(BUILD)/bms.so $(ARGS)

.PHONY: all test suite sanitize coverage debug clean always
.DELETE_ON_ERROR:

all: $(BUILD)/bms.so $(BUILD)/board.schema.json $(BUILD)/scenario.schema.json

$(BUILD)/bms.so: $(OBJECTS)
	$(LINKER) -shared $(INSTRUMENT) $(LDFLAGS) -o $@ $^ $(call packsim,--libs) -lm

# Files that are moved or unpacked into src/ keep their old dates, and a stale object would pass the
# tests in their place. So all is built every time.
$(BUILD)/src/%.o: src/% always
	@mkdir -p $(@D)
	$(COMPILER) $(COMPILE) $<

# A sketch may call a function above its definition.
$(BUILD)/src/%.ino.o: src/%.ino always
	@mkdir -p $(@D)
	awk -f $(call packsim,--variable=adapters)/arduino/prototypes.awk $< >$(@:.o=.cpp)
	$(COMPILER) -iquote $(<D) $(COMPILE) $(@:.o=.cpp)

$(BUILD)/adapters/%.o: $(SHIPPED)/% always
	@mkdir -p $(@D)
	$(COMPILER) $(COMPILE) $<

$(BUILD)/%.schema.json: always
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
	rm -rf $(BUILD)/coverage
	$(MAKE) test BUILD=$(BUILD)/coverage INSTRUMENT=--coverage
	$(GCOV) --stdout $(COVERED) >$(BUILD)/coverage/lines.txt
	$(GCOV) --no-output $(COVERED)

debug: all
	gdb -ex 'set breakpoint pending on' -ex 'break $(BREAK)' -ex run \
	    --args $(RUN) $(SCENARIO) --no-fork --timeline

clean:
	rm -rf $(BUILD)
