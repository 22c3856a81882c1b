/* What borders tell about a string: its periods, the table of its prefixes, its A+B+A parts. */
#ifndef KMP_STRING_STRUCTURE_H
#define KMP_STRING_STRUCTURE_H

#include "base/array.h"
#include "text/units.h"

/* The shortest period, in units. With `exact` it must also divide the length. */
KMP_PRIVATE size_t kmp_shortest_period(kmp_job *job, kmp_text text, bool exact);

/* Entry n of each table is about the first n units. All zero is the table of an empty text. */
typedef struct {
  kmp_array longest_border, shortest_border, nextval;
  size_t count;
} kmp_prefix_table;

/* The table must be freed even if this fails. */
KMP_PRIVATE bool kmp_build_prefixes(kmp_job *job, kmp_prefix_table *table, kmp_text text);
KMP_PRIVATE void kmp_free_prefixes(kmp_prefix_table *table);

/* The textbook's next[length], which counts from 1. */
KMP_INLINE uint32_t kmp_textbook_next(const kmp_prefix_table *table, size_t length) {
  return length == 1 ? 0 : *kmp_array_at(&table->longest_border, length - 1) + 1;
}

/* Counting A+B+A parts is quadratic, and at this length it takes some seconds. */
enum { KMP_MAX_ABA_UNITS = 50000 };

/* Counts the substrings A+B+A in which A has at least `shortest_a` units, and B at least one. */
KMP_PRIVATE uint64_t kmp_count_aba_substrings(kmp_job *job, kmp_text text, uint64_t shortest_a);

#endif
