packages:
  - packages/*
  - tools
# Lets one command work on a fresh clone.
verifyDepsBeforeRun: install
# These ship prebuilt binaries, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - lzma-native
