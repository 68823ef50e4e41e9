# The Debian packages that Recitar needs, and how ./run and .ci/run install them.
# shellcheck shell=bash disable=SC2034

build_packages=(
    g++ cmake ninja-build ccache pkgconf
    qt6-base-dev qt6-svg-dev qt6-qpa-plugins libgl-dev libqcustomplot-dev fonts-dejavu-core
    libfftw3-dev libsndfile1-dev libsoxr-dev libeigen3-dev libtbb-dev libcli11-dev
    nlohmann-json3-dev libxxhash-dev libpulse-dev librubberband-dev libebur128-dev libtag1-dev
    nettle-dev libsdl2-dev qt6-wayland ffmpeg
)
test_packages=(pulseaudio pulseaudio-utils praat python3-mutagen)
training_packages=(praat fluidsynth fluid-soundfont-gm musescore-general-soundfont-small timgm6mb-soundfont
    wesnoth-1.16-music)
packaging_packages=(dpkg-dev file patchelf)
windows_packages=(g++-mingw-w64-x86-64-posix dpkg-dev make m4 libutfcpp-dev zip)
wine_packages=(wine wine64 xvfb xauth)
arm64_packages=(g++-aarch64-linux-gnu mmdebstrap qemu-user sox)
libcxx_packages=(clang-19 libc++-19-dev libc++abi-19-dev dpkg-dev libutfcpp-dev sox)

# Installs those of the named packages that are missing, with sudo only if it has to.
install_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This system has no apt. Recitar needs its equivalents of these Debian packages:" >&2
        echo "  $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}"
}
