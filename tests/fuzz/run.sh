#!/usr/bin/env bash
# usage: run.sh BUILD SECONDS [TARGET...]
# Fuzzes each parser. BUILD/TARGET/ keeps its corpus and log, and any input that breaks it.
set -euo pipefail
build=$(readlink -f "$1")
seconds=$2
targets=("${@:3}")
[ ${#targets[@]} -gt 0 ] || targets=(text case expression numbers bh loop waveform material geo msh fem dxf)
cd "$(dirname "$(readlink -f "$0")")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

status=0
for target in "${targets[@]}"; do
  work=$build/$target
  longest=300
  mkdir -p "$work/corpus" "$scratch/$target"
  case $target in
  case) cp --backup=numbered benchmarks/*/*.toml "$scratch/$target" ;;
  material) cp materials/*.toml "$scratch/$target" ;;
  geo) cp meshes/*.geo "$scratch/$target" ;;
  esac
  [[ -z "$(ls "$scratch/$target")" && $target != fem && $target != dxf ]] || longest=3000
  if TMPDIR=$scratch EDDY2D_FUZZ_TARGET=$target "$build/fuzz" -max_total_time="$seconds" -max_len="$longest" \
    -timeout=60 -len_control=0 -dict=tests/fuzz/words.dict -artifact_prefix="$work/" \
    "$work/corpus" "$scratch/$target" "tests/fuzz/seeds/$target" 2>"$work/log"; then
    echo "$target: $(tail -n 1 "$work/log")"
  else
    echo "$target: FAILED; see $work/log"
    status=1
  fi
done
exit $status
