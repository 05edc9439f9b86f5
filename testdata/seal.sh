#!/usr/bin/env bash
# Makes good/ and faulty/ from example.xml with gpg, tar and the demo keys.
set -euo pipefail
cd "$(dirname "$0")"
name=example_2026-01-04_full_S1_R0
work=$(mktemp -d)
export GNUPGHOME=$work
trap 'gpgconf --kill all; rm -r "$work"' EXIT
gpg --batch --quiet --import ../keys/demo-*.secret.asc

# seal FOLDER: reads the XML from standard input.
seal() {
    cat >"$work/$name.xml"
    tar -C "$work" --format ustar --owner 0 --group 0 --mtime 2026-01-04 -cf "$work/$name.tar" "$name.xml"
    gpg --batch --yes --trust-model always --rfc4880 --cipher-algo AES256 --compress-algo ZIP \
        --recipient agent@demo.example --output "$1/$name.ryde" --encrypt "$work/$name.tar"
    gpg --batch --yes --digest-algo SHA256 --local-user registry@demo.example \
        --output "$1/$name.sig" --detach-sign "$1/$name.ryde"
}

seal good <example.xml
sed -e '/D2-EXAMPLE/d' -e 's|2029-07-08T09:10:11Z|08.07.2029|' example.xml | seal faulty
