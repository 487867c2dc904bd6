# make test-can   the packsim program against can-utils, on this kernel's vcan or in a guest

CAN_PROGRAMS := all $(BUILD)/tests/fixtures/talker.so $(BUILD)/emulator/on_pty \
                $(BUILD)/emulator/virtual_dongle

$(BUILD)/can/kernel/vmlinuz: tests/can/guest/kernel.sh
	$< $(@D)

.PHONY: test-can
test-can:
	@BUILD=$(BUILD) MAKE='$(MAKE) -s -j$(JOBS)' tests/can/run.sh $(CAN_PROGRAMS)
