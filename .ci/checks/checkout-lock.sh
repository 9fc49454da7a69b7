#!/usr/bin/env bash
# The checkout's launcher must reach its build whatever lock it finds, and without symbolic links.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir -p "$scratch"/{bin,.mvn,engine/distribution/src/bin,target/launcher}
cp rmlkit pom.xml "$scratch"
printf '#!/bin/sh\necho "Operation not permitted" >&2; exit 1\n' >"$scratch/bin/ln"
printf '#!/bin/sh\necho "reached Maven"; exit 1\n' >"$scratch/bin/mvn"
chmod +x "$scratch"/bin/*
lock=$scratch/target/launcher/lock

# says TEXT CASE: the launcher must end by itself, and print the text.
says() {
  local output
  output=$(PATH=$scratch/bin:$PATH timeout 60 "$scratch/rmlkit" 2>&1) || true
  if [[ $output != *"$1"* ]]; then
    echo "With $2, the launcher said: $output" >&2
    exit 1
  fi
}

says "reached Maven" "no lock"
sh -c 'echo $$' >"$lock"
says "reached Maven" "the lock of a killed build"
: >"$lock"
says "reached Maven" "an empty lock"
mkdir "$lock"
says "Cannot make the lock" "a folder in the lock's place"
echo "The launcher needs no symbolic links."
