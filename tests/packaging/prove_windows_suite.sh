#!/usr/bin/env bash
# Runs the test suite under Wine, on the installed hmmdesk. Arguments go to pytest.
source "$(dirname "$0")/proving.sh"
prefix=wine-suite
source "$root/tests/packaging/wine.sh"

make_prefix
install

# The tests need more than is shipped. No file of the installation is replaced.
rm -rf "$work/test-wheels"
"$work/tools/bin/python" -m pip install --quiet --no-compile --only-binary=:all: \
    --platform win_amd64 --python-version 3.13 -c "$root/packaging/constraints.txt" \
    --target "$work/test-wheels" "$(echo "$work"/source/*.whl)[test]" colorama
cp -rln "$work/test-wheels/." "$folder/hmmdesk-runtime/Lib/site-packages"

checkout=$WINEPREFIX/drive_c/checkout
mkdir "$checkout"
cp -r "$root"/{docs,hmmdesk,packaging,resources,tests,pyproject.toml,README.md} "$checkout"
cd "$checkout"
# Imported first, so that pytest does not find the checkout's.
export PYTHONSAFEPATH=1
piped wine "$folder/hmmdesk-runtime/python.exe" \
    -uc 'import sys, hmmdesk, pytest; sys.exit(pytest.main())' "$@"
