# make         the programs in build/bin, and libcoplan in build/lib (MPI=1: with Open MPI)
# make demo    three daemons plan New England in 2050
# make test    every test, under the sanitizers; mk/ holds this and the other targets

BUILD ?= build
VERSION := $(shell sed -n 's/.*COPLAN_VERSION "\(.*\)"/\1/p' common/version.h)
CFLAGS ?= -O2 -g
LIBRARIES := glib-2.0 gio-2.0 libsodium yaml-0.1 jansson libzmq libprotobuf-c libzip xlsxwriter
WARNINGS := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
WITH_MPI := $(filter 1,$(MPI))

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all archives demo clean FORCE
all:

# Replaces the target with standard input only if they differ, so that its date marks a change.
update = { mkdir -p $(@D) && cat >$@.new && if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi; }
# `make V=1` shows whole commands.
show = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $(1) $@';))

# Make brings this file up to date before anything else, so the packages are there when pkg-config
# is first asked.
$(BUILD)/libraries.mk: FORCE
	@mk/install-packages mk/packages/build.txt $(if $(WITH_MPI),mk/packages/mpi.txt)
	@pkg-config --print-errors --exists $(LIBRARIES) cbc
	@{ echo "LIBRARY_CFLAGS := $$(pkg-config --cflags $(LIBRARIES) cbc)"; \
	   echo "LIBRARY_LIBS := $$(pkg-config --libs $(LIBRARIES))"; \
	   echo "CBC_LIBS := $$(pkg-config --libs cbc)"; } | $(update)
ifneq ($(MAKECMDGOALS),clean)
include $(BUILD)/libraries.mk
endif

INCLUDES = -I. -I$(BUILD) -D_GNU_SOURCE $(patsubst -I%,-isystem %,$(LIBRARY_CFLAGS))
# Objects do not name the checkout, so builds are reproducible and a compiler cache can share them.
# One set of them serves the programs and libcoplan, whose inner names no program can replace.
POSITION_INDEPENDENT := -fPIC -fno-semantic-interposition
COMPILE = $(CC) -std=c17 $(POSITION_INDEPENDENT) -ffile-prefix-map='$(CURDIR)'=. $(CPPFLAGS) $(CFLAGS) $(INCLUDES)
LIBS = -Wl,--as-needed $(LIBRARY_LIBS) -lcsv -lm -pthread
SOLVER_LIBS = $(CBC_LIBS) -lklu -lamd -lldl -lstdc++ $(if $(WITH_MPI),$(shell pkg-config --libs ompi-c))

PARTS := cli library common coordinator electricity_agent gas_agent
SOLVING := common/solver common/model common/methods common/negotiation
UNUSED := common/methods/slots/ranks_$(if $(WITH_MPI),single,mpi).c
SOURCES := $(filter-out $(UNUSED),$(sort $(shell find $(PARTS) -name '*.c' -o -name '*.cpp')))
MESSAGES := $(patsubst %.proto,$(BUILD)/%.pb-c,$(wildcard proto/*.proto))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(filter-out %/main.c,$(filter $(1:=/%),$(SOURCES)))))
archives = $(patsubst %,$(BUILD)/lib/%.a,$(1))

$(BUILD)/flags.txt: FORCE
	@echo '$(POSITION_INDEPENDENT) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(WARNINGS)' | $(update)
$(BUILD)/sources.txt: FORCE
	@echo '$(SOURCES)' | $(update)

# proto/NAME.proto is included as "proto/NAME.pb-c.h".
$(BUILD)/%.pb-c.c $(BUILD)/%.pb-c.h: %.proto
	$(call show,PROTOC)protoc-c --c_out=$(BUILD) $<
$(BUILD)/%.pb-c.o: $(BUILD)/%.pb-c.c $(BUILD)/flags.txt | $(MESSAGES:=.h)
	$(call show,CC)$(COMPILE) -c $< -o $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags.txt | $(MESSAGES:=.h)
	@mkdir -p $(@D)
	$(call show,CC)$(COMPILE) $(WARNINGS) -MMD -MP -c $< -o $@
# The one C++ file, which calls Cbc, takes the same flags.
$(BUILD)/obj/%.o: %.cpp $(BUILD)/flags.txt
	@mkdir -p $(@D)
	$(call show,CXX)$(subst -std=c17,-x c++ -std=c++17,$(COMPILE)) $(filter-out %-prototypes,$(WARNINGS)) -MMD -MP -c $< -o $@
$(BUILD)/obj/common/methods/slots/ranks_mpi.o: INCLUDES += $(patsubst -I%,-isystem %,$(shell pkg-config --cflags ompi-c))

$(BUILD)/lib/public.a: $(filter-out $(call objects,$(SOLVING)),$(call objects,common)) $(MESSAGES:=.o)
$(BUILD)/lib/planner.a: $(call objects,$(SOLVING))
$(BUILD)/lib/electricity.a: $(call objects,electricity_agent)
$(BUILD)/lib/gas.a: $(call objects,gas_agent)
$(BUILD)/lib/coordinator.a: $(call objects,coordinator)
$(BUILD)/lib/library.a: $(call objects,library)
$(BUILD)/lib/cli.a: $(call objects,cli)
$(BUILD)/lib/%.a: $(BUILD)/sources.txt
	@mkdir -p $(@D) && rm -f $@
	$(call show,AR)$(AR) rcs $@ $(filter %.o,$^)
EVERYTHING := $(call archives,cli library coordinator electricity gas planner public)
archives: $(EVERYTHING)

# The linker would take whichever of two equal names it met first in the archives, in silence.
# Weak names, which C++ gives to inline code, are meant to repeat.
$(BUILD)/lib/symbols.txt: $(EVERYTHING)
	@nm -g --defined-only $^ | awk 'NF == 3 && $$2 !~ /[VW]/ { print $$3 }' | sort >$@
	@! uniq -d $@ | sed 's/$$/ is defined in two files/' | grep . >&2

# Links the target from its prerequisites and the libraries in $(1).
link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) \
	-Wl,--start-group $(filter %.a,$^) -Wl,--end-group $(1) $(LIBS) -o $@

# These lines are the boundaries: an agent cannot link the other agent, and the coordinator can link
# neither of them, nor a solver.
$(BUILD)/bin/coplan: $(BUILD)/obj/cli/main.o $(EVERYTHING)
	$(call show,LD)$(call link,$(SOLVER_LIBS))
$(BUILD)/bin/coplan-electricity: $(BUILD)/obj/electricity_agent/main.o $(call archives,electricity planner public)
	$(call show,LD)$(call link,$(SOLVER_LIBS))
$(BUILD)/bin/coplan-gas: $(BUILD)/obj/gas_agent/main.o $(call archives,gas planner public)
	$(call show,LD)$(call link,$(SOLVER_LIBS))
$(BUILD)/bin/coplan-coordinator: $(BUILD)/obj/coordinator/main.o $(call archives,coordinator public)
	$(call show,LD)$(call link)

program = $(if $(wildcard $(1)/main.c),$(BUILD)/bin/$(2))
PROGRAMS := $(call program,cli,coplan) $(call program,electricity_agent,coplan-electricity) \
	$(call program,gas_agent,coplan-gas) $(call program,coordinator,coplan-coordinator)
all: $(BUILD)/lib/symbols.txt $(PROGRAMS)

demo: all
	@rm -rf $(BUILD)/demo
	$(BUILD)/bin/coplan simulate configs/new-england-2050 --out $(BUILD)/demo

clean:
	rm -rf $(BUILD)

include mk/library.mk
include $(filter-out mk/library.mk,$(sort $(wildcard mk/*.mk)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
