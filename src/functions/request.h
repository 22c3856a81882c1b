/* What all scalar searches share: the text, the pattern and the options, read and cached. */
#ifndef KMP_FUNCTIONS_REQUEST_H
#define KMP_FUNCTIONS_REQUEST_H

#include "host/errors.h"
#include "search/stream.h"

enum { KMP_TEXT_ARGUMENT, KMP_PATTERN_ARGUMENT };

/* A text this long repays compiling a pattern, even for one use. */
enum { KMP_LONG_TEXT = 1 << 14 };

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_call call;
  sqlite3_context *context;
  kmp_search search;
  unsigned options;
  int operands;           /* how many arguments come before the options */
  kmp_compiled *compiled; /* a reference, or NULL */
  bool wants_auxdata;
  kmp_pattern quick; /* the pattern, if it was not worth compiling */
} kmp_request;

/* False if there is nothing to search: the result is NULL, or an error. Close it either way. */
KMP_PRIVATE bool kmp_open_request(kmp_request *self, sqlite3_context *context, int argc,
                                  sqlite3_value **argv);
KMP_PRIVATE void kmp_close_request(kmp_request *self);

#endif
