# make test-boards    the suite plans on every edit of a board, and plays on a sample of boards
# make all-boards     plays it on every generated board; see docs/suite.md

PYTHON ?= python3
GENERATED_BOARDS = $(PYTHON) -B -u tests/boards/main.py --packsim $(BUILD)/packsim --jobs $(JOBS)

.PHONY: test-boards all-boards

test-boards: built
	@.ci/packages python
	$(GENERATED_BOARDS) --singles 10 --mixed 4 --share 5

all-boards: built
	@.ci/packages python
	$(GENERATED_BOARDS) $(BOARDS)
