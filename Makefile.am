ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/src
AM_CFLAGS = $(KMP_CFLAGS)
MODULE_LDFLAGS = -module -avoid-version -shared -no-undefined -shrext $(KMP_SUFFIX)

lib_LTLIBRARIES = kmp.la
include_HEADERS = src/kmp.h
kmp_la_LDFLAGS = $(MODULE_LDFLAGS) $(KMP_LDFLAGS)
kmp_la_SOURCES = \
  src/base/buffer.c src/base/buffer.h src/base/compiler.h src/base/job.h src/base/table.c \
  src/base/table.h src/text/fold.c src/text/fold.h src/text/unicode.c src/text/unicode.h \
  src/text/unicode_tables.h src/text/utf8.h src/text/word.c src/text/word.h src/simd/avx2.c \
  src/simd/avx512.c src/simd/kernel.c src/simd/kernel.h src/simd/loops.h src/simd/neon.c src/simd/pairs.h \
  src/simd/portable.c src/simd/scalar.h src/simd/sse2.c src/search/automaton.c \
  src/search/automaton.h src/search/borders.c src/search/borders.h src/search/censor.c \
  src/search/censor.h src/search/dictionary.c src/search/dictionary.h src/search/endfilter.c \
  src/search/endfilter.h src/search/find.c src/search/find.h src/search/folded.c \
  src/search/keywords.c src/search/list.c src/search/list.h src/search/literal.c \
  src/search/needle.c src/search/needle.h src/search/pattern.c src/search/pattern.h \
  src/search/producers.h src/search/rewrite.c src/search/rewrite.h src/search/scan.c src/search/scan.h src/search/spellings.c \
  src/search/spellings.h src/search/stream.c src/search/stream.h src/search/structure.c \
  src/search/structure.h src/search/trie.c src/search/trie.h src/search/units.c \
  src/search/units.h src/ext/cache.c src/ext/cache.h src/ext/call.c src/ext/call.h \
  src/ext/compiled.c src/ext/compiled.h src/ext/connection.c src/ext/connection.h src/ext/direct.h \
  src/ext/functions.h src/ext/host.c src/ext/json.c src/ext/json.h src/ext/lookup.c \
  src/ext/lookup.h src/ext/options.c src/ext/options.h src/ext/request.c src/ext/request.h \
  src/ext/rows.c src/ext/rows.h src/ext/set.c src/ext/set.h src/ext/sql_info.c \
  src/ext/sql_matches.c src/ext/sql_rewrite.c src/ext/sql_search.c src/ext/sql_structure.c \
  src/ext/sqlite.h src/ext/values.c src/ext/values.h src/kmp.c

dist_doc_DATA = LICENSE LICENSE.unicode
EXTRA_DIST = .clang-format .clang-tidy README.md docs packaging scripts sql
CLEANFILES = kmp$(KMP_SUFFIX) amalgamation/kmp.[ch] bench/*.log bench/*.so bench/results.md \
  bench/speed.svg sqlite-kmp*.deb sqlite-kmp*.tgz sqlite_kmp*.whl

# These two directories go in by their sources alone, since a build in the tree leaves files there.
dist-hook:
	(cd $(srcdir) && tar -cf - tests/*.t* tests/fuzz tests/heavy bench/*.tcl bench/peers bench/run) | \
	  (cd $(distdir) && tar -xf -)

# So that `.load ./kmp` works in the build tree.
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
kit_la_SOURCES = \
  tests/kit/compare.c tests/kit/generate.c tests/kit/kit.c tests/kit/kit.h tests/kit/naive.c \
  tests/kit/options.c tests/kit/probes.c tests/kit/unicode.c

check_PROGRAMS = tests/driver/driver
tests_driver_driver_SOURCES = \
  tests/driver/allocator.c tests/driver/driver.c tests/driver/driver.h tests/driver/faults.c \
  tests/driver/threads.c
tests_driver_driver_LDADD = -lsqlite3 $(DL_LIBS) -lpthread

# `make check ONLY='find lists'` runs those files.
check-local: $(check_LTLIBRARIES) $(check_PROGRAMS)
	@test -z "$(MISSING_FOR_TESTS)" || \
	  { echo "Install the packages$(MISSING_FOR_TESTS), and configure again."; exit 1; }
	UNICODE_DATA='$(UNICODE_DATA)' $(TCLSH) $(srcdir)/tests/all.tcl $(ONLY)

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
	$(srcdir)/packaging/debian/build

npm: all
	$(srcdir)/packaging/node/build kmp$(KMP_SUFFIX)

PYTHON = python3
wheel:
	$(PYTHON) -m pip wheel --no-build-isolation --no-deps $(abs_srcdir)/packaging/python

.PHONY: amalgamation bench coverage deb fuzz npm wheel
