# make test BUILD=FOLDER builds the four demos there, and plays demo-scenario.json on each.

BUILD    ?= build
CFLAGS   ?= -Og -g -Wall -Wextra
CXXFLAGS ?= $(CFLAGS)

PACKSIM := $(shell pkg-config --variable=program packsim)
FLAGS   := -shared $(shell pkg-config --cflags --libs packsim) $(INSTRUMENT)
PLAY     = $(PACKSIM) run demo-scenario.json --quiet

STM32   := wires.c stm32/stm32_hal.c stm32/demo/app.c stm32/demo/port_packsim.c
ARDUINO := wires.c $(wildcard arduino/*.cpp) arduino/demo/demo.ino arduino/demo/port_packsim.cpp
HEADERS := $(wildcard *.h */*.h */demo/*.h stm32/hal/*)

.PHONY: all test
all: $(patsubst %,$(BUILD)/%.so,stm32-ltc6811 stm32-bq76952 arduino-ltc6811 arduino-bq76952)

$(BUILD)/stm32-%.so: stm32/demo/%.c $(STM32) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -o $@ $< $(STM32)

$(BUILD)/arduino-ltc6811.so: CPPFLAGS += -DUSE_LTC6811
$(BUILD)/arduino-%.so: $(ARDUINO) $(HEADERS)
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) $(CPPFLAGS) $(CXXFLAGS) -Iarduino -include Arduino.h -o $@ -x c++ $(ARDUINO)

test: all
	$(PLAY) --firmware $(BUILD)/stm32-ltc6811.so --afe ltc6811
	$(PLAY) --firmware $(BUILD)/stm32-bq76952.so --afe bq76952-i2c
	$(PLAY) --firmware $(BUILD)/arduino-ltc6811.so --afe ltc6811
	$(PLAY) --firmware $(BUILD)/arduino-bq76952.so --afe bq76952-i2c-crc
