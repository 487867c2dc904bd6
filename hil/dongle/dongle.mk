# make dongle     the dongle's firmware for a Raspberry Pi Pico, as $(BUILD)/dongle/packsim-dongle.uf2
#
# Another RP2040 image can use the start-up code and the packer: link $(RP2040_START) with
# $(RP2040_LINK), and ask for the .uf2 beside the .elf.

CROSS  ?= arm-none-eabi-
DONGLE := $(BUILD)/dongle/packsim-dongle

RP2040_CPU     := -mcpu=cortex-m0plus -mthumb
RP2040_SCRIPT  := hil/dongle/rp2040/chip/image.ld
RP2040_COMPILE  = $(CROSS)gcc $(RP2040_CPU) -std=c11 -I. $(WARNINGS) -Wcast-align=strict -O2 -g \
                  -ffunction-sections -fdata-sections $(filter -D%,$(CPPFLAGS)) -MMD -MP
RP2040_LINK     = $(CROSS)gcc $(RP2040_CPU) -nostartfiles -T $(RP2040_SCRIPT) \
                  -Wl,--gc-sections,--no-warn-rwx-segments

rp2040_objects = $(patsubst %,$(BUILD)/obj/rp2040/%.o,$(basename $(1)))

RP2040_START   := $(call rp2040_objects,$(wildcard hil/dongle/rp2040/chip/*.[cS]))
DONGLE_OBJECTS := $(sort $(RP2040_START) $(call rp2040_objects,\
                  $(call sources,hil/dongle/core hil/dongle/rp2040 hil/link models/afe)))
$(BUILD)/obj/rp2040/models/afe/%.o: RP2040_COMPILE += -DAFE_ON_DONGLE

.PHONY: dongle
dongle:
	@.ci/packages build cross
	@$(MAKE) -s -j$(JOBS) $(DONGLE).uf2
	@echo $(DONGLE).uf2

$(DONGLE).elf: $(DONGLE_OBJECTS) $(RP2040_SCRIPT)
	@mkdir -p $(@D)
	$(RP2040_LINK) -o $@ $(DONGLE_OBJECTS)

$(BUILD)/%.uf2: $(BUILD)/%.elf $(BUILD)/dongle/uf2
	$(CROSS)objcopy -O binary $< $(@:.uf2=.bin)
	$(BUILD)/dongle/uf2 $(@:.uf2=.bin) $@

$(BUILD)/dongle/uf2: $(call objects,hil/dongle/tools/uf2.c)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

$(BUILD)/obj/rp2040/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(RP2040_COMPILE) -c -o $@ $<

$(BUILD)/obj/rp2040/%.o: %.S $(BUILD)/flags
	@mkdir -p $(@D)
	$(RP2040_COMPILE) -c -o $@ $<

-include firmware/port/rp2040/board.mk
