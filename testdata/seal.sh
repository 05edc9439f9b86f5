#!/usr/bin/env bash
# Makes good/, faulty/ and week/ from example.xml with gpg, tar and the demo keys.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
export GNUPGHOME=$work
trap 'gpgconf --kill all; rm -r "$work"' EXIT
gpg --batch --quiet --import ../keys/demo-*.secret.asc

# seal FOLDER [DAY TYPE]: reads the XML from standard input.
seal() {
    local day=${2:-2026-01-04}
    local name=example_${day}_${3:-full}_S1_R0
    mkdir -p "$1"
    cat >"$work/$name.xml"
    tar -C "$work" --format ustar --owner 0 --group 0 --mtime "$day" -cf "$work/$name.tar" "$name.xml"
    gpg --batch --yes --trust-model always --rfc4880 --cipher-algo AES256 --compress-algo ZIP \
        --recipient agent@demo.example --output "$1/$name.ryde" --encrypt "$work/$name.tar"
    gpg --batch --yes --digest-algo SHA256 --local-user registry@demo.example \
        --faked-system-time "${day//-/}T010000" --output "$1/$name.sig" --detach-sign "$1/$name.ryde"
}

# differential DAY PREVIOUS_DAY DOMAINS: a deposit that adds one domain, which makes so many.
differential() {
    sed -e "s|type=\"FULL\" id=\"[0-9]*\"|type=\"DIFF\" id=\"${1//-/}001\" prevId=\"${2//-/}001\"|" \
        -e "s|2026-01-04T|$1T|" -e "/rdeDomain-1.0\">3</s|>3<|>$3<|" -e '/<\/header:header>/q' example.xml
    cat <<XML
    <domain xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0">
      <name>new$3.example</name>
      <roid>D$3-EXAMPLE</roid>
      <status s="inactive"/>
      <registrant>con-1</registrant>
      <clID>reg-north</clID>
      <crDate>$2T12:00:00Z</crDate>
      <exDate>2031-01-01T12:00:00Z</exDate>
    </domain>
  </rde:contents>
</rde:deposit>
XML
}

seal good <example.xml
sed -e '/D2-EXAMPLE/d' -e 's|2029-07-08T09:10:11Z|08.07.2029|' example.xml | seal faulty

# The registry sent nothing on Wednesday, so Thursday's deposit builds on Tuesday's.
seal week <example.xml
previous=2026-01-04
domains=3
for day in 2026-01-{05,06,08,09,10}; do
    domains=$((domains + 1))
    differential "$day" "$previous" "$domains" | seal week "$day" diff
    previous=$day
done
