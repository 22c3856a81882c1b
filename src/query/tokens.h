/* Cuts what was typed into a search box into tokens. docs/reference.md has the rules. */
#ifndef KMP_QUERY_TOKENS_H
#define KMP_QUERY_TOKENS_H

#include "base/job.h"

/* The columns of an index. */
typedef struct {
  char *const *names;
  size_t count;
} kmp_column_names;

/* The number, from 1, of the column that has this name in any letter case, or else 0. */
KMP_PRIVATE uint16_t kmp_column_named(const kmp_column_names *columns, kmp_bytes name);

/* A piece of what was typed: a term, or an OR. */
typedef struct {
  kmp_bytes text;        /* without its quotes, its minus and the signs around it */
  kmp_bytes signed_text; /* an exclusion with its minus and its quotes; empty for other tokens */
  uint16_t column;       /* the one whose name stood before it, from 1, or else 0 */
  bool is_or, is_and, is_phrase, is_closed;
  bool is_punctuation; /* it has no quotes, and nothing but punctuation */
} kmp_token;

typedef struct {
  kmp_job *job;
  kmp_bytes typed;
  const kmp_column_names *columns; /* NULL unless their names may stand before terms */
  size_t at;
  size_t last_single_quote; /* the offset of the last one that ends a word, or 0 */
  bool is_in_single_quotes;
} kmp_token_reader;

KMP_PRIVATE kmp_token_reader kmp_start_tokens(kmp_job *job, kmp_bytes typed);
/* It is false at the end of what was typed, or if the job has failed. */
KMP_PRIVATE bool kmp_read_token(kmp_token_reader *reader, kmp_token *token);

/* Whether the character opens and closes phrases. */
KMP_PRIVATE bool kmp_is_quote(uint32_t code);

#endif
