# libcoplan, shared and static. With PKG_CONFIG_PATH=build/lib/pkgconfig a program builds against
# this tree.

# Raise it only if a program that was built against an earlier coplan.h would break.
ABI := 0
SONAME := libcoplan.so.$(ABI)
SHARED_LIBRARY := $(BUILD)/lib/$(SONAME).$(VERSION)

# The functions of coplan.h draw what they need from the archives.
LIBRARY_PARTS := $(call objects,library/api) $(filter-out %/cli.a,$(EVERYTHING))
LIBRARY_INPUTS = $(filter %.o,$(LIBRARY_PARTS)) -Wl,--start-group $(filter %.a,$(LIBRARY_PARTS)) -Wl,--end-group

# It stays loaded, as GLib, which it brings along, cannot be unloaded.
$(SHARED_LIBRARY): $(LIBRARY_PARTS) library/coplan.map
	$(call show,LD)$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),-z,nodelete \
	    -Wl,--version-script=library/coplan.map $(if $(findstring -fsanitize,$(CFLAGS)),,-Wl,-z,defs) \
	    $(LIBRARY_INPUTS) $(LIBS) $(SOLVER_LIBS) -o $@
	@ln -sf $(@F) $(@D)/$(SONAME) && ln -sf $(SONAME) $(@D)/libcoplan.so

# Writes the archive $(1), which looks for the daemons in $(2). It holds one object, so that the
# inner names can be local to it.
static-library = ( scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	$(COMPILE) -g0 -DDAEMON_FOLDER='"$(2)"' -c library/simulate/daemon_folder.c -o "$$scratch/folder.o" && \
	$(CC) -r -nostdlib -Wl,--force-group-allocation "$$scratch/folder.o" $(LIBRARY_INPUTS) -o "$$scratch/coplan.o" && \
	objcopy --wildcard --keep-global-symbol='coplan_*' "$$scratch/coplan.o" && \
	$(AR) rcsD "$$scratch/libcoplan.a" "$$scratch/coplan.o" && \
	install -D -m 644 "$$scratch/libcoplan.a" '$(1)' )

$(BUILD)/lib/libcoplan.a: $(LIBRARY_PARTS)
	$(call show,AR)$(call static-library,$@,$(abspath $(BUILD))/bin)

# Prints coplan.pc for the prefix $(1), with the library in $(2) and the header in $(3). What the
# static library needs is listed as flags, so that a user of the shared one needs no other package.
pkg-config-file = printf '%s\n' 'prefix=$(1)' 'libdir=$(patsubst $(1)/%,$${prefix}/%,$(2))' \
	'includedir=$(patsubst $(1)/%,$${prefix}/%,$(3))' '' 'Name: coplan' \
	'Description: Joint planning of electricity and gas investment' 'Version: $(VERSION)' \
	'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -lcoplan' \
	'Libs.private: $(filter-out -Wl%,$(LIBS) $(SOLVER_LIBS))'

$(BUILD)/lib/pkgconfig/coplan.pc: FORCE
	@$(call pkg-config-file,$(abspath $(BUILD)),$(abspath $(BUILD))/lib,$(CURDIR)/library) | $(update)

all check: $(SHARED_LIBRARY) $(BUILD)/lib/libcoplan.a $(BUILD)/lib/pkgconfig/coplan.pc
