#!/usr/bin/env bash
# Installs a build, and uses it from another folder: as a program, as a library and from Python; unpacked from the
# .deb, and installed by pip.
set -euo pipefail
build=$1
project=$(readlink -f "$(dirname "$0")/../..")
consumer=$project/tests/install/consumer
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix installed >/dev/null
cpack --config "$build/CPackConfig.cmake" -B . >/dev/null
dpkg-deb -x eddy2d_*.deb unpacked

prefixes=(installed unpacked/usr)
# pip uses the checkout's own build folder, and so compiles nothing if that is the one under test.
if [ "$build" -ef "$project/build" ]; then
  /usr/bin/python3 -m venv --system-site-packages --without-pip environment
  environment/bin/python -m pip install -q --no-build-isolation --no-index "$project"
  prefixes+=(environment)
fi

for prefix in "${prefixes[@]}"; do
  # A material that only this copy has shows that the program reads its own library.
  printf '[materials.only_here]\nconductivity = 2e6\nrelative_permeability = 2000\n' >"$prefix/share/eddy2d/materials/extra.toml"
  "$prefix/bin/eddy2d" materials | grep only_here
  "$prefix/bin/eddy2d" examples slotted-pole/slots "$prefix/work"
  # Bessel's solution is 0.48613382 W.
  "$prefix/bin/eddy2d" run "$prefix/work/slots.toml" --set slots=0 | grep 'total.loss  *0.48613'
  python=(env PYTHONPATH="$prefix/lib/python3/dist-packages" /usr/bin/python3)
  [ "$prefix" != environment ] || python=(env -u PYTHONPATH environment/bin/python)
  sed 's/material = "steel"/material = "only_here"/' "$prefix/work/slots.toml" >"$prefix/work/own.toml"
  grep -q only_here "$prefix/work/own.toml"
  "${python[@]}" -c "import eddy2d; print(eddy2d.solve('$prefix/work/own.toml', slots=0)['total.loss'].value)" | grep '^0.48613'
done

cmake -S "$consumer" -B consumer -DCMAKE_PREFIX_PATH="$scratch/installed" >/dev/null
cmake --build consumer >/dev/null
consumer/slot_losses installed/work/slots.toml 0 | grep '0 slots: 0.486134 W'
status=0
consumer/slot_losses missing.toml 0 2>errors || status=$?
[ "$status" -eq 2 ]
grep missing.toml errors
