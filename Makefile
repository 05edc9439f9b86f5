.PHONY: bench build demo test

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
