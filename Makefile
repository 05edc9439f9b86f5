.PHONY: bench build deb demo fuzz memcheck test

build:
	@scripts/packages.sh build
	cargo build --release --locked

demo: build
	@cargo run --release --locked --quiet -- demo

test:
	@scripts/packages.sh test
	cargo test --locked

# GENERATOR writes the deposit that the targets are stated for. Without it, the benchmark's own is used.
GENERATOR ?= $(abspath $(wildcard ../shared/tools/make-deposit.py))

bench:
	@scripts/packages.sh bench
	GENERATOR="$(GENERATOR)" cargo bench --locked --bench speed

TARGET := $(or $(CARGO_TARGET_DIR),target)

deb: build
	@scripts/packages.sh deb
	scripts/deb.sh $(TARGET)/release/rdecheck $(TARGET)/deb

# It checks the binary of the tests: optimised code draws false reports of uninitialised values.
memcheck:
	@scripts/packages.sh memcheck
	cargo test --locked --no-run
	tests/memcheck.sh $(TARGET)/debug/rdecheck

fuzz:
	@scripts/packages.sh fuzz
	cargo fuzz --version || cargo install --locked cargo-fuzz
	fuzz/run.sh
