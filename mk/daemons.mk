# The agents' daemons with MPI, for the tests alone. An object on the link line takes the place of
# the archive's ranks_single.o, so nothing else is compiled again.

.PHONY: mpi-packages
mpi-packages:
	@mk/install-packages mk/packages/mpi.txt
$(BUILD)/obj/common/methods/slots/ranks_mpi.o: | mpi-packages

$(BUILD)/mpi/coplan-%: $(BUILD)/obj/%_agent/main.o $(BUILD)/obj/common/methods/slots/ranks_mpi.o \
		$(call archives,% planner public)
	$(call show,LD)$(call link,$(SOLVER_LIBS) $$(pkg-config --libs ompi-c))

ifeq ($(filter-out daemons,$(AREA)),)
check: $(BUILD)/mpi/coplan-electricity $(BUILD)/mpi/coplan-gas
endif

# make leakage   the table of docs/privacy.md
.PHONY: leakage
leakage: all
	@python3 bench/leakage.py $(BUILD)/bin/coplan $(addprefix configs/,synthetic-1 new-england-1 khorasan-5y)
