# The agents' daemons with MPI, for the tests alone. An object on the link line takes the place of
# the archive's ranks_single.o, so nothing else is compiled again.

.PHONY: mpi-packages
mpi-packages:
	@mk/install-packages mk/packages/mpi.txt
$(BUILD)/obj/common/methods/slots/ranks_mpi.o: | mpi-packages

$(BUILD)/mpi/coplan-%: $(BUILD)/obj/%_agent/main.o $(BUILD)/obj/common/methods/slots/ranks_mpi.o \
		$(call archives,% planner public)
	$(call show,LD)$(call link,$(SOLVER_LIBS) $$(pkg-config --libs ompi-c))

# The programs of the first release, as peers in the tests. Every kind of build shares them. Without
# that commit, as in a shallow clone, those tests are skipped.
FIRST_RELEASE := 3037bd324c32b9cb0c8085e942a6e34845468946
build/first-release/built:
	@if git cat-file -e $(FIRST_RELEASE) 2>/dev/null; then \
	    rm -rf $(@D) && mkdir -p $(@D) && git archive $(FIRST_RELEASE) | tar -x -C $(@D) && \
	    $(MAKE) -s -C $(@D) all BUILD=build CFLAGS=-O0 WERROR= SANITIZED= MPI= && touch $@; \
	fi

ifeq ($(filter-out common common/daemon,$(AREA)),)
check: $(BUILD)/mpi/coplan-electricity $(BUILD)/mpi/coplan-gas build/first-release/built
endif

# make leakage   the table of docs/privacy.md
.PHONY: leakage
leakage: all
	@python3 bench/leakage.py $(BUILD)/bin/coplan $(addprefix configs/,synthetic-1 new-england-1 khorasan-5y) \
	    $(or $(wildcard ../shared/regions/jpong-10),configs/new-england-2050)
