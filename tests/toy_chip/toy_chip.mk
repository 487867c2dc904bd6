# packsim with one more chip: the folder chip/, and one line added to a copy of the list.
TOY := $(BUILD)/tests/toy_chip

$(TOY)/models/afe/chip_list.h: models/afe/chip_list.h
	@mkdir -p $(@D)
	{ cat $<; echo 'AFE_CHIP(toy_chip)'; } >$@

$(BUILD)/obj/tests/toy_chip/chips.o: models/afe/chips.c $(TOY)/models/afe/chip_list.h $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -iquote $(TOY) -c -o $@ $<

$(TOY)/packsim: $(call objects,sim/cli/main.c $(call sources,tests/toy_chip/chip)) $(SIM) $(PHYSICS) \
                $(filter-out %/afe/chips.o,$(AFE)) $(BUILD)/obj/tests/toy_chip/chips.o
	$(LINK) $(EXPORTS) -o $@ $^ $(LIBS)
	ln -sfnr $(BUILD)/share $(@D)/share

$(TOY)/test_toy_chip: | $(TOY)/packsim $(BUILD)/tests/fixtures/toy_driver.so
