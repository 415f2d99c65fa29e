# `make bench`; docs/speed.md has the method. Peers: LELY=command PYTHON_CANOPEN=command. ONLY=word picks rows.
.PHONY: bench

BENCH_SOURCES := $(addprefix tests/bench/,measure.c lookup.c read.c)
BENCH_PROGRAMS := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(BENCH_SOURCES))

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/libdrivekit.a
	@$(LINK)
# Without libraries, since a child's peak memory starts at that of its parent.
$(BUILD)/bench/measure: $(BUILD)/obj/tests/bench/measure.o
	@mkdir -p $(@D); $(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

bench: all $(BENCH_PROGRAMS) $(if $(if $(ONLY),$(findstring $(ONLY),compile-eds),all),$(BUILD)/interop/node_modules)
	@DRIVEKIT_BUILD=$(abspath $(BUILD)) NODE_PATH=$(abspath $(BUILD))/interop/node_modules \
		$(PYTHON) -B tests/bench/run.py $(ONLY)

-include $(patsubst %.o,%.d,$(call objects,$(BENCH_SOURCES)))
