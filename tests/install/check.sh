#!/usr/bin/env bash
# Installs a build, and uses it from another folder: as a program, as a library, and unpacked from the .deb.
set -euo pipefail
build=$1
consumer=$(dirname "$(readlink -f "$0")")/consumer
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix installed >/dev/null
cpack --config "$build/CPackConfig.cmake" -B . >/dev/null
dpkg-deb -x eddy2d_*.deb unpacked

for prefix in installed unpacked/usr; do
  # A material that only this copy has shows that the program reads its own library.
  printf '[materials.only_here]\nconductivity = 1\n' >"$prefix/share/eddy2d/materials/extra.toml"
  "$prefix/bin/eddy2d" materials | grep only_here
  "$prefix/bin/eddy2d" examples slotted-pole/slots "$prefix/work"
  # Bessel's solution is 0.48613382 W.
  "$prefix/bin/eddy2d" run "$prefix/work/slots.toml" --set slots=0 | grep 'total.loss  *0.48613'
done

cmake -S "$consumer" -B consumer -DCMAKE_PREFIX_PATH="$scratch/installed" >/dev/null
cmake --build consumer >/dev/null
consumer/slot_losses installed/work/slots.toml 0 | grep '0 slots: 0.486134 W'
status=0
consumer/slot_losses missing.toml 0 2>errors || status=$?
[ "$status" -eq 2 ]
grep missing.toml errors
