# make lint      layout, clang-tidy, include boundaries and the scripts' checkers
#   FILES='a.c b.h'   only these C files
# make format    rewrites the C files in the project's layout

.PHONY: lint format lint-packages lint-layout lint-boundaries lint-scripts
FILES ?= $(sort $(shell find $(PARTS) $(wildcard tests fuzz) -name '*.[ch]'))
TIDY_STAMPS := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(FILES)))
TIDY_FLAGS = -std=c17 $(INCLUDES) $(patsubst -I%,-isystem %,$(shell pkg-config --cflags ompi-c))

lint: lint-layout lint-boundaries lint-scripts $(TIDY_STAMPS)

lint-packages:
	@mk/install-packages mk/packages/lint.txt mk/packages/test.txt mk/packages/mpi.txt

lint-layout: | lint-packages
	@clang-format --dry-run -Werror $(FILES)

format: | lint-packages
	@clang-format -i $(FILES)

# Fails if a file under $(1) includes a header of the folders $(2).
forbid = ! grep -rnE '\#include "($(2))/' $(1)
lint-boundaries:
	@$(call forbid,library,cli)
	@$(call forbid,common,cli|library|coordinator|electricity_agent|gas_agent)
	@$(call forbid,electricity_agent,cli|library|coordinator|gas_agent)
	@$(call forbid,gas_agent,cli|library|coordinator|electricity_agent)
	@$(call forbid,coordinator,cli|library|electricity_agent|gas_agent|common/solver|common/model|common/methods|common/negotiation)

lint-scripts: | lint-packages
	@shellcheck mk/install-packages .ci/run
	$(if $(wildcard bench/*.py),@mypy --strict --cache-dir=$(BUILD)/mypy bench)
	$(if $(wildcard bench/*.py),@flake8 --max-line-length=100 bench)

$(BUILD)/tidy/%.ok: %.c .clang-tidy | lint-packages $(MESSAGES:=.h)
	@mkdir -p $(@D) && $(CC) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	$(call show,TIDY)clang-tidy --quiet $< -- $(TIDY_FLAGS) -fno-caret-diagnostics && touch $@
-include $(wildcard $(TIDY_STAMPS:.ok=.d))
