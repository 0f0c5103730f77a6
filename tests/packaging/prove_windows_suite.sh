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
packages=$folder/hmmdesk-runtime/Lib/site-packages
cp -rln "$work/test-wheels/." "$packages"
cp "$work"/windows-python/{Lib/ssl.py,DLLs/_ssl.pyd,Library/bin/lib{ssl,crypto}*.dll} "$packages"
# Wine 8 aborts in this function, which shutil does without if it is missing.
echo 'import _winapi; vars(_winapi).pop("CopyFile2", None)' >"$packages/wine.pth"
cp /usr/share/fonts/truetype/dejavu/DejaVuSans{,-Bold}.ttf "$WINEPREFIX/drive_c/windows/Fonts"

checkout=$WINEPREFIX/drive_c/checkout
mkdir "$checkout"
cp -r "$root"/{docs,hmmdesk,packaging,resources,tests,pyproject.toml,README.md} "$checkout"
cd "$checkout"
# Programs that the tests start must find the tests' modules, and the installed hmmdesk.
export PYTHONSAFEPATH=1
ln -s "$checkout/tests" "$packages/tests"
# hmmdesk is imported first, or pytest would find the checkout's.
piped wine "$folder/hmmdesk-runtime/python.exe" \
    -uc 'import sys, hmmdesk, pytest; sys.exit(pytest.main())' "$@"
