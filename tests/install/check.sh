#!/usr/bin/env bash
# Checks an installation that has been moved. Usage: check.sh BUILD_FOLDER FUNCTION
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$1
work=$build/tests/install/work
prefix="$work/moved prefix"
PATH=$prefix/bin:$PATH
unset DESTDIR

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# has TEXT PART
has() {
  [[ $1 == *"$2"* ]] || fail "\`$2\` is not in: $1"
}

# extract NAME: writes the block that docs/library.md shows after a line that ends in `NAME`:
extract() {
  awk -v lead="\`$1\`:" '
    is_inside && /^```/ { exit }
    is_inside { print }
    is_next && /^```/ { is_inside = 1 }
    substr($0, length($0) - length(lead) + 1) == lead { is_next = 1 }' "$root/docs/library.md" >"$1"
}

# An M/M/1/K queue with K = 2 and load 1/2 is full for 1/7 of the time.
write_queue() {
  echo 'CONST K 2; PLACE Queue 0; EXP Arrive 1; EXP Serve 2; ARC Arrive -> Queue -> Serve;
    ARC Queue -o Arrive TIMES K; MEASURE Full P{Queue == K};
    STUDY "Room" PLOT Full VARY K IN (1, 2, 3);' >queue.sjn
}

check_moves() {
  rm -rf "$work"
  # By component, which leaves the manifest of the user's own installation alone.
  "$CMAKE" --install "$build" --prefix "$work/first" --component programs >/dev/null
  "$CMAKE" --install "$build" --prefix "$work/first" --component library >/dev/null
  mv "$work/first" "$prefix"
  [[ -z $(find "$prefix" -type l) ]] || fail "links were installed"
  ! grep -rIlF -e "$root/" -e "$build/" "$prefix" || fail "these files name the checkout"
  ! grep -rE 'COMPILE_OPTIONS|COMPILE_DEFINITIONS|PRECOMPILE|\.so\b' "$prefix/lib/cmake" ||
    fail "the package imposes flags or paths on its users"
}

check_command() {
  has "$(sojourn examples)" "moved prefix/share/sojourn/examples"
  sojourn solve --example md1k
  sojourn examples mmppd2k-uml --copy .
  sojourn solve mmppd2k-uml.sjn --set K=5 --threads 1
  [[ -s $prefix/share/sojourn/manual/images/net.png ]] || fail "the manual lacks its pictures"
  has "$(<"$prefix/share/doc/sojourn/copyright")" "Qwt project"

  local page command flag
  page=$(gzip -cd "$prefix/share/man/man1/sojourn.1.gz" | tr -d "\\\\")
  for command in examples optimize "fit bmap" "trace queue"; do
    has "$page" ".SS \"$command\""
    # shellcheck disable=SC2086  # a command may be two words
    for flag in $(sojourn $command --help | grep -oE -- '--[a-z-]+'); do has "$page" "$flag"; done
  done
}

# offers WORD...: what bash offers for the last word, or "files".
offers() {
  local COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMPREPLY=()
  # shellcheck disable=SC2317  # the completion calls it
  compopt() { printf files; }
  "_$1"
  echo "${COMPREPLY[*]}"
}

# completes OFFER WORD...
completes() {
  local offer
  offer=$(offers "${@:2}")
  [[ $offer == "$1" ]] || fail "\`${*:2}\` offers \`$offer\`, not \`$1\`"
}

check_completion() {
  # shellcheck disable=SC1091  # it is generated
  source "$prefix/share/bash-completion/completions/sojourn"
  completes "solve study sensitivity" sojourn s
  completes "map mmpp" sojourn fit m
  completes "--tolerance" sojourn solve queue.sjn --tol
  completes "--batches" sojourn fit bmap --ba
  completes "" sojourn fit map --ba
  completes "md1k" sojourn study --example md1
  completes "md1k" sojourn examples md1
  completes "gssmc" sojourn solve --engine = g
  completes "files" sojourn solve ""
  completes "files" sojourn study queue.sjn -o ""
  completes "" sojourn solve --seed ""
}

check_headers() {
  local header
  while IFS= read -r header; do
    echo "#include \"$header\"" >"${header//\//-}.cpp"
  done < <(find "$prefix/include/sojourn" -type f -printf '%P\n')
  "$CXX" -std=c++20 -fsyntax-only -Wall -Wextra -Werror -I "$prefix/include/sojourn" ./*.cpp
  ! grep -rE '#include <[^>]*[./]' "$prefix/include" || fail "these need another library's headers"
}

check_library() {
  local file status=0
  for file in CMakeLists.txt measures.cpp curve.cpp; do extract "$file"; done
  "$CMAKE" -S . -B build -DCMAKE_PREFIX_PATH="$prefix"
  has "$(grep Sojourn_DIR build/CMakeCache.txt)" "moved prefix"
  "$CMAKE" --build build
  write_queue
  has "$(build/measures queue.sjn)" "Full = 0.142857"
  has "$(build/curve queue.sjn)" $'1 0.333333\n2 0.142857\n3 0.0666667'

  build/measures "$prefix/share/sojourn/examples/md1k.sjn" 1e-30 >out 2>err || status=$?
  [[ $status == 3 && ! -s out ]] || fail "a missed tolerance gave status $status and: $(<out)"
  has "$(<err)" "tolerance"
}

check_window() {
  sojourn convert --example mmppd2k-uml diagram.svg
  has "$(<diagram.svg)" "</text>"
  local help page flag
  help=$(QT_QPA_PLATFORM=offscreen XDG_CONFIG_HOME=$PWD sojourn-studio --help)
  has "$help" --example
  page=$(gzip -cd "$prefix/share/man/man1/sojourn-studio.1.gz" | tr -d "\\\\")
  while read -r flag; do
    [[ $flag == --help-all ]] || has "$page" "$flag"
  done < <(grep -oE -- '--[a-z-]+' <<<"$help")
}

check_mpi() {
  write_queue
  "$MPIEXEC" --allow-run-as-root --oversubscribe -n 2 sojourn study queue.sjn Room >out 2>err ||
    fail "$(<err)"
  [[ $(<err) != *"whole study"* ]] || fail "$(<err)"
  has "$(<out)" 0.142857
}

if [[ $2 != check_moves ]]; then
  rm -rf "${work:?}/$2"
  mkdir "$work/$2"
  cd "$work/$2"
fi
"$2"
