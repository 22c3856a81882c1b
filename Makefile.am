ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/src
AM_CFLAGS = $(KMP_CFLAGS)
MODULE_LDFLAGS = -module -avoid-version -shared -no-undefined -shrext $(KMP_SUFFIX)

lib_LTLIBRARIES = kmp.la
include_HEADERS = src/kmp.h
kmp_la_LDFLAGS = $(MODULE_LDFLAGS) $(KMP_LDFLAGS)
kmp_la_SOURCES = \
  src/base/array.c \
  src/base/array.h \
  src/base/buffer.c \
  src/base/buffer.h \
  src/base/compiler.h \
  src/base/job.c \
  src/base/job.h \
  src/base/lock.h \
  src/base/options.h
kmp_la_SOURCES += \
  src/simd/avx2.c \
  src/simd/avx512.c \
  src/simd/folding.h \
  src/simd/kernel.c \
  src/simd/kernel.h \
  src/simd/loops.h \
  src/simd/neon.c \
  src/simd/pairs.h \
  src/simd/portable.c \
  src/simd/scalar.h \
  src/simd/simd128.c \
  src/simd/sse2.c
kmp_la_SOURCES += \
  src/text/cluster.c \
  src/text/cluster.h \
  src/text/file.c \
  src/text/file.h \
  src/text/fold.c \
  src/text/fold.h \
  src/text/unicode.c \
  src/text/unicode.h \
  src/text/unicode_tables.h \
  src/text/units.c \
  src/text/units.h \
  src/text/utf8.h \
  src/text/window.c \
  src/text/window.h \
  src/text/word.c \
  src/text/word.h
kmp_la_SOURCES += \
  src/string/anchor.c \
  src/string/anchor.h \
  src/string/borders.c \
  src/string/borders.h \
  src/string/literal.c \
  src/string/literal.h \
  src/string/spellings.c \
  src/string/spellings.h \
  src/string/structure.c \
  src/string/structure.h
kmp_la_SOURCES += \
  src/keywords/automaton.c \
  src/keywords/automaton.h \
  src/keywords/decimal.c \
  src/keywords/decimal.h \
  src/keywords/dictionary.c \
  src/keywords/dictionary.h \
  src/keywords/endfilter.c \
  src/keywords/endfilter.h \
  src/keywords/hits.c \
  src/keywords/hits.h \
  src/keywords/json.c \
  src/keywords/json.h \
  src/keywords/list.c \
  src/keywords/list.h \
  src/keywords/trie.c \
  src/keywords/trie.h
kmp_la_SOURCES += \
  src/search/filters.c \
  src/search/from_folded.c \
  src/search/from_list.c \
  src/search/from_literal.c \
  src/search/pattern.c \
  src/search/pattern.h \
  src/search/producers.h \
  src/search/stream.c \
  src/search/stream.h
kmp_la_SOURCES += \
  src/results/censor.c \
  src/results/censor.h \
  src/results/find.c \
  src/results/find.h \
  src/results/rewrite.c \
  src/results/rewrite.h \
  src/results/snippet.c \
  src/results/snippet.h \
  src/results/writer.c \
  src/results/writer.h
kmp_la_SOURCES += \
  src/host/connection.h \
  src/host/errors.c \
  src/host/errors.h \
  src/host/host.c \
  src/host/host.h \
  src/host/options.c \
  src/host/options.h \
  src/host/rows.c \
  src/host/rows.h \
  src/host/sqlite.h \
  src/host/values.c \
  src/host/values.h
kmp_la_SOURCES += \
  src/cache/cache.c \
  src/cache/cache.h \
  src/cache/recent.c \
  src/cache/recent.h \
  src/cache/set.c \
  src/cache/set.h
kmp_la_SOURCES += \
  src/index/arguments.c \
  src/index/arguments.h \
  src/index/cursor.c \
  src/index/cursor.h \
  src/index/grams.c \
  src/index/grams.h \
  src/index/index.h \
  src/index/keys.c \
  src/index/keys.h \
  src/index/module.c \
  src/index/schema.c \
  src/index/schema.h \
  src/index/search.c \
  src/index/search.h \
  src/index/segment.c \
  src/index/segment.h \
  src/index/sql.c \
  src/index/sql.h \
  src/index/table.c \
  src/index/table.h \
  src/index/update.c \
  src/index/update.h
kmp_la_SOURCES += \
  src/functions/find.c \
  src/functions/functions.h \
  src/functions/index.c \
  src/functions/info.c \
  src/functions/install.c \
  src/functions/install.h \
  src/functions/lines.c \
  src/functions/lists.c \
  src/functions/matches.c \
  src/functions/request.c \
  src/functions/request.h \
  src/functions/rewrite.c \
  src/functions/structure.c
kmp_la_SOURCES += \
  src/kmp.c

dist_doc_DATA = LICENSE LICENSE.unicode
EXTRA_DIST = .clang-format .clang-tidy README.md docs package.json packaging scripts sql
CLEANFILES = kmp$(KMP_SUFFIX) amalgamation/kmp.[ch] bench/*.log bench/*.so bench/results.md \
  bench/speed.svg sqlite-kmp*.deb sqlite-kmp*.tgz sqlite_kmp*.whl

# These two directories go in by their sources alone, since a build in the tree leaves files there.
dist-hook:
	(cd $(srcdir) && tar -cf - tests/*.tcl tests/wasm tests/*/*.t* tests/index/*.db tests/promises/[0-9]* tests/fuzz bench/*.tcl bench/*.js bench/peers bench/run) | \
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
  tests/kit/compare.c \
  tests/kit/folding.c \
  tests/kit/generate.c \
  tests/kit/json.c \
  tests/kit/kit.c \
  tests/kit/kit.h \
  tests/kit/lines.c \
  tests/kit/naive.c \
  tests/kit/options.c \
  tests/kit/probes.c \
  tests/kit/query.c \
  tests/kit/segments.c \
  tests/kit/snippet.c \
  tests/kit/unicode.c

check_PROGRAMS = tests/driver/driver
tests_driver_driver_SOURCES = \
  tests/driver/allocator.c \
  tests/driver/disk.c \
  tests/driver/driver.c \
  tests/driver/driver.h \
  tests/driver/faults.c \
  tests/driver/loading.c \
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

# Automake has dist-all for its own archives.
release: dist amalgamation deb npm wheels wasm
	rm -rf release && mkdir release
	mv $(distdir).tar.gz sqlite-kmp*.deb sqlite-kmp*.tgz sqlite_kmp*.whl release
	for part in amalgamation wasm; do tar -czf release/$(distdir)-$$part.tar.gz $$part || exit; done
	tar -czf release/$(distdir)-libraries.tar.gz libraries/*
	cd release && sha256sum * >SHA256SUMS

clean-local:
	rm -rf libraries release wasm wasm-build

.PHONY: amalgamation bench coverage deb fuzz libraries npm release wasm wheel wheels
