AC_PREREQ([2.69])
dnl package.json alone states the version, since npm can take it from nowhere else. Including the
dnl file, rather than running scripts/version, makes Autoconf notice when it changes.
AC_INIT([kmp], m4_bregexp(m4_quote(m4_include([package.json])), ["version": "\([^"]*\)"], [\1]))
AC_CONFIG_SRCDIR([src/kmp.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects no-define -Wall -Wno-extra-portability])
AM_SILENT_RULES([yes])
AC_DEFINE([KMP_VERSION], ["AC_PACKAGE_VERSION"], [The version that kmp_version() returns.])

m4_ifndef([LT_INIT], [m4_fatal([libtool is missing: install the package libtool])])
AC_CHECK_PROGS([kmp_compiler], [gcc cc clang])
AS_IF([test -z "$CC$host_alias$kmp_compiler"],
  [AC_MSG_ERROR([no C compiler found: install the package gcc])])
AC_PROG_CC
AC_PROG_LN_S
LT_INIT([disable-static win32-dll])

KMP_TRY_FLAG([KMP_CFLAGS], [-std=c11])
KMP_TRY_FLAG([KMP_CFLAGS], [-fvisibility=hidden])
m4_foreach_w([kmp_warning],
  [all extra pedantic conversion shadow strict-prototypes missing-prototypes undef vla
   write-strings],
  [KMP_TRY_FLAG([KMP_CFLAGS], [-W]kmp_warning)])
AC_SEARCH_LIBS([dladdr], [dl])
dnl MinGW would otherwise make the DLL need one of its own.
AS_CASE([$host_os], [mingw*], [KMP_LDFLAGS="$KMP_LDFLAGS -Wc,-static-libgcc"])
AC_SUBST([KMP_CFLAGS])
AC_SUBST([KMP_LDFLAGS])

AC_CHECK_HEADER([sqlite3ext.h], [],
  [AC_MSG_ERROR([SQLite's headers are missing: install the package libsqlite3-dev
(sqlite-devel on Fedora, sqlite-dev on Alpine), or pass CPPFLAGS=-I<their directory>])])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#include <sqlite3.h>
  typedef char is_new_enough[SQLITE_VERSION_NUMBER >= 3031000 ? 1 : -1];]])], [],
  [AC_MSG_ERROR([SQLite's headers are older than 3.31.0: install a newer libsqlite3-dev])])

AC_PATH_PROG([LDCONFIG], [ldconfig], [:], [$PATH$PATH_SEPARATOR/sbin$PATH_SEPARATOR/usr/sbin])
AS_CASE([$host_os], [linux*|gnu*], [kmp_uses_ldconfig=yes], [kmp_uses_ldconfig=no])
AM_CONDITIONAL([USES_LDCONFIG], [test $kmp_uses_ldconfig = yes])
dnl SQLite adds this suffix to a bare name.
AS_CASE([$host_os],
  [mingw*|cygwin*|msys*], [KMP_SUFFIX=.dll],
  [darwin*], [KMP_SUFFIX=.dylib],
  [KMP_SUFFIX=.so])
AC_SUBST([KMP_SUFFIX])

dnl The library builds without what only the tests need; `make check` stops and names it.
AC_CHECK_PROGS([TCLSH], [tclsh tclsh8.6], [false])
AC_CHECK_PROG([SQLITE3], [sqlite3], [sqlite3], [false])
AC_ARG_VAR([UNICODE_DATA], [directory of the Unicode Character Database, for the tests])
: "${UNICODE_DATA:=/usr/share/unicode}"
AC_ARG_VAR([ISO_CODES], [prefix under which the package iso-codes is installed, for the tests])
: "${ISO_CODES:=/usr}"
AC_CHECK_LIB([sqlite3], [sqlite3_open], [:], [MISSING_FOR_TESTS=" libsqlite3-dev"])
AC_CHECK_LIB([dl], [dlopen], [AC_SUBST([DL_LIBS], [-ldl])])
AS_IF([test "$TCLSH" = false], [MISSING_FOR_TESTS="$MISSING_FOR_TESTS tcl"])
AS_IF([echo 'exit [[catch {package require sqlite3}]]' | $TCLSH], [],
  [MISSING_FOR_TESTS="$MISSING_FOR_TESTS libsqlite3-tcl"])
AS_IF([test "$SQLITE3" = false], [MISSING_FOR_TESTS="$MISSING_FOR_TESTS sqlite3"])
AS_IF([test -f "$UNICODE_DATA/CaseFolding.txt"], [],
  [MISSING_FOR_TESTS="$MISSING_FOR_TESTS unicode-data"])
AS_IF([test -f "$ISO_CODES/share/iso-codes/json/iso_3166-1.json"], [],
  [MISSING_FOR_TESTS="$MISSING_FOR_TESTS iso-codes"])
AC_SUBST([MISSING_FOR_TESTS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AS_ECHO(["
kmp $VERSION for $host
  compiler:  $CC $CFLAGS
  installs:  kmp$KMP_SUFFIX and kmp.h under $prefix
  tests:     ${MISSING_FOR_TESTS:+first install the packages}${MISSING_FOR_TESTS:-ready}"])
