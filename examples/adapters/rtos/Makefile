# make test BUILD=FOLDER builds the two demos there, and plays the adapters' scenario on each.

BUILD  ?= build
CFLAGS ?= -Og -g -Wall -Wextra

PACKSIM := $(shell pkg-config --variable=program packsim)
FLAGS   := -shared $(shell pkg-config --cflags --libs packsim) $(INSTRUMENT) -Idemo -I.
SOURCES := $(wildcard *.c) demo/ltc6811.c demo/port_packsim.c

.PHONY: all test
all: $(BUILD)/freertos.so $(BUILD)/cmsis.so

$(BUILD)/%.so: demo/app_%.c $(SOURCES) $(wildcard *.h demo/*.h)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -o $@ $< $(SOURCES)

test: all
	$(PACKSIM) run ../demo-scenario.json demo/button.json --quiet --afe ltc6811 --firmware $(BUILD)/freertos.so
	$(PACKSIM) run ../demo-scenario.json demo/button.json --quiet --afe ltc6811 --firmware $(BUILD)/cmsis.so
