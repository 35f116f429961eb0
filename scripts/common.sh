# shellcheck shell=bash
# What the scripts share. Source it; it sets `root` and `python`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Debian's Python packages belong to this interpreter, whatever comes first on the PATH.
python=${PYTHON:-/usr/bin/python3}
export PYTHONDONTWRITEBYTECODE=1

no_build() {
  echo "Without root, or on another Linux, use the archive that scripts/package writes on any" \
    "Debian machine; see docs/install.md." >&2
  return 1
}

# need GROUP...: installs the Debian packages of these groups of packages.txt that are missing.
need() {
  local group package packages=() missing=() sudo=()
  for group in "$@"; do
    read -ra packages <<<"$(awk -v group="$group:" '$1 == group {$1 = ""; printf "%s", $0}' \
      "$root/scripts/packages.txt")"
    if ! command -v apt-get >/dev/null; then
      echo "This is not Debian; assuming that these are installed: ${packages[*]}" >&2
      continue
    fi
    for package in "${packages[@]}"; do
      dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing+=("$package")
    done
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || {
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      no_build
      return
    }
    sudo=(sudo)
  fi
  "${sudo[@]}" apt-get -qq update >&2 || echo "Trying the package lists as they are." >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends \
    -o DPkg::Lock::Timeout=300 install "${missing[@]}" >&2 || no_build
}

# configure FOLDER CMAKE_OPTION...
configure() {
  local folder=$root/$1 generator=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2 || no_build
}

# compile FOLDER [TARGET...]: one compiler for each core, as far as each gets 1.2 GB of memory.
compile() {
  local folder=$root/$1 jobs
  shift
  jobs=$(awk -v cores="$(nproc)" '/MemAvailable/ {n = int($2 / 1200000)}
    END {print n < 1 ? 1 : n < cores ? n : cores}' /proc/meminfo)
  cmake --build "$folder" --parallel "$jobs" --target "${@:-all}" >&2
}

# analysis ARGUMENT...: Python, with the package of this checkout, but for its compiled module.
analysis() { PYTHONPATH=$root/analysis "$python" "$@"; }

# built ARGUMENT...: Python, with the whole package that scripts/build has made.
built() { PYTHONPATH=$root/build/python "$python" "$@"; }

# expect TEXT COMMAND...: fails unless the command succeeds and prints the text.
expect() {
  local output
  output=$("${@:2}")
  [[ $output == *"$1"* ]] || { echo "'${*:2}' did not print '$1', but: $output" >&2 && exit 1; }
  echo "ok: $1"
}
