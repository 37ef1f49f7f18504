# Short names for CMake's commands. Each target first installs the Debian packages that it lacks.
BUILD ?= build
JOBS ?= $(shell nproc)
EXAMPLE ?= traces/examples/is31fl3737.trace
TOOLS ?= $(abspath build-tools)
CMAKE_FLAGS ?=

define build
	@cmake -S . -B $(BUILD) --log-level=WARNING --no-warn-unused-cli -DCMAKE_RULE_MESSAGES=OFF $(2) $(CMAKE_FLAGS)
	@cmake --build $(BUILD) --parallel $(JOBS) --target $(1) -- $(QUIET)
endef
QUIET = $$(test -f $(BUILD)/Makefile && echo --no-print-directory)

.PHONY: all demo test test-all bench fuzz package clean

all:
	@.ci/packages build
	$(call build,programs)

demo: all
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $(BUILD)/is31sim view $(EXAMPLE); else $(BUILD)/is31sim film $(EXAMPLE); fi

test:
	@.ci/packages build test
	$(call build,all,-DIS31SIM_ALL_TESTS=OFF)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

test-all:
	@.ci/packages build test test-all
	@.ci/tools "$(TOOLS)"
	$(call build,all,-DIS31SIM_ALL_TESTS=ON -DIS31SIM_TOOLS="$(TOOLS)")
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure $(CTEST_FLAGS)

bench:
	@.ci/packages build bench
	$(call build,programs benchmark)
	$(BUILD)/tests/benchmark $(BUILD)/is31sim $(ROWS)

fuzz:
	@.ci/packages build fuzz
	tests/fuzz/run $(TARGETS)

package:
	@.ci/packages build package
	$(call build,programs)
	cd $(BUILD) && cpack -G DEB

clean:
	rm -rf $(BUILD)
