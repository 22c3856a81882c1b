# shellcheck shell=sh
# What the scripts share. Source it with $root set to the top of the source tree.
: "${root:?}"

processors() {
  getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2
}

# need PACKAGE[:COMMAND]...: installs the Debian packages that are missing, saying so first. One
# whose command is already there, from whatever source, is not missing.
need() {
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

need_to_build() {
  need gcc:cc libc6-dev make:make autoconf:autoconf automake:automake libtool libsqlite3-dev \
    sqlite3:sqlite3
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
  output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

# configure_in NAME [ARGUMENT]...: enters build/NAME, and configures it if that is due.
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

# compile_in NAME COMPILER [SQLITE]: enters build/NAME and compiles what the tests run, with the
# flags that COMPILER includes. For a variant, this is several times quicker than configure and make.
compile_in() {
  mkdir -p "$root/build/$1/.libs" "$root/build/$1/tests/driver"
  cd "$root/build/$1" || return
  "$root/scripts/amalgamate" .
  $2 -shared -fPIC -DKMP_LOADABLE -o kmp.so kmp.c
  $2 -shared -fPIC -o .libs/kit.so "$root"/tests/kit/*.c
  $2 -o tests/driver/driver "$root"/tests/driver/*.c "${3:--lsqlite3}" -ldl -lpthread
}

# sanitized COMMAND...: runs a program that will load libraries built with AddressSanitizer.
sanitized() {
  # tclsh leaks at exit. The driver counts kmp's allocations itself.
  ASAN_OPTIONS=detect_leaks=0:quarantine_size_mb=16:malloc_context_size=4 \
    LD_PRELOAD=$(gcc -print-file-name=libasan.so) "$@"
}

# fetch NAME VERSION: unpacks an npm package as downloads/NAME.
fetch() {
  [ ! -d "$root/downloads/$1" ] || return 0
  echo "Downloading the npm package $1 $2 to downloads/" >&2
  mkdir -p "$root/downloads/$1.part"
  (cd "$root/downloads/$1.part" && quietly npm pack "$1@$2" &&
    tar -xzf ./*.tgz --strip-components=1) && mv "$root/downloads/$1.part" "$root/downloads/$1"
}

# fetch_sqlite_source: unpacks Debian's source package of SQLite as downloads/sqlite-source. Its
# package lists are kept apart, so that the system's stay as they are.
fetch_sqlite_source() (
  part=$root/downloads/sqlite-source.part
  [ ! -d "$root/downloads/sqlite-source" ] || exit 0
  echo "Downloading Debian's source package sqlite3 to downloads/" >&2
  mkdir -p "$part/lists/partial" "$part/none" "$part/source"
  cd "$part" || exit
  # shellcheck disable=SC2016 # apt's own variables
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main' |
    sort -u >sources.list
  set -- -o Dir::Etc::SourceList="$part/sources.list" -o Dir::Etc::SourceParts="$part/none" \
    -o Dir::State::Lists="$part/lists" -o Dir::Cache="$part/none"
  quietly apt-get "$@" update || echo "Going on with the package lists at hand." >&2
  quietly apt-get "$@" source --download-only sqlite3 &&
    tar -xf sqlite3_*.orig.tar.* -C source --strip-components=1 &&
    mv source "$root/downloads/sqlite-source" && rm -rf "$part"
)
