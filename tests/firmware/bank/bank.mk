# The bank's tests use the services' rig, with the pack bus and its wires taken over by bus.c.

BANK_WRAPS := $(foreach name,uart_read uart_write dip_read links_read chain_write, \
                        -Xlinker --wrap=hal_$(name))
$(call tests_in,firmware/bank/): private LDFLAGS += $(BANK_WRAPS)
