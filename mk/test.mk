# make test                 every test, with ASan and UBSan, built in build/sanitize
# make check                the same tests without sanitizers
#   AREA=common/input       only build and run tests/common/input
#   FILTER='table/*'        only run the tests whose SUITE/NAME matches
# make test-long            also the tests that take minutes, without sanitizers
# make test-threads         the solver on several threads, under ThreadSanitizer

.PHONY: test check test-long test-threads test-packages
SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
TEST_SOURCES := $(sort $(shell find tests/support tests/$(AREA) -name '*.c' -not -name main.c \
	-not -path 'tests/sanitize/*') $(wildcard tests/*/*_case.c))
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(TEST_SOURCES))
TEST_PROGRAM := $(BUILD)/tests/$(or $(subst /,-,$(AREA)),all)

test-packages:
	@mk/install-packages mk/packages/test.txt
$(TEST_OBJECTS): | test-packages

$(TEST_PROGRAM).txt: FORCE
	@echo '$(TEST_SOURCES)' | $(update)
$(TEST_PROGRAM): $(TEST_OBJECTS) $(EVERYTHING) $(TEST_PROGRAM).txt
	$(call show,LD)$(call link,$(SOLVER_LIBS) -lcriterion)

ifdef SANITIZED
$(TEST_PROGRAM) $(PROGRAMS) $(BUILD)/mpi/coplan-electricity $(BUILD)/mpi/coplan-gas: \
	$(BUILD)/obj/tests/sanitize/allocator.o
endif

check: $(TEST_PROGRAM) $(PROGRAMS)
	@COPLAN_ROOT='$(CURDIR)' $(TEST_PROGRAM) $(if $(FILTER),--filter '$(FILTER)') \
	    --tap=$(TEST_PROGRAM).tap $(TEST_FLAGS)

test:
	@$(MAKE) check BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)' WERROR=-Werror SANITIZED=1

test-long:
	@COPLAN_LONG_TESTS=1 $(MAKE) check

# Criterion cannot start under ThreadSanitizer, so plain tests run an instrumented program. The daemons
# are left out: they hand work over through GLib and ZeroMQ, whose locks it cannot see. Nor can it see
# the locks of GLib's slice allocator.
test-threads:
	@$(MAKE) $(BUILD)/threads/bin/coplan BUILD=$(BUILD)/threads CFLAGS='-O1 -g1 -fsanitize=thread'
	@G_SLICE=always-malloc COPLAN_PROGRAMS='$(abspath $(BUILD))/threads/bin' \
	    $(MAKE) check AREA=common/methods/slots FILTER='threads/central*'
