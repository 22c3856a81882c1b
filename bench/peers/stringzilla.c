/* StringZilla as SQL functions: its best kernel for the compiling CPU, and its AVX2 one. */
#include "peer.h"

#include <stdlib.h>
#include <stringzilla/find.h>
#include <stringzilla/utf8_uncased.h>

SQLITE_EXTENSION_INIT1

DEFINE_SEARCHES(stringzilla, sz_find(text.bytes, text.size, pattern.bytes, pattern.size))

typedef sz_cptr_t uncased_search(sz_cptr_t, sz_size_t, sz_cptr_t, sz_size_t,
                                 sz_utf8_uncased_needle_metadata_t *, sz_size_t *);

/* What StringZilla learns of a constant pattern is kept from row to row. */
static inline void search_uncased(sqlite3_context *context, sqlite3_value **argv,
                                  uncased_search *search, bool counts) {
  sz_utf8_uncased_needle_metadata_t *kept = sqlite3_get_auxdata(context, 1);
  sz_utf8_uncased_needle_metadata_t *metadata = kept ? kept : calloc(1, sizeof *metadata);
  span text = read_span(argv[0]);
  span pattern = read_span(argv[1]);
  int count = 0;
  sz_size_t size = 0;
  for (const char *match;
       (counts || !count) &&
       (match = search(text.bytes, text.size, pattern.bytes, pattern.size, metadata, &size));
       count++) {
    text.size -= (size_t)(match - text.bytes) + size;
    text.bytes = match + size;
  }
  sqlite3_result_int(context, count);
  if (!kept)
    sqlite3_set_auxdata(context, 1, metadata, free);
}

#define DEFINE_UNCASED(name, search)                                                               \
  static void name##_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {   \
    search_uncased(context, argv, search, false);                                                  \
  }                                                                                                \
  static void name##_count(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {      \
    search_uncased(context, argv, search, true);                                                   \
  }

DEFINE_UNCASED(stringzilla_nocase, sz_utf8_uncased_search)

#if SZ_USE_HASWELL
DEFINE_UNCASED(stringzilla_avx2_nocase, sz_utf8_uncased_search_haswell)
DEFINE_SEARCHES(stringzilla_avx2,
                sz_find_haswell(text.bytes, text.size, pattern.bytes, pattern.size))
#endif

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
#if SZ_USE_HASWELL
  if (ADD_SEARCHES(db, stringzilla_avx2) || ADD_SEARCHES(db, stringzilla_avx2_nocase))
    return SQLITE_ERROR;
#endif
  return ADD_SEARCHES(db, stringzilla) || ADD_SEARCHES(db, stringzilla_nocase);
}
