# make bench                        every measurement, as Markdown tables; fails if a target is missed
#   SECTIONS='regions highs'        only these
#   BENCH_FLAGS='--regions jpong-10'   further options; --help lists them and the sections

.PHONY: bench

# Release 3037bd3, optimised as this build is, for the sections that are timed against it. Without
# that commit, as in a shallow clone, its runs are skipped.
TIMED_RELEASE := $(BUILD)/timed-release
$(TIMED_RELEASE)/built:
	@if git cat-file -e $(FIRST_RELEASE) 2>/dev/null; then \
	    echo 'Building release 3037bd3' >&2 && rm -rf $(@D) && mkdir -p $(@D) && \
	    git archive $(FIRST_RELEASE) | tar -x -C $(@D) && \
	    $(MAKE) -s -C $(@D) all BUILD=build WERROR= MPI= && touch $@; \
	fi
ifeq ($(filter --release% --help,$(BENCH_FLAGS)),)
bench: $(if $(filter release small reference generated,$(or $(SECTIONS),release)),$(TIMED_RELEASE)/built)
endif

bench: all test-packages
	@python3 -B -m bench --build $(BUILD) \
	    $$(test -e $(TIMED_RELEASE)/built && echo --release $(TIMED_RELEASE)/build/bin) \
	    $(BENCH_FLAGS) $(SECTIONS)
