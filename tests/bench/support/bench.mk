# The programs that the benchmarks need beside packsim. timing.sh reads this after the Makefile.

$(BUILD)/tests/bench/cell_update: $(call objects,tests/bench/support/cell_update.c) \
                                  $(BUILD)/obj/sim.a $(PHYSICS)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBS)

$(BUILD)/tests/bench/sampler.so: tests/bench/support/sampler.c
	@mkdir -p $(@D)
	$(COMPILE) -shared -fPIC -o $@ $<
