# shellcheck shell=bash
# Shared by the scripts of this folder.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# build_folder PRESET: where CMakePresets.json puts it.
build_folder() {
  if [[ $1 == default ]]; then echo "$root/build"; else echo "$root/build-$1"; fi
}

# build_preset PRESET [TARGET...]: installs what is missing, configures if need be, and builds.
build_preset() {
  local preset=$1 folder
  shift
  folder=$(build_folder "$preset")
  "$root/tools/setup"
  # A folder that is already configured keeps its generator and its options.
  if [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
    cmake -S "$root" --preset "$preset" --fresh
  fi
  cmake --build "$folder" --parallel "$jobs" --target "${@:-all}"
}
