.PHONY: build demo test

build:
	@scripts/packages.sh build
	cargo build --release --locked

demo: build
	@cargo run --release --locked --quiet -- demo

test:
	@scripts/packages.sh test
	cargo test --locked
