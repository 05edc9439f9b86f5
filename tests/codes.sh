#!/usr/bin/env bash
# Checks that the tests have seen every finding code of the catalogue in a report of the binary.
#
# Usage: tests/codes.sh BINARY FOLDER
# FOLDER holds a file for each code that was seen; tests/kit/seen_codes.rs writes them.
set -euo pipefail

binary=$1
folder=$2

# The codes that no test can draw from the binary.
excused=(
    # It takes a panic, and no known input causes one. A unit test raises it.
    RDE_CHECK_BROKE_OFF
    # It takes the system's resolver, and the tests stay on loopback.
    EPP_DNS_RESOLUTION_ERROR
    SRSGW_RDAP_DNS_RESOLUTION_ERROR
)

status=0

fail() {
    echo "codes: $1" >&2
    status=1
}

# Whether the first argument is one of the lines of the second.
is_among() {
    grep -qxF -- "$1" <<<"$2"
}

catalogue=$("$binary" explain | sed -n '/^Codes$/,/^$/s/^  //p')
seen=$(ls "$folder")
excuses=$(printf '%s\n' "${excused[@]}")

if [[ -z $seen ]]; then
    fail "the tests recorded nothing in $folder"
    exit $status
fi

for code in $seen $excuses; do
    is_among "$code" "$catalogue" || fail "$code is not in the catalogue"
done

for code in $catalogue; do
    if is_among "$code" "$excuses"; then
        ! is_among "$code" "$seen" || fail "$code is excused, but a test has seen it"
    else
        is_among "$code" "$seen" || fail "no test has seen $code in a report"
    fi
done

if ((status == 0)); then
    echo "codes: the tests have seen $(grep -c . <<<"$seen"), and ${#excused[@]} are excused"
fi
exit $status
