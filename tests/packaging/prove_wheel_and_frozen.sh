#!/usr/bin/env bash
# Builds the wheel and the Linux downloads, and self-tests each outside the checkout.
source "$(dirname "$0")/proving.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 "$root/packaging/dev.py" build wheel
python3 -m venv venv
venv/bin/pip install --quiet --no-compile -c "$root/packaging/constraints.txt" \
    "$root/dist/hmmdesk-$version-py3-none-any.whl"
check "the wheel passes its self-test" venv/bin/hmmdesk --self-test

python3 "$root/packaging/dev.py" build linux
tar -xzf "$root"/dist/hmmdesk-"$version"-linux-*.tar.gz
check "the frozen program passes its self-test" hmmdesk/hmmdesk --self-test
