/* Hyperscan as SQL functions, for one pattern and for a list with a keyword on each line. */
#include "peer.h"

#include <hs/hs.h>
#include <stdlib.h>

SQLITE_EXTENSION_INIT1

typedef struct {
  hs_database_t *database;
  hs_scratch_t *scratch;
} matcher;

static void free_matcher(matcher *self) {
  hs_free_scratch(self->scratch);
  hs_free_database(self->database);
  free(self);
}

static matcher *compile(span source, bool is_list, unsigned flag) {
  const char **keywords = calloc(source.size, sizeof *keywords);
  size_t *sizes = calloc(source.size, sizeof *sizes);
  unsigned *ids = calloc(source.size, sizeof *ids);
  unsigned *flags = calloc(source.size, sizeof *flags);
  matcher *self = calloc(1, sizeof *self);
  if (!keywords || !sizes || !ids || !flags || !self)
    abort();
  unsigned count = 0;
  for (size_t at = 0; at < source.size; at += sizes[count++] + 1) {
    keywords[count] = source.bytes + at;
    sizes[count] = is_list ? strcspn(keywords[count], "\n") : source.size;
    ids[count] = count;
    flags[count] = flag;
  }
  hs_compile_error_t *error = NULL;
  if (hs_compile_lit_multi(keywords, flags, ids, sizes, count, HS_MODE_BLOCK, NULL, &self->database,
                           &error) != HS_SUCCESS ||
      hs_alloc_scratch(self->database, &self->scratch) != HS_SUCCESS)
    abort();
  free(flags);
  free(ids);
  free(sizes);
  free(keywords);
  return self;
}

typedef struct {
  sqlite3_int64 count;
  bool stops;
  size_t size; /* of the pattern, if matches may not overlap */
  unsigned long long resume;
} tally;

static int on_match(UNUSED unsigned id, UNUSED unsigned long long from, unsigned long long to,
                    UNUSED unsigned flags, void *context) {
  tally *found = context;
  if (to >= found->resume) {
    found->count++;
    found->resume = to + found->size;
  }
  return found->stops;
}

static void scan(sqlite3_context *context, sqlite3_value *value, matcher *self, tally found) {
  span text = read_span(value);
  hs_scan(self->database, text.bytes, (unsigned)text.size, 0, self->scratch, on_match, &found);
  sqlite3_result_int64(context, found.count);
}

/* The last pattern or list stays compiled between statements, as it does in kmp's cache. */
static matcher *compiled(sqlite3_context *context, sqlite3_value *value, bool is_list,
                         unsigned flag) {
  static matcher *last;
  static bool last_is_list;
  static unsigned last_flag;
  static sqlite3_value *last_source;
  if (sqlite3_get_auxdata(context, 1))
    return last;
  span source = read_span(value);
  if (!last || is_list != last_is_list || flag != last_flag ||
      read_span(last_source).size != source.size ||
      memcmp(read_span(last_source).bytes, source.bytes, source.size) != 0) {
    if (last)
      free_matcher(last);
    sqlite3_value_free(last_source);
    last_source = sqlite3_value_dup(value);
    last = compile(source, is_list, flag);
    last_is_list = is_list;
    last_flag = flag;
  }
  sqlite3_set_auxdata(context, 1, last, NULL);
  return last;
}

#define DEFINE_SCANS(name, flag)                                                                   \
  static void name##_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {   \
    scan(context, argv[0], compiled(context, argv[1], false, flag), (tally){.stops = true});       \
  }                                                                                                \
  static void name##_count(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {      \
    tally found = {.size = (size_t)sqlite3_value_bytes(argv[1])};                                  \
    scan(context, argv[0], compiled(context, argv[1], false, flag), found);                        \
  }

DEFINE_SCANS(hyperscan, 0)
/* It ignores case in ASCII only, so it does less than kmp. */
DEFINE_SCANS(hyperscan_nocase, HS_FLAG_CASELESS)

/* hyperscan_any(text, list, stops_at_first_match [, caseless]) counts the keywords' occurrences. */
static void hyperscan_any(sqlite3_context *context, int argc, sqlite3_value **argv) {
  matcher *self = compiled(context, argv[1], true, argc > 3 ? HS_FLAG_CASELESS : 0);
  scan(context, argv[0], self, (tally){.stops = sqlite3_value_int(argv[2])});
}

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
  return ADD_SEARCHES(db, hyperscan) || ADD_SEARCHES(db, hyperscan_nocase) ||
         add_function(db, "hyperscan_any", hyperscan_any);
}
