#!/usr/bin/env bash
# Installs the committed source in each of the three ways, and runs the demo outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# With the checkout's build folder, and without optimisation, only rdecheck itself is compiled again.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

demo() {
    (cd "$work" && "$1" demo) >"$work/demo.txt"
    grep -q '^PASS  26 cases' "$work/demo.txt"
    echo "$1: the demo ran"
}

# The maintainer comes from DEB_MAINTAINER, or else from git's configuration.
maintainer() {
    dpkg-deb --field "$CARGO_TARGET_DIR"/deb/rdecheck_*.deb Maintainer
}
rm -rf "$CARGO_TARGET_DIR/deb"
DEB_MAINTAINER='named <named@example.invalid>' make deb
test "$(maintainer)" = 'named <named@example.invalid>'
DEB_MAINTAINER='' GIT_CONFIG_COUNT=2 GIT_CONFIG_KEY_0=user.name GIT_CONFIG_VALUE_0=test \
    GIT_CONFIG_KEY_1=user.email GIT_CONFIG_VALUE_1=test@example.invalid make deb
test "$(maintainer)" = 'test <test@example.invalid>'

dpkg-deb --extract "$CARGO_TARGET_DIR"/deb/rdecheck_*.deb "$work/deb"
demo "$work/deb/usr/bin/rdecheck"
zgrep -q 'secret\\-key' "$work/deb/usr/share/man/man1/rdecheck-validate.1.gz"
test -s "$work/deb/usr/share/man/man1/rdecheck-epp-run.1.gz"
bash -c "source '$work/deb/usr/share/bash-completion/completions/rdecheck' && complete -p rdecheck"
dpkg-deb --field "$CARGO_TARGET_DIR"/deb/rdecheck_*.deb Depends | grep libxml2

cargo package --locked --no-verify --allow-dirty
tar -xzf "$CARGO_TARGET_DIR"/package/rdecheck-*.crate -C "$work"
cd "$work"
cargo install --locked --debug --root archive --path "$work"/rdecheck-*
demo "$work/archive/bin/rdecheck"

# A repository of its own, since cargo cannot fetch from a shallow checkout.
git init --quiet repository
git -C "$checkout" archive HEAD | tar -x -C repository
git -C repository add --all
git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message source
cargo install --locked --debug --root git --git "file://$work/repository" rdecheck
demo "$work/git/bin/rdecheck"
