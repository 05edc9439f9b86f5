.PHONY: bench build deb demo fuzz memcheck test

TARGET := $(or $(CARGO_TARGET_DIR),target)

build:
	@scripts/packages.sh build
	cargo build --release --locked

# It shares its build with the tests. `--examples` builds nothing more, but chooses their features.
demo:
	@scripts/packages.sh build
	cargo build --locked --bins --examples
	@$(TARGET)/debug/rdecheck demo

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

# It checks the unoptimised binary. Optimised, `idle_validator` in src/xml/recovery compares the unset
# payload of a `None` and then discards the result, which valgrind reports as a use of an unset value.
memcheck:
	@scripts/packages.sh memcheck
	cargo test --locked --no-run
	tests/memcheck.sh $(TARGET)/debug/rdecheck

fuzz:
	@scripts/packages.sh fuzz
	fuzz/run.sh
