#!/usr/bin/env bash
# Runs the boundary to libxml2 under valgrind: sound, invalid, malformed and refused input, and schemas that do not compile.
set -euo pipefail
binary=$(realpath "$1")
cd "$(dirname "$0")/../testdata"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# check EXIT ARGUMENT...
check() {
    local expected=$1 found=0
    shift
    valgrind --quiet --suppressions=../tests/memcheck.supp --error-exitcode=99 --leak-check=full --show-leak-kinds=definite --errors-for-leak-kinds=definite \
        "$binary" "$@" >"$work/out" 2>"$work/errors" || found=$?
    [ $found = "$expected" ] || { cat "$work/errors" && echo "exit code $found, not $expected: $*" && exit 1; }
    echo "clean: $*"
}

mkdir "$work/faulty" "$work/schemas"
edit() { sed -e "$2" example.xml >"$work/faulty/$1.xml"; }
edit misplaced 's|<rde:contents>|&<stray a="\&amp;"><b/></stray>|; s|<rdeDomain:roid>|<rdeDomain:ns/>&|; s|2029-07-08T|x|'
edit malformed 's|</rdeDomain:name>|</name>|'
edit doctype 's|<rde:deposit|<!DOCTYPE d [<!ENTITY e "x">]>&|'
edit encoding 's|UTF-8|EUC-JP|; s|one.example|\xff\xfe|'
edit deep "s|<rde:contents>|&$(printf '<a>%.0s' {1..100})|"
head -c 3000 example.xml >"$work/faulty/short.xml"
sed 's|UTF-8|UTF-16|' example.xml | iconv -f UTF-8 -t UTF-16 >"$work/wide.xml"
echo '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:x"><element name="a" type="b"/></schema>' >"$work/schemas/x.xsd"

check 0 validate example.xml --as-of 2026-01-04
check 0 validate "$work/wide.xml" --as-of 2026-01-04
check 0 validate csv/example*.xml --as-of 2026-01-04 --no-fast-path
check 1 validate "$work"/faulty/*.xml --keep-going --jobs 2
check 2 validate example.xml --schemas "$work/schemas"
