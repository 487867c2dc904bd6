# make firmware [BOARD=id|file]: the reference firmware for an STM32G0B1RE. See docs/cortex-m.md.

BOARD       ?= seplos-v3
FLASH_LIMIT ?= 65536
RAM_LIMIT   ?= 16384

M0_PORT  := firmware/port/cortex-m
M0_BUILD := $(BUILD)/cortex-m
M0_FLAGS := -mcpu=cortex-m0plus -mthumb -Os -g -flto -flto-partition=one -fdata-sections \
            -ffunction-sections
M0_IMAGE := -DIMAGE_TARGET=1U
# This port has no shunt amplifier or comparator, which a chain of LTC681x needs, and no pack bus.
M0_AFES  := -DWITHOUT_LTC681X -DMAX_CELLS=16 -DMAX_PACKS=1
# Nor does it wire the inverter's ports.
M0_PORTS := -DWITHOUT_INVERTER_PORTS
# The first argument is where the code goes, the second its room.
m0_link   = arm-none-eabi-gcc $(M0_FLAGS) -nostartfiles --specs=nano.specs -Wl,--gc-sections \
            -Wl,--defsym=code_origin=$(1),--defsym=code_size=$(2) -T $(M0_PORT)/stm32g0b1.ld \
            -o $@ $(filter %.o,$^)
m0_objects = $(patsubst %.c,$(BUILD)/obj/cortex-m/%.o,$(1))

M0_PROGRAM := $(filter-out firmware/port/% firmware/frontend/ltc681x/%,$(call sources,firmware)) \
              $(filter-out %/loader.c,$(wildcard $(M0_PORT)/*.c)) $(wildcard firmware/port/without_*.c)
M0_LOADER  := $(addprefix $(M0_PORT)/,loader.c system.c flash.c) \
              $(addprefix firmware/storage/,bytes.c flash.c upgrade/boot.c upgrade/image.c)

.PHONY: firmware firmware-size $(M0_BUILD)/page.bin
firmware:
	@.ci/packages build cross
	@$(MAKE) -s -j$(JOBS) $(M0_BUILD)/flash.bin
	@$(MAKE) -s firmware-size
	@echo "data  $$(wc -c <$(M0_BUILD)/page.bin) bytes of factory page for $(BOARD), beside the storage"

$(BUILD)/obj/cortex-m/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	arm-none-eabi-gcc -std=c11 -I. $(M0_IMAGE) $(M0_AFES) $(M0_PORTS) $(WARNINGS) $(M0_FLAGS) -MMD -MP -c -o $@ $<

$(M0_BUILD)/loader.elf: $(call m0_objects,$(M0_LOADER)) $(M0_PORT)/stm32g0b1.ld
	@mkdir -p $(@D)
	$(call m0_link,0x08000000,0x1000)

$(M0_BUILD)/firmware.elf: $(call m0_objects,$(M0_PROGRAM)) $(M0_PORT)/stm32g0b1.ld
	@mkdir -p $(@D)
	$(call m0_link,0x08001100,0xEF00)

$(M0_BUILD)/%.bin: $(M0_BUILD)/%.elf
	arm-none-eabi-objcopy -O binary $< $@

$(M0_BUILD)/stamp: $(M0_PORT)/tools/stamp.c firmware/storage/bytes.c firmware/storage/upgrade/image.h
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(M0_IMAGE) -o $@ $(filter %.c,$^)

$(M0_BUILD)/firmware.img: $(M0_BUILD)/firmware.bin $(M0_BUILD)/stamp
	$(M0_BUILD)/stamp <$< >$@

$(M0_BUILD)/page.so: $(M0_PORT)/tools/page.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) -shared -fPIC -o $@ $<

# packsim reads the board file, so the real part gets the very page that the scenarios ran with.
$(M0_BUILD)/page.bin: $(M0_BUILD)/page.so $(BUILD)/packsim $(BUILD)/share
	rm -f $@
	PAGE=$@ $(BUILD)/packsim run $(M0_PORT)/tools/page.json --board '$(BOARD)' --firmware $< >/dev/null
	! grep -aq '^afe=ltc' $@ || { echo 'This port has no driver for an LTC681x.' >&2; exit 1; }
	test "$$(wc -c <$@)" -le 16384 || { echo 'The factory page is over 16 KB.' >&2; exit 1; }

# All of bank 1 that is used, for a programmer to write at 0x08000000.
$(M0_BUILD)/flash.bin: $(addprefix $(M0_BUILD)/,loader.bin firmware.img page.bin)
	arm-none-eabi-objcopy -I binary -O binary --gap-fill 0xFF --pad-to 0x1000 $< $@.tmp
	cat $(M0_BUILD)/firmware.img >>$@.tmp
	arm-none-eabi-objcopy -I binary -O binary --gap-fill 0xFF --pad-to 0x10000 $@.tmp
	cat $(M0_BUILD)/page.bin >>$@.tmp
	mv $@.tmp $@

firmware-size: $(addprefix $(M0_BUILD)/,loader.bin firmware.img)
	@loader=$$(wc -c <$(M0_BUILD)/loader.bin); image=$$(wc -c <$(M0_BUILD)/firmware.img); \
	ram=$$(arm-none-eabi-size $(M0_BUILD)/firmware.elf | awk 'NR == 2 { print $$2 + $$3 }'); \
	echo "flash $$((loader + image)) of $(FLASH_LIMIT) bytes: boot loader $$loader, firmware $$image"; \
	echo "RAM   $$ram of $(RAM_LIMIT) bytes, with the stack"; \
	[ $$((loader + image)) -le $(FLASH_LIMIT) ] && [ "$$ram" -le $(RAM_LIMIT) ] || \
	    { echo 'The firmware is over its limit.' >&2; exit 1; }
