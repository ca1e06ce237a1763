# make fuzz    every target of tests/fuzzing under libFuzzer, ASan and UBSan, for 10 minutes each
#   TARGETS='message yaml'   only these
#   SECONDS=60               for this long each
# An input that fails is left in build/fuzz/NAME. Once it is mended, keep it in
# tests/fuzzing/findings/NAME, where `make test` runs it.

.PHONY: fuzz fuzz-targets
TARGETS ?= $(shell grep -oP '^FUZZ.\K\w+' tests/fuzzing/brief.c)
SECONDS = 600
FUZZ_OBJECTS := $(patsubst %,$(BUILD)/obj/tests/fuzzing/%.o,main targets protocol inputs)

fuzz:
	@mk/install-packages mk/packages/fuzz.txt
	@$(MAKE) -k fuzz-targets BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

$(BUILD)/fuzzer: $(FUZZ_OBJECTS) $(EVERYTHING)
	$(call show,LD)$(call link,-fsanitize=fuzzer $(SOLVER_LIBS))

fuzz-targets: $(TARGETS:%=run-fuzzer-%)

run-fuzzer-%: $(BUILD)/fuzzer FORCE
	@rm -rf $(BUILD)/$*/scratch && mkdir -p $(BUILD)/$*/corpus $(BUILD)/$*/scratch
	@G_SLICE=always-malloc G_DEBUG=fatal-warnings FUZZ_TARGET=$* FUZZ_FOLDER=$(BUILD)/$* $< \
	    -max_total_time=$(SECONDS) -timeout=30 -artifact_prefix=$(BUILD)/$*/ $(BUILD)/$*/corpus \
	    >$(BUILD)/$*/log 2>&1 || { tail -40 $(BUILD)/$*/log; exit 1; }
	@echo "$*: $$(tail -1 $(BUILD)/$*/log)"
