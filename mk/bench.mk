# make bench                        every measurement, as Markdown tables; fails if a target is missed
#   SECTIONS='yardstick slots'      only these
#   BENCH_FLAGS='--longest 60'      further options; --help lists them and the sections

.PHONY: bench
bench: all test-packages
	@python3 -B -m bench --build $(BUILD) $(BENCH_FLAGS) $(SECTIONS)
