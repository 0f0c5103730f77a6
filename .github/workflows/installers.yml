name: Installers

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  debian:
    name: Build for Linux and Windows
    runs-on: ubuntu-24.04
    container:
      image: debian:12
      # The proof mounts /proc inside its minimal Debian.
      options: --privileged
    timeout-minutes: 40
    steps:
      - name: Install Python and the proof's tools
        run: |
          apt-get update
          apt-get install -y --no-install-recommends bzip2 ca-certificates debootstrap \
            desktop-file-utils git libpython3.11 python3-venv
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: python3 packaging/dev.py build linux
      - run: python3 packaging/dev.py build windows
      - run: tests/packaging/prove_linux.sh
      - run: tests/packaging/prove_self_test.sh
      - uses: actions/upload-artifact@v6
        with:
          name: linux
          path: |
            dist/*.deb
            dist/*.tar.gz
          if-no-files-found: error
      - uses: actions/upload-artifact@v6
        with:
          name: windows
          path: dist/*.exe
          if-no-files-found: error
      - uses: actions/upload-artifact@v6
        with:
          name: from-debian
          path: build/from-debian
          if-no-files-found: error
          retention-days: 1

  windows:
    name: Install and self-test on Windows
    needs: debian
    runs-on: windows-2022
    timeout-minutes: 20
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: windows
      - name: Install, self-test and uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\hmmdesk"
          $setup = Start-Process (Get-Item *-setup.exe) /S -Wait -PassThru
          if ($setup.ExitCode) { throw "The setup program ended with $($setup.ExitCode)." }
          & "$folder\hmmdesk-runtime\bin\hmmdesk.exe" --self-test
          if ($LASTEXITCODE) { throw "The self-test failed." }
          Start-Process "$folder\uninstall-hmmdesk.exe" /S -Wait
          if (Test-Path "$folder\hmmdesk-runtime") { throw "The uninstaller left the program." }

  macos:
    name: Build and self-test on ${{ matrix.runner }}
    needs: debian
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13.7"
      - uses: actions/download-artifact@v7
        with:
          name: from-debian
          path: build/from-debian
      - run: python3 packaging/dev.py build macos
      - name: Self-test a copy from the disk image
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/volume"
          ditto "$RUNNER_TEMP/volume/hmmdesk.app" "$RUNNER_TEMP/hmmdesk.app"
          codesign --verify --deep --strict "$RUNNER_TEMP/hmmdesk.app"
          "$RUNNER_TEMP/hmmdesk.app/Contents/MacOS/hmmdesk" --self-test
      - name: Open a project as Finder does
        working-directory: ${{ runner.temp }}
        run: |
          echo "A boat." > story.txt
          hmmdesk.app/Contents/MacOS/hmmdesk import story.hmmdesk story.txt
          open -a "$PWD/hmmdesk.app" story.hmmdesk
          sleep 30
          grep story.hmmdesk ~/Library/Application\ Support/hmmdesk/preferences.ini
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: dist/*.dmg
          if-no-files-found: error
