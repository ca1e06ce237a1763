# make bench-reading   how reading grows with its input, and how soon a limit refuses it

.PHONY: bench-reading
bench-reading: $(BUILD)/bin/coplan test-packages
	@python3 bench/reading.py $<
