# make mutants        how many planted bugs the scenarios and verify catch; see docs/mutants.md
# make test-mutants   the tool's own tests, and that each named bug still applies

PYTHON ?= python3
MUTANT_SOURCES := $(patsubst $(BUILD)/obj/%.o,%.c,$(FIRMWARE)) $(call sources,firmware/port/host)

.PHONY: mutants test-mutants

# Without -g, equal code gives equal object files.
mutants:
	@.ci/packages build python
	@$(MAKE) -s -j$(JOBS) all
	@$(PYTHON) -B -u tests/mutants/main.py --packsim $(BUILD)/packsim --work $(BUILD)/mutants \
	    --jobs $(JOBS) --sources '$(MUTANT_SOURCES)' $(MUTANTS) --compiler \
	    '$(CC) $(LANGUAGE) -O2 -fPIC -fvisibility=hidden -Werror=implicit-function-declaration'

test-mutants:
	@.ci/packages build python
	$(PYTHON) -B -m unittest discover -s tests/mutants
