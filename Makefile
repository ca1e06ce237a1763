BUILD ?= build
LIBRARIES := glib-2.0 gio-2.0 libsodium yaml-0.1 jansson libzmq libprotobuf-c freexl xlsxwriter
WARNINGS := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes
CFLAGS ?= -O2 -g
INCLUDES := -I. -I$(BUILD) -D_GNU_SOURCE \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) cbc))
LIBS := -Wl,--as-needed $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lm -pthread
SOLVER_LIBS := $(shell pkg-config --libs cbc)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %/main.c,$(shell find $(1) -name '*.c' | sort)))
archives = $(patsubst %,$(BUILD)/lib/%.a,$(1))

all: $(patsubst %/main.c,$(BUILD)/bin/coplan,$(wildcard cli/main.c))

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) -std=c17 $(CFLAGS) $(WARNINGS) $(INCLUDES) -MMD -MP -c $< -o $@

$(BUILD)/lib/public.a: $(call objects,common/input common/study common/wire common/report)
$(BUILD)/lib/planner.a: $(call objects,common/lp common/planner)
$(BUILD)/lib/electricity.a: $(call objects,electricity_agent)
$(BUILD)/lib/gas.a: $(call objects,gas_agent)
$(BUILD)/lib/coordinator.a: $(call objects,coordinator)
$(BUILD)/lib/cli.a: $(call objects,cli)
$(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	@rm -f $@
	$(AR) rcs $@ $^

EVERYTHING := $(call archives,cli coordinator electricity gas planner public)
$(BUILD)/bin/coplan: $(BUILD)/obj/cli/main.o $(EVERYTHING)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $^ $(SOLVER_LIBS) $(LIBS) -o $@

archives: $(EVERYTHING)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
.PHONY: all archives
