.PHONY: bench build deb demo fuzz memcheck test

TARGET := $(or $(CARGO_TARGET_DIR),target)

build:
	@scripts/packages.sh build
	cargo build --release --locked

demo: build
	@cargo run --release --locked --quiet -- demo

# The tests record here each finding code that they see, and the last step looks for the others.
SEEN_CODES := $(TARGET)/tmp/seen-codes

test:
	@scripts/packages.sh test
	@rm -rf "$(SEEN_CODES)" && mkdir -p "$(SEEN_CODES)"
	RDECHECK_SEEN_CODES="$(SEEN_CODES)" cargo test --locked
	tests/codes.sh "$(TARGET)/debug/rdecheck" "$(SEEN_CODES)"

# ONLY=deposits or ONLY=archive runs one part.
bench:
	@scripts/packages.sh bench
	ONLY="$(ONLY)" cargo bench --locked --bench speed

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
