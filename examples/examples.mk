# What users build their own firmware with: the starter project, the adapters, packsim.pc,
# and the JSON Schemas for their editors.

EXAMPLES_SHARE = $(DESTDIR)$(PREFIX)/share/packsim
PKGCONFIG_FILE = $(DESTDIR)$(PREFIX)/lib/pkgconfig/packsim.pc
SCHEMAS       := $(BUILD)/share/schemas/board.schema.json $(BUILD)/share/schemas/scenario.schema.json

all: $(BUILD)/share/examples $(SCHEMAS)

$(SCHEMAS): $(BUILD)/share/schemas/%.schema.json: $(BUILD)/packsim | $(BUILD)/share
	@mkdir -p $(@D)
	$< list $*-schema >$@

$(BUILD)/share/examples: | $(BUILD)/share
	ln -sfnr examples $@

.PHONY: install-examples uninstall-examples
install: install-examples
uninstall: uninstall-examples

install-examples: all
	install -d "$(EXAMPLES_SHARE)/schemas" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	install -m 644 $(SCHEMAS) "$(EXAMPLES_SHARE)/schemas"
	tar -c --exclude=build --exclude=examples.mk examples | tar -x --no-same-owner -C "$(EXAMPLES_SHARE)"
	sed "s/@VERSION@/$$($(BUILD)/packsim --version | cut -d ' ' -f 2)/" \
	    examples/package/packsim.pc.in >"$(PKGCONFIG_FILE)"

uninstall-examples:
	rm -f "$(PKGCONFIG_FILE)"
