# Builds libraries from Debian's source packages. The caller sets $work, a folder of its own, and
# $cmake_options. They are installed in $work/prefix.
# shellcheck shell=bash disable=SC2154

sources=$root/build/sources
prefix=$work/prefix
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

# With lists of its own, so that the system needs no deb-src line.
source_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$sources/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$sources/apt/lists" -o Dir::Cache="$sources/apt" \
        -o APT::Sandbox::User="$(id -un)" "$@"
}

# Unpacks a package in $sources/NAME, with Debian's patches applied.
fetch() {
    local part
    if [[ ! -e $sources/apt/updated ]]; then
        mkdir -p "$sources/apt/lists/partial"
        # shellcheck disable=SC2016
        apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' |
            sort -u >"$sources/apt/sources.list"
        source_apt update
        touch "$sources/apt/updated"
    fi
    if [[ ! -d $sources/$1 ]]; then
        rm -rf "$sources/unpacking"
        # Without the upstream signature, which some mirrors lack. Apt checks Debian's own.
        for part in dsc tar diff; do
            (cd "$sources" && source_apt source --download-only --only-source "--$part-only" "$1")
        done
        dpkg-source -q --no-check -x "$sources/$1"_*.dsc "$sources/unpacking"
        mv "$sources/unpacking" "$sources/$1"
    fi
}

# library NAME RECIPE [ARGUMENTS] runs the recipe in a folder of its own, with the source in $source.
# A run that was stopped goes on from there.
library() {
    local name=$1 source=$sources/$1
    [[ ! -e $work/$name/done ]] || return 0
    echo "Building $name; its log is $work/$name.log" >&2
    mkdir -p "$work/$name" "$prefix"/{bin,include,lib/pkgconfig}
    fetch "$name"
    (cd "$work/$name" && "${@:2}") >"$work/$name.log" 2>&1
    touch "$work/$name/done"
}

with_cmake() {
    cmake -G Ninja "$source" "${cmake_options[@]}" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF \
        -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_TESTING=OFF "$@"
    cmake --build . --parallel "$(nproc)"
    cmake --install . --strip
}

# Recitar's version, from a folder that CMake has configured.
version_in() {
    sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$1/CMakeCache.txt"
}
