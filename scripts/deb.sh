#!/usr/bin/env bash
# Packs a built rdecheck, with its man pages, completions and manual, into FOLDER/rdecheck_VERSION_ARCH.deb.
set -euo pipefail
[ $# = 2 ] || { echo "usage: $0 BINARY FOLDER" >&2 && exit 2; }
binary=$(realpath "$1") out=$(realpath -m "$2")
cd "$(dirname "$0")/.."

if [ -n "${DEB_MAINTAINER:-}" ]; then
    maintainer=$DEB_MAINTAINER
elif name=$(git config user.name) && email=$(git config user.email); then
    maintainer="$name <$email>"
else
    echo "The package needs a maintainer. Set DEB_MAINTAINER to 'Name <address>'," \
        "or set user.name and user.email in git's configuration." >&2
    exit 2
fi

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
umask 022
root=$work/debian/rdecheck share=$work/debian/rdecheck/usr/share
version=$("$binary" --version | cut -d' ' -f2)

install -D "$binary" "$root/usr/bin/rdecheck"
"$binary" manuals "$work/made"
install -D -m 644 -t "$share/man/man1" "$work"/made/*.1
gzip -9n "$share"/man/man1/*
install -D -m 644 "$work/made/rdecheck.bash" "$share/bash-completion/completions/rdecheck"
install -D -m 644 -t "$share/zsh/vendor-completions" "$work/made/_rdecheck"
install -D -m 644 -t "$share/fish/vendor_completions.d" "$work/made/rdecheck.fish"
install -D -m 644 -t "$share/doc/rdecheck" README.md SECURITY.md CHANGELOG.md CONTRIBUTING.md
install -D -m 644 -t "$share/doc/rdecheck/docs" docs/*
install -D -m 644 -t "$share/doc/rdecheck/fuzz" fuzz/README.md
{ sed -n '/^## Licence/,$p' README.md | tail -n +3 && echo && cat LICENSE-MIT; } >"$share/doc/rdecheck/copyright"

# dpkg-shlibdeps wants to stand in a source package.
printf 'Source: rdecheck\n\nPackage: rdecheck\nArchitecture: any\n' >"$work/debian/control"
mkdir -p "$root/DEBIAN" "$out"
cat >"$root/DEBIAN/control" <<CONTROL
Package: rdecheck
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/rdecheck" | sed 's/^shlibs:Depends=//')
Recommends: ca-certificates
Section: net
Priority: optional
Description: checks domain registry data escrow deposits and EPP servers
 Checks a deposit's names, signatures, encryption and content (RFC 8909, RFC 9022),
 and runs ICANN's EPP test cases and two registries' tests for registrars.
CONTROL
dpkg-deb --root-owner-group --build "$root" "$out"
