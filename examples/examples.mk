# What users build their own firmware with: the starter project, the adapters and packsim.pc.

EXAMPLES_SHARE = $(DESTDIR)$(PREFIX)/share/packsim
PKGCONFIG_FILE = $(DESTDIR)$(PREFIX)/lib/pkgconfig/packsim.pc

all: $(BUILD)/share/examples

$(BUILD)/share/examples: | $(BUILD)/share
	ln -sfnr examples $@

.PHONY: install-examples uninstall-examples
install: install-examples
uninstall: uninstall-examples

install-examples: all
	install -d "$(EXAMPLES_SHARE)" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	tar -c --exclude=build --exclude=examples.mk examples | tar -x --no-same-owner -C "$(EXAMPLES_SHARE)"
	sed "s/@VERSION@/$$($(BUILD)/packsim --version | cut -d ' ' -f 2)/" \
	    examples/package/packsim.pc.in >"$(PKGCONFIG_FILE)"

uninstall-examples:
	rm -f "$(PKGCONFIG_FILE)"
