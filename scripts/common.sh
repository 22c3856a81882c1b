# shellcheck shell=sh
# What the scripts share. Source it with $root set to the top of the source tree.
: "${root:?}"

# Prints how many jobs to run at once.
processors() {
  getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2
}

# macOS's own SQLite cannot load extensions, and its Tcl is too old. Homebrew has both, but keeps them
# out of the usual search paths.
homebrew=
if [ "$(uname -s)" = Darwin ] && homebrew=$(brew --prefix 2>/dev/null); then
  export PATH="$homebrew/opt/sqlite/bin:$homebrew/opt/tcl-tk@8/bin:$PATH:$homebrew/opt/llvm/bin"
  export CPPFLAGS="${CPPFLAGS:-} -I$homebrew/opt/sqlite/include"
  export LDFLAGS="${LDFLAGS:-} -L$homebrew/opt/sqlite/lib"
  export ISO_CODES="${ISO_CODES:-$homebrew}"
fi

# need_on_macos PACKAGE[:COMMAND]...: names the Homebrew formulae that are missing for these Debian
# packages. If Homebrew is there to install them, it then fails.
need_on_macos() {
  xcode-select -p >/dev/null 2>&1 ||
    { echo "This needs Apple's compiler. First run: xcode-select --install" >&2 && return 1; }
  missing=
  for entry; do
    case $entry in *:*) command -v "${entry#*:}" >/dev/null && continue ;; esac
    case ${entry%:*} in
    libc6-dev) continue ;; # It comes with the compiler.
    # These hold real text, and the tests that read it are skipped without them.
    fortunes-* | git-man | groff-base | libglib2.0-data | manpages*) continue ;;
    libsqlite3-dev | sqlite3) formula=sqlite ;;
    libsqlite3-tcl | tcl) formula=tcl-tk@8 ;;
    sqlite3-tools) formula=sqldiff ;;
    clang-format | clang-tidy) formula=llvm ;;
    autoconf | automake | iso-codes | libtool | mypy | shellcheck) formula=${entry%:*} ;;
    unicode-data)
      [ -n "${UNICODE_DATA:-}" ] ||
        echo "The tests need Unicode's UCD.zip, unpacked: set UNICODE_DATA to that directory." >&2
      continue
      ;;
    *) echo "This needs what Debian calls ${entry%:*}." >&2 && continue ;;
    esac
    case "$missing " in *" $formula "*) continue ;; esac
    [ -n "$homebrew" ] && [ -d "$homebrew/opt/$formula" ] || missing="$missing $formula"
  done
  [ -n "$missing" ] || return 0
  echo "This needs packages from Homebrew: brew install$missing" >&2
  [ -z "$homebrew" ]
}

# need PACKAGE[:COMMAND]...: installs the Debian packages that are missing, saying so first. A package
# is not missing if its command is already there, from whatever source. Other systems get a list.
need() {
  if [ "$(uname -s)" = Darwin ]; then
    need_on_macos "$@"
    return
  fi
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This needs what Debian calls: $(echo "$*" | sed 's/:[^ ]*//g')" >&2
    return
  fi
  missing=
  for entry; do
    case $entry in *:*) command -v "${entry#*:}" >/dev/null && continue ;; esac
    dpkg-query -W -f '${Status}' "${entry%:*}" 2>/dev/null | grep -q 'ok installed' ||
      missing="$missing ${entry%:*}"
  done
  [ -n "$missing" ] || return 0
  echo "Installing the missing packages:$missing" >&2
  as_root='env'
  [ "$(id -u)" = 0 ] || as_root='sudo env'
  $as_root apt-get -qq update >&2 || echo "Going on with the package lists at hand." >&2
  # shellcheck disable=SC2086 # a list of words
  $as_root DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends \
    $missing >&2
}

# What a checkout needs to build and to be tried in the shell.
build_packages='gcc:cc libc6-dev make:make autoconf:autoconf automake:automake libtool libsqlite3-dev
  sqlite3:sqlite3'

need_to_build() {
  # shellcheck disable=SC2086 # a list of words
  need $build_packages
}

# quietly COMMAND...: runs a command, and shows its output only if it fails.
quietly() {
  output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

# configure_in NAME [ARGUMENT]...: enters build/NAME, and configures it unless that is done.
configure_in() {
  if [ -f "$root/config.status" ]; then
    echo "Automake cannot build in build/$1 beside a build in the source tree: make distclean." >&2
    return 1
  fi
  [ -f "$root/configure" ] || quietly autoreconf -i "$root"
  mkdir -p "$root/build/$1"
  cd "$root/build/$1" || return
  shift
  [ -f Makefile ] || quietly ../../configure "$@"
}

# Enters the usual build: the source tree if that is configured, or else build/default.
enter_default_build() {
  if [ -f "$root/config.status" ]; then cd "$root" || return; else configure_in default; fi
  quietly make Makefile
}

# Enters build/tests, which has assertions. A configured source tree is used as it is, because
# Automake allows no second build beside it.
enter_test_build() {
  if [ -f "$root/config.status" ]; then
    cd "$root" || return
  else
    configure_in tests CPPFLAGS="${CPPFLAGS:-} -DKMP_ASSERTIONS"
  fi
  quietly make Makefile
}

# compile_library COMPILER: compiles the amalgamation as ./kmp.so. COMPILER is a command with its flags.
compile_library() {
  "$root/scripts/amalgamate" .
  $1 -shared -fPIC -DKMP_LOADABLE -o kmp.so kmp.c
}

# compile_helpers COMPILER [SQLITE]: compiles the test kit and the driver, where the tests look for them.
# The driver is linked with SQLITE, an object file, or else with the system's SQLite.
compile_helpers() {
  mkdir -p .libs tests/driver
  $1 -shared -fPIC -o .libs/kit.so "$root"/tests/kit/*.c
  case $1 in
  *mingw*) $1 -o tests/driver/driver.exe "$root/tests/driver/driver.c" "$root/tests/driver/allocator.c" "$2" &&
    mv tests/driver/driver.exe tests/driver/driver ;;
  *) $1 -o tests/driver/driver "$root"/tests/driver/*.c "${2:--lsqlite3}" -ldl -lpthread ;;
  esac
}

# compile_in NAME COMPILER: enters build/NAME and compiles the library, the test kit and the driver.
# For a build with special flags, this is several times quicker than configure and make.
compile_in() {
  mkdir -p "$root/build/$1"
  cd "$root/build/$1" || return
  compile_library "$2"
  compile_helpers "$2"
}

# sanitized COMMAND...: runs a program that will load libraries built with AddressSanitizer.
sanitized() {
  # tclsh leaks at exit, so leaks are not reported here. The driver counts kmp's allocations itself.
  ASAN_OPTIONS=detect_leaks=0:quarantine_size_mb=16:malloc_context_size=4 \
    LD_PRELOAD=$(gcc -print-file-name=libasan.so) "$@"
}

# fetch_conda NAME VERSION: installs a package of conda-forge as downloads/conda-NAME.
fetch_conda() {
  [ ! -f "$root/downloads/conda-$1/complete" ] || return 0
  command -v micromamba >/dev/null ||
    { echo "This needs micromamba, to get $1 $2 from conda-forge." >&2 && return 1; }
  echo "Downloading $1 $2 from conda-forge to downloads/" >&2
  rm -rf "$root/downloads/conda-$1"
  quietly micromamba create -y --override-channels -c conda-forge -p "$root/downloads/conda-$1" \
    "$1=$2" </dev/null && touch "$root/downloads/conda-$1/complete"
}

# fetch_npm NAME VERSION: unpacks an npm package as downloads/NAME.
fetch_npm() {
  [ ! -d "$root/downloads/$1" ] || return 0
  echo "Downloading the npm package $1 $2 to downloads/" >&2
  mkdir -p "$root/downloads/$1.part"
  (cd "$root/downloads/$1.part" && quietly npm pack "$1@$2" &&
    tar -xzf ./*.tgz --strip-components=1) && mv "$root/downloads/$1.part" "$root/downloads/$1"
}

# private_apt TYPE ARGUMENT...: runs apt-get with package lists of its own, in the current directory, so
# that the system's stay as they are. TYPE begins each line of its sources.list, such as `deb-src`.
private_apt() {
  mkdir -p lists/partial none
  apt-get indextargets --no-release-info --format "$1 \$(REPO_URI) \$(RELEASE) main" |
    grep -E '/(debian|ubuntu)[a-z-]*/? ' | sort -u >sources.list
  shift
  for command in update "$*"; do
    # shellcheck disable=SC2086 # a list of words
    quietly apt-get -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts="$PWD/none" \
      -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD/none" -o APT::Architectures::=arm64 $command || return
  done
}

# fetch_debian sqlite-source|musl-arm64: unpacks SQLite's source package, or musl for arm64, under
# downloads/. apt cannot install either on this machine.
fetch_debian() (
  [ ! -d "$root/downloads/$1" ] || exit 0
  echo "Downloading $1 from Debian to downloads/" >&2
  mkdir -p "$root/downloads/$1.part/tree" && cd "$root/downloads/$1.part" || exit
  if [ "$1" = sqlite-source ]; then
    private_apt deb-src source --download-only sqlite3 &&
      tar -xf sqlite3_*.orig.tar.* -C tree --strip-components=1
  else
    private_apt 'deb [arch=arm64]' download musl:arm64 musl-dev:arm64 &&
      dpkg-deb -x musl_*.deb tree && dpkg-deb -x musl-dev_*.deb tree &&
      cp --remove-destination tree/lib/aarch64-linux-musl/libc.so tree/usr/lib/aarch64-linux-musl
  fi && mv tree "../$1" && rm -rf "$PWD"
)

# compiler_for PLATFORM: prints the command that compiles for a platform that the packages serve.
compiler_for() {
  case $1 in
  linux-x64) echo x86_64-linux-gnu-gcc ;;
  linux-arm64) echo aarch64-linux-gnu-gcc ;;
  linux-x64-musl) echo musl-gcc ;;
  linux-arm64-musl)
    musl=$root/downloads/musl-arm64
    sed "s|/usr/|$musl/usr/|g" "$musl/usr/lib/aarch64-linux-musl/musl-gcc.specs" >"$musl/specs"
    echo "aarch64-linux-gnu-gcc -specs=$musl/specs -mno-outline-atomics"
    ;;
  win32-x64) echo x86_64-w64-mingw32-gcc -static-libgcc ;;
  # Zig brings macOS's headers and a linker. Each number is the oldest macOS that the library runs on.
  darwin-x64) echo "${ZIG:-$root/downloads/conda-zig/bin/zig} cc -target x86_64-macos.10.15 -s" ;;
  darwin-arm64) echo "${ZIG:-$root/downloads/conda-zig/bin/zig} cc -target aarch64-macos.11.0 -s" ;;
  esac
}

# Installs the compilers that compiler_for names.
need_cross_compilers() {
  need musl-tools gcc-mingw-w64-x86-64-win32 gcc-aarch64-linux-gnu libc6-dev-arm64-cross
  fetch_debian musl-arm64
  [ -n "${ZIG:-}" ] || fetch_conda zig 0.15
}

# build_better_sqlite3: compiles Node's driver in build/better-sqlite3, once for all checks. It uses
# the headers of the Node that will run it, so no binary is downloaded.
build_better_sqlite3() (
  mkdir -p "$root/build/better-sqlite3" && cd "$root/build/better-sqlite3" || exit
  exec 9>.lock && flock 9
  [ ! -f complete ] || exit 0
  tar -xzf "$root"/downloads/better-sqlite3/*.tgz --strip-components=1
  npm pkg delete devDependencies
  node_prefix=$(node -p 'path.resolve(process.execPath, "../..")')
  quietly env npm_config_nodedir="$node_prefix" npm_config_build_from_source=true CFLAGS=-O0 CXXFLAGS=-O0 \
    npm install --no-audit --no-fund && touch complete
)
