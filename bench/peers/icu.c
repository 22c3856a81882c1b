/* ICU's collation search as a SQL function. At primary strength it is the nearest to `loose`. */
#include "peer.h"

#include <stdlib.h>
#include <unicode/usearch.h>
#include <unicode/ustring.h>

SQLITE_EXTENSION_INIT1

typedef struct {
  UStringSearch *search;
  UChar pattern[256];
} searcher;

static int32_t convert(span text, UChar *out, size_t capacity) {
  UErrorCode status = U_ZERO_ERROR;
  int32_t size = 0;
  u_strFromUTF8WithSub(out, (int32_t)capacity, &size, text.bytes, (int32_t)text.size, 0xFFFD, NULL,
                       &status);
  if (U_FAILURE(status))
    abort();
  return size;
}

static void free_searcher(void *self) {
  usearch_close(((searcher *)self)->search);
  free(self);
}

static searcher *new_searcher(span pattern) {
  UErrorCode status = U_ZERO_ERROR;
  searcher *self = malloc(sizeof *self);
  if (!self)
    abort();
  int32_t size = convert(pattern, self->pattern, sizeof self->pattern / sizeof(UChar));
  self->search = usearch_open(self->pattern, size, self->pattern, size, "", NULL, &status);
  if (U_FAILURE(status))
    abort();
  ucol_setStrength(usearch_getCollator(self->search), UCOL_PRIMARY);
  usearch_reset(self->search);
  return self;
}

static void icu_contains(sqlite3_context *context, UNUSED int argc, sqlite3_value **argv) {
  static UChar text[1 << 16];
  searcher *kept = sqlite3_get_auxdata(context, 1);
  searcher *self = kept ? kept : new_searcher(read_span(argv[1]));
  UErrorCode status = U_ZERO_ERROR;
  usearch_setText(self->search, text, convert(read_span(argv[0]), text, sizeof text / sizeof *text),
                  &status);
  sqlite3_result_int(context, usearch_first(self->search, &status) != USEARCH_DONE);
  if (!kept)
    sqlite3_set_auxdata(context, 1, self, free_searcher);
}

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
  return add_function(db, "icu_contains", icu_contains);
}
