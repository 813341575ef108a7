# make deps    install what is missing       make test    run the tests
# make         build the tools into bin/     make bench   measure them
# make demo    split 100 cities              make clean

BUILD = build
BIN = bin
CFLAGS = -O3 -g

# Arithmetic is neither fused nor reordered, so that every machine finds the same plan.
LANGUAGE = -std=c11 -D_GNU_SOURCE -Ilib $(CBC_HEADERS) -funsigned-char \
	-ffp-contract=off -fno-math-errno -fno-trapping-math
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wvla
LDLIBS = -lcsv -lm
CBC_HEADERS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags cbc))

TOOLS = $(notdir $(wildcard src/*))
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)/*.c $(1)/*/*.c))
# A tool less its main.c, for the tests to link with.
algorithms = $(filter-out %/main.o,$(call objects,src/$(basename $(1))))
link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LDLIBS)

.PHONY: all deps demo test bench clean language
.SECONDARY:
.SECONDEXPANSION:

all: $(TOOLS:%=$(BIN)/%)

$(TOOLS:%=$(BIN)/%): $(BIN)/%: $$(call objects,src/%) $(BUILD)/liballot.a
	$(link)

# tests/unit/TOOL_test.c and TOOL.PART_test.c see that tool's algorithms.
$(UNIT_TESTS): $(BUILD)/tests/unit/%_test: $(BUILD)/tests/unit/%_test.o $$(call algorithms,%) \
		$(BUILD)/liballot.a
	$(link)

programs = $(1:%=$(BIN)/%) $(1:%=$(BUILD)/tests/unit/%_test)
$(call programs,capclust mip): LDLIBS += $(shell pkg-config --libs cbc)
$(call programs,grasp-part grasp-part.pricing): LDLIBS += $(shell pkg-config --libs clp)
$(call programs,netfac): LDLIBS += $(shell pkg-config --libs clp jansson)
$(call programs,planreport): LDLIBS += $(shell pkg-config --libs jansson)

$(BUILD)/liballot.a: $(call objects,lib)
	rm -f $@ && $(AR) rcs $@ $^

# Under -j, "make deps demo" must install before it compiles.
$(BUILD)/%.o: %.c Makefile | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -pthread -MMD -MP -c -o $@ $<

deps:
	@.ci/deps build $(filter test bench,$(or $(filter-out deps,$(MAKECMDGOALS)),test))

demo: all
	@PATH="$(abspath $(BIN)):$$PATH" examples/divisions/run

test: all $(UNIT_TESTS)
	ALLOT_BIN="$(abspath $(BIN))" ALLOT_UNIT="$(abspath $(BUILD))/tests/unit" bats $(BATSFLAGS) tests

bench: all
	@PATH="$(abspath $(BIN)):$$PATH" examples/benchmarks/run $(INSTANCES)

clean:
	rm -rf $(BUILD) $(TOOLS:%=$(BIN)/%)

# For the linter, which must read the code as the compiler does.
language:
	@echo $(LANGUAGE)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
