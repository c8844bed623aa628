# A thin front to CMake. Each target first installs the Debian packages that it lacks.
JOBS ?= $(shell nproc)

.PHONY: all demo quick test test-build lint bench package format clean

all:
	@tools/install-packages build
	@cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release >/dev/null
	@cmake --build build -j $(JOBS)

demo: all
	build/bin/entente run scenarios/thesis

test-build:
	@tools/install-packages build test
	@cmake -S . -B build/test -G Ninja -DCMAKE_BUILD_TYPE=Debug -DENTENTE_TESTS=ON \
		-DENTENTE_SANITIZE=address,undefined,float-cast-overflow >/dev/null
	@cmake --build build/test -j $(JOBS)

# Leaves out the groups with these labels, and the comparisons with brute force.
quick: test-build
	CRITERION_TEST_PATTERN='!(*brute_force*)' ctest --test-dir build/test \
		--output-on-failure --parallel $(JOBS) --label-exclude 'browser|namespace|long'

test: test-build
	ctest --test-dir build/test --output-on-failure --parallel $(JOBS)

lint: test-build
	@tools/install-packages lint
	tools/lint

# INSTANCES names a folder of public shops to add to the generated ones.
bench: all
	@tools/install-packages bench-repair
	bench/repair/run $(if $(INSTANCES),--instances '$(INSTANCES)')
	bench/repair/run large

package:
	@tools/install-packages build package
	@cmake -S . -B build/package -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX=/usr >/dev/null
	@cmake --build build/package -j $(JOBS)
	rm -f build/entente_*.deb
	cd build/package && cpack && mv entente_*.deb ..
	tests/package/check build/entente_*.deb

format:
	git ls-files -z '*.c' '*.h' | xargs -0 clang-format -i

clean:
	rm -rf build
