# make lint      layout, clang-tidy, the layers and the scripts' checkers
#   FILES='a.c b.h'   only these C files
# make format    rewrites the C files in the project's layout

.PHONY: lint format lint-packages lint-layout lint-layers lint-scripts
FILES ?= $(sort $(shell find $(PARTS) $(wildcard tests fuzz) -name '*.[ch]' -o -name '*.cpp'))
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(basename $(filter %.c %.cpp,$(FILES))))
TIDY_FLAGS = -std=c17 $(INCLUDES) $(patsubst -I%,-isystem %,$(shell pkg-config --cflags ompi-c))

lint: lint-layout lint-layers lint-scripts $(TIDY_STAMPS)

lint-packages:
	@mk/install-packages mk/packages/lint.txt mk/packages/test.txt mk/packages/mpi.txt

lint-layout: | lint-packages
	@clang-format --dry-run -Werror $(FILES)

format: | lint-packages
	@clang-format -i $(FILES)

lint-layers: | lint-packages
	@python3 mk/layers.py

lint-scripts: | lint-packages
	@shellcheck mk/install-packages .ci/run
	@mypy --strict --cache-dir=$(BUILD)/mypy bench mk python/coplan tests/python setup.py
	@flake8 --max-line-length=100 bench mk python tests/python setup.py

$(BUILD)/tidy/%.ok: %.c .clang-tidy | lint-packages $(MESSAGES:=.h)
	@mkdir -p $(@D) && $(CC) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	$(call show,TIDY)clang-tidy --quiet $< -- $(TIDY_FLAGS) -fno-caret-diagnostics && touch $@
$(BUILD)/tidy/%.ok: %.cpp %.h .clang-tidy | lint-packages
	@mkdir -p $(@D)
	$(call show,TIDY)clang-tidy --quiet $< -- -std=c++17 $(INCLUDES) -fno-caret-diagnostics && touch $@
-include $(wildcard $(TIDY_STAMPS:.ok=.d))
