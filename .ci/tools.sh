# shellcheck shell=bash
# What the scripts that build and test share.

step() { printf '\n== %s\n' "$1"; }

fail() {
    echo "error: $*" >&2
    exit 1
}

# version_of CRATE: as Cargo.lock has it.
version_of() {
    local id
    id=$(cargo pkgid --locked "$1") && echo "${id##*[@#]}"
}

install_packages() {
    command -v apt-get >/dev/null || fail "install what Debian calls: $*"
    local as_root=(env)
    ((EUID == 0)) || as_root=(sudo env)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# from_conda FOLDER PACKAGE[=VERSION]: installs conda-forge's build in FOLDER, once, and puts that first on PATH.
from_conda() {
    if [[ ! -d $1/bin ]]; then
        command -v micromamba >/dev/null || fail "install ${2/=/ }, or micromamba, which can fetch it"
        micromamba create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "$2"
    fi
    PATH=$1/bin:$PATH
}

# need_python FOLDER COMMAND PACKAGE: unless COMMAND is there, installs PACKAGE in FOLDER and puts that on PATH.
need_python() {
    command -v "$2" >/dev/null && return
    if [[ ! -x $1/bin/$2 ]]; then
        python3 -m venv "$1" || { install_packages python3-venv && python3 -m venv "$1"; }
        "$1/bin/pip" install --quiet "$3"
    fi
    PATH=$PATH:$1/bin
}

# need_crate FOLDER CRATE VERSION: unless a command of that name is there, installs it in FOLDER and puts that on PATH.
need_crate() {
    command -v "$2" >/dev/null && return
    [[ -x $1/bin/$2 ]] || cargo install --quiet --root "$1" --version "$3" "$2"
    PATH=$PATH:$1/bin
}

# need COMMAND:PACKAGE...
need() {
    local tool missing=()
    for tool in "$@"; do
        command -v "${tool%%:*}" >/dev/null || missing+=("${tool##*:}")
    done
    if ((${#missing[@]})); then
        install_packages "${missing[@]}"
    fi
}
