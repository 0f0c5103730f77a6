#!/usr/bin/env bash
# Takes one part at a time out of the tar.gz's program, and expects the self-test to fail for it.
source "$(dirname "$0")/proving.sh"
unset DISPLAY WAYLAND_DISPLAY

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xzf "$root"/dist/hmmdesk-"$version"-linux-*.tar.gz -C "$scratch"

# without NAME WHAT_THE_FAILURE_SAYS
without() {
    local part said status=0
    part=$(find "$scratch/hmmdesk" -name "$1" -not -type l -print -quit)
    mv "$part" "$scratch/removed"
    said=$("$scratch/hmmdesk/hmmdesk" --self-test 2>/dev/null) || status=$?
    mv "$scratch/removed" "$part"
    check "without $1: ${said##*$'\n'}" test "$status" = 1
    holds "$2" "${said##*$'\n'}" || fail "the failure does not name $2"
}

without '_sqlite3*.so' _sqlite3
without '_codecs_cn*.so' gb
without '_regex*.so' _regex
without 'QtWidgets*.so' QtWidgets
without libqoffscreen.so qoffscreen
without libqxcb.so qxcb
without libqsvgicon.so qsvgicon
without libqsvg.so qsvg
without fonts Charis
without installing.md installing.md
without schema.sql schema.sql
