# make install    PREFIX=/usr/local by default; DESTDIR is heeded, and make uninstall undoes it
# make dist       the source, as $(BUILD)/packsim-VERSION.tar.gz
# make deb        a Debian package with the GUI, as $(BUILD)/packsim_VERSION.deb

VERSION := $(shell sed -n 's/.*define PACKSIM_VERSION *"\(.*\)"/\1/p' sim/cli/command.h)
TARBALL ?= $(BUILD)/packsim-$(VERSION).tar.gz
DEB     ?= $(BUILD)/packsim_$(VERSION).deb
# Only some shells expand the tilde of PREFIX=~/.local.
ROOT     = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))
TAR     := tar --exclude=build --exclude=__pycache__ --sort=name --owner=0 --group=0 --numeric-owner

MAN_PAGE   := share/man/man1/packsim.1
COMPLETION := share/bash-completion/completions/packsim
PKGCONFIG  := lib/pkgconfig/packsim.pc
UDEV_RULE  := lib/udev/rules.d/70-packsim.rules

.PHONY: install uninstall dist deb deb-from-build

# What an older version left in the suite or the starter project would be run or copied with them.
install: all
	rm -rf $(foreach folder,scenarios examples docs,"$(ROOT)/share/packsim/$(folder)")
	install -D -m 755 -t "$(ROOT)/bin" $(PROGRAMS)
	install -D -m 644 -t "$(ROOT)/lib/packsim" $(BUILD)/firmware/reference.so
	install -D -m 644 -t "$(ROOT)/include" sim/include/packsim.h
	install -D -m 644 -t "$(ROOT)/share/packsim/schemas" $(SCHEMAS)
	install -D -m 644 hil/dongle/70-packsim.rules "$(ROOT)/$(UDEV_RULE)"
	cp -R $(filter-out examples,$(SHARED)) docs README.md LICENSE "$(ROOT)/share/packsim"
	$(TAR) -c examples | tar -x --no-same-owner -C "$(ROOT)/share/packsim"
	chmod -R u=rwX,go=rX "$(ROOT)/share/packsim"
	$(BUILD)/packsim list man-page | install -D -m 644 /dev/stdin "$(ROOT)/$(MAN_PAGE)"
	$(BUILD)/packsim list bash-completion | install -D -m 644 /dev/stdin "$(ROOT)/$(COMPLETION)"
	sed s/@VERSION@/$(VERSION)/ .release/packsim.pc.in | install -D -m 644 /dev/stdin "$(ROOT)/$(PKGCONFIG)"

uninstall:
	cd "$(ROOT)" && rm -rf bin/packsim bin/packsim-gui lib/packsim include/packsim.h share/packsim \
	    $(MAN_PAGE) $(COMPLETION) $(PKGCONFIG) $(UDEV_RULE)

dist:
	@mkdir -p $(dir $(TARBALL))
	$(TAR) --transform 's,^,packsim-$(VERSION)/,S' -czf $(TARBALL) \
	    $(FOLDERS) scenarios docs Makefile README.md LICENSE .ci .release .clang-* .gitignore

deb:
	@.ci/packages build gui deb
	@$(MAKE) -s -j$(JOBS) deb-from-build
	@echo $(DEB)

deb-from-build: all
	rm -rf $(DEB).root
	$(MAKE) -s -o all install DESTDIR=$(DEB).root PREFIX=/usr
	.release/deb $(DEB).root $(VERSION) $(DEB)
	rm -r $(DEB).root
