/* What the parts of the oracle for queries share. tokens.c cuts a query into words and phrases, and
 * query.c looks for those in a text. */
#ifndef TESTS_KIT_QUERY_H
#define TESTS_KIT_QUERY_H

#include "kit.h"

/* The places are bytes of the query. */
typedef struct {
  size_t start, end;             /* without quotes, minus sign or the signs around it */
  size_t typed_start, typed_end; /* with its quotes and minus sign */
  bool is_excluded;
  bool is_phrase;
  bool is_closed; /* a phrase that has its closing quote */
  bool is_or;     /* the word OR, which is no term */
} token;

/* Whether there is a character at `at`, and it is one of these. */
bool is_among(const string *text, size_t at, const char *choices);
bool is_quote(const string *text, size_t at);
/* `tokens` has room for one for each byte. Returns their number. */
size_t read_tokens(const string *typed, token *tokens);

#endif
