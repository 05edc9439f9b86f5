#!/usr/bin/env bash
# Installs the system packages that are missing for a job, which is a target of the Makefile or ci.
set -euo pipefail
PATH=$PATH:/usr/sbin

# job | what | test for it | apt | dnf | pacman | brew
needs() {
    cat <<'TABLE'
build | a C compiler | command -v cc | build-essential | gcc | gcc |
build | make | command -v make | make | make | make | make
build | pkg-config | command -v pkg-config | pkg-config | pkgconf-pkg-config | pkgconf | pkgconf
build | libxml2's headers | pkg-config --exists libxml-2.0 | libxml2-dev | libxml2-devel | libxml2 | libxml2
build | OpenSSL's headers | pkg-config --exists openssl | libssl-dev | openssl-devel | openssl | openssl
build | libclang | has_libclang | libclang-dev | clang-devel | clang | llvm
test | GnuPG | command -v gpg | gnupg | gnupg2 | gnupg | gnupg
test | openssl | command -v openssl | openssl | openssl | openssl | openssl
test | script | command -v script | bsdutils | util-linux | util-linux | util-linux
test | tar | command -v tar | tar | tar | tar | gnu-tar
test | xmllint | command -v xmllint | libxml2-utils | libxml2 | libxml2 | libxml2
deb | dpkg's tools | command -v dpkg-shlibdeps | dpkg-dev | dpkg-dev | dpkg | dpkg
memcheck | valgrind | command -v valgrind | valgrind | valgrind | valgrind | valgrind
fuzz | a C++ compiler | command -v c++ | g++ | gcc-c++ | gcc |
ci | RNP | command -v rnp | rnp | rnp | rnp | rnp
ci | Python 3 | command -v python3 | python3 | python3 | python | python
ci | Chromium | command -v chromium | chromium | chromium | chromium | chromium
ci | Net::EPP | perl -MNet::EPP::Simple -e1 | libnet-epp-perl | perl-Net-EPP | perl-net-epp |
ci | IO::Socket::SSL | perl -MIO::Socket::SSL -e1 | libio-socket-ssl-perl | perl-IO-Socket-SSL | perl-io-socket-ssl |
ci | NSD | command -v nsd | nsd | nsd | nsd | nsd
ci | microsocks | command -v microsocks | microsocks | microsocks | microsocks | microsocks
bench | GNU time | test -x /usr/bin/time | time | time | time | gnu-time
TABLE
}

has_libclang() {
    local folder
    for folder in "${LIBCLANG_PATH:-/usr/lib}" /usr/lib64 /usr/lib/llvm*/lib /usr/local/opt/llvm/lib \
        /opt/homebrew/opt/llvm/lib /Library/Developer/CommandLineTools/usr/lib; do
        if [ -e "$folder/libclang.so" ] || [ -e "$folder/libclang.dylib" ]; then return 0; fi
    done
    return 1
}

case ${1:-} in
build) jobs="build" ;;
test | deb | memcheck | fuzz) jobs="build $1" ;;
bench) jobs="build test bench" ;;
ci) jobs="build test bench deb memcheck ci" ;;
*) echo "usage: $0 build|test|bench|deb|memcheck|fuzz|ci" >&2 && exit 2 ;;
esac

if ! command -v cargo >/dev/null; then
    echo "Rust is missing: install it with rustup, then try again." >&2
    exit 1
fi

manager=
for candidate in apt-get dnf pacman brew; do
    if command -v $candidate >/dev/null; then manager=$candidate && break; fi
done

missing='' packages=''
while IFS='|' read -r job what probe apt dnf pacman brew; do
    case " $jobs " in *" $job"*) ;; *) continue ;; esac
    if $probe >/dev/null 2>&1; then continue; fi
    missing="$missing,${what% }"
    case $manager in
    dnf) packages="$packages$dnf" ;;
    pacman) packages="$packages$pacman" ;;
    brew) packages="$packages$brew" ;;
    *) packages="$packages$apt" ;;
    esac
done < <(needs)
[ -n "$missing" ] || exit 0

echo "Missing:${missing#,}" >&2
sudo=
if [ "$(id -u)" != 0 ] && [ "$manager" != brew ]; then sudo=sudo; fi
if [ -z "$manager" ] || ! command -v "${sudo:-true}" >/dev/null; then
    echo "Please install them, then try again. Package names:" $packages >&2
    exit 1
fi
echo "Installing with ${sudo:+sudo }$manager:" $packages >&2
install() {
    case $manager in
    apt-get)
        $sudo apt-get update &&
            $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $packages
        ;;
    dnf) $sudo dnf install -y $packages ;;
    pacman) $sudo pacman -S --needed --noconfirm $packages ;;
    brew) brew install $packages ;;
    esac
}

# The package manager's output is shown only if it fails. sudo asks for a password on the terminal.
if ! output=$(install 2>&1); then
    printf '%s\n' "$output" >&2
    echo "The installation failed." >&2
    exit 1
fi
