ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/src
AM_CFLAGS = $(KMP_CFLAGS)
MODULE_LDFLAGS = -module -avoid-version -shared -no-undefined -shrext $(KMP_SUFFIX)

lib_LTLIBRARIES = kmp.la
include_HEADERS = src/kmp.h
kmp_la_LDFLAGS = $(MODULE_LDFLAGS) $(KMP_LDFLAGS)
kmp_la_SOURCES = src/kmp.c
# Each folder lists its own files. The lowest layer comes first.
include src/base/sources.am
include src/simd/sources.am
include src/text/sources.am
include src/string/sources.am
include src/keywords/sources.am
include src/fuzzy/sources.am
include src/disguise/sources.am
include src/search/sources.am
include src/stages/sources.am
include src/query/sources.am
include src/results/sources.am
include src/host/sources.am
include src/cache/sources.am
include src/index/sources.am
include src/functions/sources.am

dist_doc_DATA = LICENSE LICENSE.unicode
EXTRA_DIST = .clang-format .clang-tidy README.md docs package.json packaging scripts sql
CLEANFILES = kmp$(KMP_SUFFIX) amalgamation/kmp.[ch] bench/*.log bench/*.so bench/results.md \
  bench/speed.svg sqlite-kmp*.deb sqlite-kmp*.tgz sqlite_kmp*.whl

# Only the sources in tests/ and bench/ go into the tarball, since a build in the tree leaves files there.
dist-hook:
	(cd $(srcdir) && tar -cf - tests/*.tcl tests/*/*.t* tests/index/*.db tests/promises/[0-9]* tests/frameworks \
	  tests/fuzz tests/heavy/guide.* tests/wasm bench/*.tcl bench/*.js bench/peers bench/run) | \
	  (cd $(distdir) && tar -xf -)

# The library is copied out of .libs, so that `.load ./kmp` works in the build tree.
all-local: kmp$(KMP_SUFFIX)
kmp$(KMP_SUFFIX): kmp.la
	$(AM_V_GEN)rm -f $@ && cp .libs/$@ $@

# A bare `.load kmp` asks the dynamic loader for kmp.so. ldconfig passes over a file of that name,
# but lists it under its SONAME when a link whose name begins with "lib" leads to it.
if USES_LDCONFIG
REFRESH_LOADER = test -n "$(DESTDIR)" || test "$$(id -u)" != 0 || $(LDCONFIG) || :

install-exec-hook:
	cd "$(DESTDIR)$(libdir)" && rm -f libsqlite-kmp.so && $(LN_S) kmp.so libsqlite-kmp.so
	$(REFRESH_LOADER)

uninstall-hook:
	rm -f "$(DESTDIR)$(libdir)/libsqlite-kmp.so"
	-rmdir "$(DESTDIR)$(docdir)"
	$(REFRESH_LOADER)
endif

# The test kit is built on demand and never installed; -rpath only makes libtool link it as a module.
check_LTLIBRARIES = kit.la
kit_la_LDFLAGS = $(MODULE_LDFLAGS) -rpath $(libdir)
include tests/kit/sources.am

check_PROGRAMS = tests/driver/driver
include tests/driver/sources.am
tests_driver_driver_LDADD = -lsqlite3 $(DL_LIBS) -lpthread

# `make check ONLY='find lists'` runs those files.
check-local: $(check_LTLIBRARIES) $(check_PROGRAMS)
	@test -z "$(MISSING_FOR_TESTS)" || \
	  { echo "Install the packages$(MISSING_FOR_TESTS), and configure again."; exit 1; }
	UNICODE_DATA='$(UNICODE_DATA)' ISO_CODES='$(ISO_CODES)' $(TCLSH) $(srcdir)/tests/all.tcl $(ONLY)

bench: all kit.la
	CC='$(CC)' TCLSH='$(TCLSH)' $(srcdir)/bench/run '$(CASES)'

FUZZ_SECONDS = 600
fuzz:
	FUZZ_SECONDS='$(FUZZ_SECONDS)' $(srcdir)/scripts/checks/fuzz

coverage:
	$(srcdir)/scripts/checks/coverage

amalgamation:
	$(srcdir)/scripts/amalgamate amalgamation

deb: all
	MAINTAINER='$(MAINTAINER)' $(srcdir)/packaging/debian/build

libraries:
	$(srcdir)/packaging/library libraries all

npm: libraries
	$(srcdir)/packaging/node/build libraries

# `wheel` is for this platform alone, and needs no cross compiler.
PYTHON = python3
wheel:
	$(PYTHON) $(srcdir)/packaging/python/backend.py

wheels: libraries
	$(PYTHON) $(srcdir)/packaging/python/backend.py libraries

wasm:
	$(srcdir)/packaging/wasm/build wasm

# Gathers every package in release/.
release: dist amalgamation deb npm wheels wasm
	rm -rf release && mkdir release
	mv $(distdir).tar.gz sqlite-kmp*.deb sqlite-kmp*.tgz sqlite_kmp*.whl release
	for part in amalgamation wasm; do tar -czf release/$(distdir)-$$part.tar.gz $$part || exit; done
	tar -czf release/$(distdir)-libraries.tar.gz libraries/*
	cd release && sha256sum * >SHA256SUMS

clean-local:
	rm -rf libraries release wasm wasm-build

.PHONY: amalgamation bench coverage deb fuzz libraries npm release wasm wheel wheels
