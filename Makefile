# make deps          install what the other goals on the command line need, or else what the build does
# make               build the tools into bin/       make install    with PREFIX and DESTDIR; also uninstall
# make demo          split 100 cities                make dist       a tarball, in build/
# make test          run the tests                   make deb        a Debian package, in build/
# make test-interop  test with other programs        make bench      measure the tools
# make fuzz          look for input that breaks      make trials     10,000 problems for each solver

# All cores, unless -j says otherwise. Cleaning must not run beside building.
ifeq ($(MAKELEVEL)$(filter clean uninstall,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

PREFIX = /usr/local
# Such as allot-, where another program has the name of a tool: EMBOSS has a distmat too.
TOOL_PREFIX =
BUILD = build
BIN = bin
CFLAGS = -O3 -g

# Arithmetic is neither fused nor reordered, so that no choice of vector code changes a plan.
LANGUAGE = -std=c11 -D_GNU_SOURCE -Ilib -Isrc $(CBC_HEADERS) -funsigned-char \
	-ffp-contract=off -fno-math-errno -fno-trapping-math
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wvla
LDLIBS = -lcsv -lm
CBC_HEADERS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags cbc))
CLP_LIBS = $(shell pkg-config --libs clp) -lstdc++

VERSION = $(shell sed -n 's/^.define ALLOT_VERSION "\(.*\)"/\1/p' lib/base/base.h)
TOOLS = $(notdir $(wildcard src/tools/*))
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
sources = $(foreach entry,$(wildcard $(1)/*),$(filter %.c,$(entry)) $(call sources,$(entry)))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$(1)))
# One archive for each layer, from the top down, so that a program gets only what it uses.
LAYERS = src/driver src/models src/geo src/methods lib
ARCHIVES = $(LAYERS:%=$(BUILD)/%.a)
# A tool less its main.c, for the tests whose names start with its own.
tool_parts = $(filter-out %/main.o,$(call objects,src/tools/$(firstword $(subst _, ,$(1)))))
link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^ $(LDLIBS)

.PHONY: all deps demo test test-interop trials fuzz fuzzers bench install uninstall dist deb clean language
.SECONDARY:
.SECONDEXPANSION:

all: $(TOOLS:%=$(BIN)/%)

$(TOOLS:%=$(BIN)/%): $(BIN)/%: $$(call objects,src/tools/%) $(ARCHIVES)
	$(link)

$(UNIT_TESTS): $(BUILD)/tests/unit/%_test: $(BUILD)/tests/unit/%_test.o $$(call tool_parts,%) $(ARCHIVES)
	$(link)

programs = $(1:%=$(BIN)/%) $(1:%=$(BUILD)/tests/unit/%_test)
$(call programs,capclust grasp-part netfac uncapacitated partition_crossover row_generation mip): \
	LDLIBS += $(shell pkg-config --libs cbc)
$(call programs,grasp-part netfac pricing): LDLIBS += $(CLP_LIBS)
$(call programs,capclust distmat grasp-part netfac planreport geometry): LDLIBS += $(shell pkg-config --libs jansson)
$(call programs,distmat netfac planreport): LDLIBS += -lreadosm

$(ARCHIVES): $(BUILD)/%.a: $$(call objects,%)
	rm -f $@ && $(AR) qcs $@ $^

# Under -j, "make deps demo" must install before it compiles.
$(BUILD)/%.o: %.c Makefile | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -pthread -MMD -MP -c -o $@ $<

deps:
	@src/packaging/deps build $(filter test test-interop trials bench deb fuzz,$(MAKECMDGOALS))

demo: all
	@PATH="$(abspath $(BIN)):$$PATH" examples/divisions/run $(BUILD)/divisions.html

run_tests = ALLOT_BIN="$(abspath $(BIN))" ALLOT_UNIT="$(abspath $(BUILD))/tests/unit" tests/run

test: all $(UNIT_TESTS)
	@$(run_tests) tests/unit tests/cli

test-interop: all
	@$(run_tests) tests/interop

trials: all $(UNIT_TESTS)
	@ALLOT_TRIALS=10000 BATSFLAGS='--filter brute.force' $(run_tests) tests/unit

fuzz: | $(filter deps,$(MAKECMDGOALS))
	$(MAKE) fuzzers BUILD=$(BUILD)/fuzz CC=afl-clang-fast CPPFLAGS=-DPORTABLE \
		CFLAGS='-O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
	tests/fuzz/run $(BUILD)/fuzz $(FUZZERS)

# Each tool whole, with tests/fuzz/tool.c in place of the system; and the parsers by themselves.
fuzzers: $(TOOLS:%=$(BUILD)/fuzzers/%) $(BUILD)/fuzzers/parsers
$(BUILD)/fuzzers/%: LDLIBS += $(CLP_LIBS) $(shell pkg-config --libs cbc jansson) -lreadosm
$(TOOLS:%=$(BUILD)/fuzzers/%): $(BUILD)/fuzzers/%: $$(call objects,src/tools/%) \
		$(BUILD)/tests/fuzz/tool.o $(ARCHIVES)
	$(link) $(foreach name,command_parse source_open output_check output_open output_write \
		budget_is_spent core_count die,-Wl,--wrap=$(name))
$(BUILD)/fuzzers/parsers: $(BUILD)/tests/fuzz/parsers.o $(BUILD)/src/tools/lotdemand/date.o $(ARCHIVES)
	$(link) -fsanitize=fuzzer

bench: all
	@PATH="$(abspath $(BIN)):$$PATH" examples/benchmarks/run $(SECTIONS) $(INSTANCES)

install: all
install uninstall:
	@src/packaging/install $@ "$(BIN)" "$(DESTDIR)$(PREFIX)" "$(TOOL_PREFIX)"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/allot-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=out --exclude=__pycache__ --transform 's,^,allot-$(VERSION)/,' \
		Makefile README.md LICENSE .ci .clang-* .gitignore bin/.gitignore lib src man tests examples

deb: all
	@src/packaging/deb "$(BIN)" "$(BUILD)" $(VERSION) "$(TOOL_PREFIX)"

clean:
	rm -rf $(BUILD) $(TOOLS:%=$(BIN)/%)

# For the linter, which must read the code as the compiler does.
language:
	@echo $(LANGUAGE)

-include $(patsubst %.o,%.d,$(foreach folder,lib src tests,$(call objects,$(folder))))
