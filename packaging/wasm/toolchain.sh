# Sourced by ./dev. It finds or installs Emscripten, and builds GMP, zstd and utf8proc with it from
# Debian's sources. All that is kept in the user's cache, since it takes minutes and never changes.

emscripten_version=4.0.9
toolchain=${XDG_CACHE_HOME:-$HOME/.cache}/urm-spec/emscripten-$emscripten_version
wasm_libraries=$toolchain/libraries

# A `long` has 64 bits, as the kernel requires, and the module still runs where memory has 32.
wasm_flags=(-O2 -sMEMORY64=2)

find_emscripten() {
  if emcc --version 2>/dev/null | grep -qE '^emcc .*\) ([4-9]|[1-9][0-9])\.'; then return; fi
  if [ ! -e "$toolchain/binaryen/bin/wasm-opt" ]; then
    if ! command -v micromamba >/dev/null; then
      echo "Install Emscripten $emscripten_version, or micromamba to fetch it, then try again." >&2
      exit 2
    fi
    echo "Installing Emscripten $emscripten_version in $toolchain" >&2
    local create=(micromamba create --quiet --yes --override-channels --channel conda-forge)
    "${create[@]}" --prefix "$toolchain/compiler" "emscripten=$emscripten_version" >&2
    # The Binaryen that comes with it cannot lower 64-bit tables.
    "${create[@]}" --prefix "$toolchain/binaryen" binaryen=121 >&2
  fi
  # Last on the path, since it brings a clang and a Node of its own.
  export PATH=$toolchain/compiler/lib/emscripten-$emscripten_version:$PATH:$toolchain/compiler/bin
  export EM_BINARYEN_ROOT=$toolchain/binaryen
}

# fetch_sources PACKAGE... Unpacks them here, from where this machine gets its packages. Its own
# settings stay as they are.
fetch_sources() {
  local list package
  local apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$PWD/parts"
             -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)")
  mkdir -p parts lists/partial
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [ ! -e "$list" ] ||
      sed -E '/^deb-src /d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"parts/${list##*/}"
  done
  "${apt[@]}" update || true # Not every repository has sources.
  # A mirror may lack the source of an update, and have only that of the release.
  for package in "$@"; do
    "${apt[@]}" source "$package" ||
      "${apt[@]}" source "$package/$(. /etc/os-release && echo "$VERSION_CODENAME")"
  done
}

# Emscripten takes a second over each of GMP's many probes and files. So GMP is configured as plain
# C with this machine's compiler, which has the same types, and built by Emscripten's clang alone.
build_gmp() {
  # Debian leaves the manual out, and `configure` looks for it.
  mkdir -p doc && echo 'all:' >doc/Makefile.in
  CC=gcc CFLAGS=-O2 AR=emar RANLIB=emranlib ./configure --host=none --disable-assembly \
    --disable-shared ac_cv_func_obstack_vprintf=no
  make -j "$(nproc)" CC="$(em-config LLVM_ROOT)/clang $(emcc "${wasm_flags[@]}" --cflags)"
  cp gmp.h gmpxx.h "$wasm_libraries/include"
  cp .libs/libgmp.a "$wasm_libraries/lib"
}

# build_plainly NAME SOURCE...
build_plainly() {
  emcc "${wasm_flags[@]}" -c "${@:2}"
  emar rcs "$wasm_libraries/lib/lib$1.a" ./*.o
}

build_wasm_libraries() {
  cd "$wasm_libraries/sources"
  fetch_sources gmp libzstd utf8proc
  (cd gmp-*/ && build_gmp)
  (cd libzstd-*/lib && build_plainly zstd {common,compress,decompress}/*.c)
  (cd utf8proc-*/ && build_plainly utf8proc utf8proc.c)
  cp libzstd-*/lib/zstd{,_errors}.h utf8proc-*/utf8proc.h ../include
  ln -s /usr/include/{fmt,CLI,nlohmann} ../include
}

prepare_toolchain() {
  find_emscripten
  if [ -e "$wasm_libraries/built" ]; then return; fi
  echo "Building GMP, zstd and utf8proc for WebAssembly; the log is $toolchain/log" >&2
  rm -rf "$wasm_libraries"
  mkdir -p "$wasm_libraries"/{sources,include,lib}
  (build_wasm_libraries) >"$toolchain/log" 2>&1 </dev/null
  rm -r "$wasm_libraries/sources"
  touch "$wasm_libraries/built"
}
