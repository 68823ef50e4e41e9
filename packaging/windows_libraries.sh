# The libraries that Recitar needs, built for Windows. Qt, QCustomPlot, TagLib and oneTBB become DLLs.
# shellcheck shell=bash disable=SC2154

host=x86_64-w64-mingw32
cmake_options=(--toolchain "$root/packaging/mingw.cmake" -DCMAKE_FIND_ROOT_PATH="$prefix"
    -DQT_HOST_PATH=/usr -DQT_HOST_PATH_CMAKE_DIR="/usr/lib/$(gcc -print-multiarch)/cmake"
    -DPKG_CONFIG_ARGN=--static)
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig

with_configure() {
    "$source/configure" --host=$host CC=$host-gcc-posix CFLAGS="-O2 -Wa,-muse-unaligned-vector-move" \
        --prefix="$prefix" --libdir="$prefix/lib" --disable-shared "$@"
    # The timestamps of an unpacked source would start autotools.
    make -j "$(nproc)" install ACLOCAL=: AUTOCONF=: AUTOMAKE=: AUTOHEADER=: MAKEINFO=:
}

# For a library whose own build describes it to pkg-config wrongly, or not at all.
describe() {
    printf 'Name: %s\nDescription: -\nVersion: 0\nCflags: -I%s/include %s\nLibs: -L%s/lib %s\n' \
        "$1" "$prefix" "${3:-}" "$prefix" "$2" >"$prefix/lib/pkgconfig/$1.pc"
}

# Debian's source lacks the header for graphics tablets.
build_qt() {
    local feature off=()
    for feature in tabletevent opengl network sql dbus xml concurrent vulkan direct2d jpeg; do
        off+=("-DFEATURE_$feature=OFF")
    done
    # Qt 6.4 builds its DirectWrite fonts only with Direct2D, but uses them without.
    sed -i -E 's/QT_CONFIG\(directwrite3?\)$/QT_CONFIG(direct2d)/' "$source"/src/{printsupport/platform/windows/qprintengine_win,plugins/platforms/windows/qwindowsintegration}.cpp
    with_cmake "${off[@]}" -DBUILD_SHARED_LIBS=ON -DINPUT_opengl=no \
        -DQT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS=ON -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG"
}

build_sndfile() {
    with_cmake -DBUILD_PROGRAMS=OFF -DBUILD_EXAMPLES=OFF -DENABLE_CPACK=OFF -DINSTALL_MANPAGES=OFF \
        -DCMAKE_C_FLAGS=-DFLAC__NO_DLL
    describe sndfile "-lsndfile -lFLAC -lvorbisenc -lvorbis -lopus -logg -lmpg123 -lmp3lame -lshlwapi -lssp"
}

build_soxr() {
    with_cmake -DBUILD_TESTS=OFF -DWITH_OPENMP=OFF -DWITH_LSR_BINDINGS=OFF
    describe soxr -lsoxr
}

build_xxhash() {
    source=$source/cmake_unofficial with_cmake -DXXHASH_BUILD_XXHSUM=OFF
}

build_rubberband() {
    $host-g++-posix -std=c++14 -O2 -DNDEBUG -D_USE_MATH_DEFINES -c "$source/single/RubberBandSingle.cpp"
    $host-ar rcs "$prefix/lib/librubberband.a" RubberBandSingle.o
    cp -r "$source/rubberband" "$prefix/include"
    describe rubberband -lrubberband
}

# For its sound, which does not link without its video.
build_sdl() {
    local part off=()
    for part in RENDER OPENGL OPENGLES VULKAN JOYSTICK HAPTIC HIDAPI SENSOR POWER LOCALE TEST SHARED; do
        off+=("-DSDL_$part=OFF")
    done
    with_cmake "${off[@]}" -DSDL_LIBC=ON -DSDL2_DISABLE_SDL2MAIN=ON
    describe sdl2 "-lSDL2 -lwinmm -lgdi32 -lole32 -loleaut32 -limm32 -lversion -lsetupapi" "-I$prefix/include/SDL2"
}

# These consist of headers, so the system's own serve.
copy_headers() {
    mkdir -p "$prefix"/{include,share/{cmake,eigen3}}
    cp -rL /usr/include/{eigen3,nlohmann,CLI,utf8cpp/utf8} "$prefix/include"
    cp -rL /usr/share/cmake/{nlohmann_json,CLI11} "$prefix/share/cmake"
    cp -rL /usr/share/eigen3/cmake "$prefix/share/eigen3"
}

# GCC 12.2 gives the name of a file as UTF-8, but reads one in the old code page. Recitar is compiled
# with a copy of that header in which it reads UTF-8 too.
mend_paths() {
    mkdir -p "$prefix/mended/bits"
    sed 's/_UCvt : std::codecvt<wchar_t, char, std::mbstate_t>/_UCvt : std::codecvt_utf8_utf16<wchar_t>/' \
        "$($host-g++-posix -print-file-name=include/c++/bits/fs_path.h)" >"$prefix/mended/bits/fs_path.h"
}

build_libraries() {
    [[ -d $prefix/mended ]] || mend_paths
    [[ -d $prefix/include/utf8 ]] || copy_headers
    library libogg with_cmake -DINSTALL_DOCS=OFF
    library libvorbis with_cmake
    library flac with_cmake -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF -DINSTALL_MANPAGES=OFF
    library opus with_configure --disable-doc --disable-extra-programs
    library mpg123 with_configure --with-audio=dummy
    library lame with_configure --disable-frontend --disable-decoder
    library libsndfile build_sndfile
    library fftw3 with_configure --enable-float --enable-{sse2,avx} --with-our-malloc --disable-{doc,fortran}
    library libsoxr build_soxr
    library xxhash build_xxhash
    library libebur128 with_cmake
    library nettle with_configure --disable-{public-key,documentation,openssl}
    library taglib with_cmake -DBUILD_SHARED_LIBS=ON -DBUILD_BINDINGS=OFF -DWITH_ZLIB=OFF -DCMAKE_CXX_FLAGS="-I$prefix/include"
    library onetbb with_cmake -DBUILD_SHARED_LIBS=ON -DTBB_{TEST,STRICT}=OFF -DTBBMALLOC_BUILD=OFF \
        -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON
    library rubberband build_rubberband
    library libsdl2 build_sdl
    library qt6-base build_qt
    library qcustomplot with_cmake -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG"
}
