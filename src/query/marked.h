/* A *marked text* is a query that kmp has written itself: the value of kmp_terms, or that of
 * kmp_add_synonyms. It begins with KMP_MARK, which nobody types, and goes on with records. A record
 * is a letter for its kind, two numbers, and a text with its size in bytes:
 *
 *   q0,0,8:mt alder  this was typed
 *   s0,2,5:mount     "mount" is a synonym for bytes 0 up to 2 of what was typed
 *
 * The size keeps the text of a record from being read as anything else. A text that begins with the
 * mark but does not go on in this way is read as if it had been typed. */
#ifndef KMP_QUERY_MARKED_H
#define KMP_QUERY_MARKED_H

#include "query/terms.h"

#define KMP_MARK "\xEF\xB7\x90kmp " /* it begins with U+FDD0, a noncharacter */

/* A text has at most so many synonyms. Each has at most so many bytes, and so has what it stands
 * for. Any others are ignored. */
enum { KMP_MOST_SYNONYMS = 256, KMP_LONGEST_SYNONYM = 256 };

typedef enum {
  KMP_TYPED_TEXT = 'q',
  KMP_SYNONYM = 's',
  KMP_REPLACEMENT = 'r', /* a synonym that takes the place of what was typed */
  KMP_ONE_TERM = 't',    /* its first number has the flags of the term */
  KMP_COLUMN = 'c' /* the next term's column: its number in the index that wrote it, and its name */
} kmp_record_kind;

typedef struct {
  uint8_t kind;
  size_t first, second;
  kmp_bytes text;
} kmp_record;

/* Whether a synonym is one for these bytes of what was typed. */
KMP_INLINE bool kmp_covers(const kmp_record *synonym, size_t start, size_t size) {
  return synonym->first <= start && start + size <= synonym->second;
}

/* What a text holds, whether or not it is marked. */
typedef struct {
  bool is_marked;
  kmp_bytes typed;
  size_t synonyms; /* how many, up to KMP_MOST_SYNONYMS */
} kmp_outline;

KMP_PRIVATE kmp_outline kmp_outline_of(kmp_job *job, kmp_bytes text);

/* Adds the terms of a marked text, and gives the builder its synonyms and what was typed. */
KMP_PRIVATE void kmp_add_marked(kmp_query_builder *builder, kmp_bytes marked);

KMP_INLINE bool kmp_is_marked(kmp_job *job, kmp_bytes text) {
  return kmp_outline_of(job, text).is_marked;
}

/* These write a marked text: first its mark, and then each record or term. `columns` may be NULL if
 * the term has no column. */
KMP_PRIVATE void kmp_write_mark(kmp_job *job, kmp_buffer *out);
KMP_PRIVATE void kmp_write_record(kmp_job *job, kmp_buffer *out, kmp_record record);
KMP_PRIVATE void kmp_write_term(kmp_job *job, kmp_buffer *out, const kmp_query *query, size_t term,
                                const kmp_column_names *columns);

#endif
