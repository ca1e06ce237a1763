# make install, make uninstall   under PREFIX (/usr/local), staged in DESTDIR if it is set
#   LIBDIR=/usr/lib/x86_64-linux-gnu   where libcoplan goes; PREFIX/lib by default
#   PYTHONDIR=DIR                where the Python package goes; by default where python3 looks in PREFIX
# make install-gas               one part: tools, coordinator, electricity, gas, library, headers or python
# make deb                       a Debian package for each part, and one for all, in build/deb
# make test-install              runs a study from the packages and from an installation
# make docs                      brings docs/case-reference.md up to date

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PYTHONDIR ?= $(or $(shell python3 -c 'import site, sys, sysconfig; prefix = sys.argv[1]; \
	print(next((p for p in site.getsitepackages() if p.startswith(prefix + "/lib/")), \
	sysconfig.get_path("purelib", "posix_prefix", {"base": prefix})))' '$(PREFIX)' 2>/dev/null),$(PREFIX)/lib/python3/dist-packages)
DAEMONS := coordinator electricity gas
ROOT = $(DESTDIR)$(PREFIX)
COMPLETIONS = $(ROOT)/share/bash-completion/completions
UNITS = $(ROOT)/lib/systemd/system
LIBRARY_ROOT = $(DESTDIR)$(LIBDIR)
INSTALLED_PARTS := tools $(DAEMONS) library headers python
.PHONY: install uninstall $(INSTALLED_PARTS:%=install-%) deb test-install docs lint-packaging

define install-program
install -D -m 755 $(BUILD)/bin/$(1) '$(ROOT)/bin/$(1)'
install -D -m 644 packaging/coplan.bash '$(COMPLETIONS)/$(1)'
page=$$(packaging/manual-page $(BUILD)/bin/$(1) '$(PREFIX)') && \
    printf '%s\n' "$$page" | install -D -m 644 /dev/stdin '$(ROOT)/share/man/man1/$(1).1'
endef

# Installs the files under folder $(1) into folder $(2).
install-tree = find $(1) -type f -printf '%P\n' | while read -r file; do \
	install -D -m 644 "$(1)/$$file" "$(2)/$$file" || exit; done

install: $(INSTALLED_PARTS:%=install-%)

install-tools: $(BUILD)/bin/coplan
	@$(call install-program,coplan)
	@$(call install-tree,configs,$(ROOT)/share/coplan/examples)
	@$(call install-tree,docs,$(ROOT)/share/doc/coplan/docs)
	@install -m 644 README.md LICENSE '$(ROOT)/share/doc/coplan'
	@echo 'Installed $(ROOT)/bin/coplan'

$(DAEMONS:%=install-%): install-%: $(BUILD)/bin/coplan-%
	@$(call install-program,coplan-$*)
	@for unit in $$(find configs -name coplan-$*.service); do \
	    sed -E 's|/usr(/local)?/(bin/coplan\|share/doc/coplan)|$(PREFIX)/\2|' $$unit | \
	        install -D -m 644 /dev/stdin '$(UNITS)/coplan-$*.service' || exit; done
	@echo 'Installed $(ROOT)/bin/coplan-$*'

# The loader finds a library in the system's folders only through its cache.
install-library: $(SHARED_LIBRARY)
	@install -D -m 644 -t '$(LIBRARY_ROOT)' $<
	@ln -sf $(<F) '$(LIBRARY_ROOT)/$(SONAME)'
	@if [ -z '$(DESTDIR)' ] && [ "$$(id -u)" = 0 ]; then /sbin/ldconfig; fi
	@echo 'Installed $(LIBRARY_ROOT)/$(SONAME)'

install-headers: $(LIBRARY_PARTS)
	@install -D -m 644 -t '$(ROOT)/include' library/coplan.h
	@$(call pkg-config-file,$(PREFIX),$(LIBDIR),$(PREFIX)/include) | \
	    install -D -m 644 /dev/stdin '$(LIBRARY_ROOT)/pkgconfig/coplan.pc'
	@$(call static-library,$(LIBRARY_ROOT)/libcoplan.a,$(PREFIX)/bin)
	@ln -sf $(SONAME) '$(LIBRARY_ROOT)/libcoplan.so'
	@echo 'Installed $(ROOT)/include/coplan.h'

# Its link leads to the library even where the loader does not look.
install-python:
	@package='$(DESTDIR)$(PYTHONDIR)/coplan' && \
	    install -D -m 644 -t "$$package" python/coplan/*.py python/coplan/py.typed && \
	    install -d "$$package/native/lib" && \
	    ln -sfT "$$(realpath -ms --relative-to="$$package/native/lib" '$(LIBRARY_ROOT)/$(SONAME)')" \
	        "$$package/native/lib/$(SONAME)" && echo "Installed $$package"

uninstall:
	@for name in coplan $(DAEMONS:%=coplan-%); do \
	    rm -f "$(ROOT)/bin/$$name" "$(COMPLETIONS)/$$name" "$(ROOT)/share/man/man1/$$name.1" \
	        "$(UNITS)/$$name.service" || exit; done
	@rm -f '$(ROOT)/include/coplan.h' '$(LIBRARY_ROOT)'/libcoplan.* '$(LIBRARY_ROOT)/pkgconfig/coplan.pc'
	@rm -rf '$(ROOT)/share/coplan' '$(ROOT)/share/doc/coplan' '$(DESTDIR)$(PYTHONDIR)/coplan'

deb: all
	@mk/install-packages mk/packages/deb.txt
	@rm -rf $(BUILD)/deb
	@for part in $(INSTALLED_PARTS); do \
	    case $$part in library) name=libcoplan$(ABI);; headers) name=libcoplan-dev;; \
	        python) name=python3-coplan;; *) name=coplan-$$part;; esac; \
	    $(MAKE) install-$$part DESTDIR=$(BUILD)/deb/$$part PREFIX=/usr PYTHONDIR=/usr/lib/python3/dist-packages \
	        LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) >/dev/null && \
	    packaging/deb $(BUILD)/deb/$$part $$name $(VERSION) $(BUILD)/deb || exit; done
	@packaging/deb $(BUILD)/deb/all coplan $(VERSION) $(BUILD)/deb
	@rm -rf $(addprefix $(BUILD)/deb/,all $(INSTALLED_PARTS))

test-install: deb
	@MAKE="$(MAKE)" packaging/try $(BUILD)/deb

docs: $(BUILD)/bin/coplan
	@page=$$($< reference) && printf '%s\n' "$$page" >docs/case-reference.md

lint: lint-packaging
lint-packaging: | lint-packages
	@shellcheck packaging/deb packaging/manual-page packaging/try packaging/coplan.bash
