/* A stream is the matches of a pattern in a text, in order of start and then longest first. They
 * are found lazily. All functions read this one kind of stream, and the pattern's plan produces it.
 *
 *   kmp_stream stream;
 *   kmp_open_stream(&stream, &search, KMP_DISJOINT, 0, search.text.data.size);
 *   for (kmp_match match; kmp_next_match(&stream, &match);)
 *     ...
 *   kmp_close_stream(&stream);
 */
#ifndef KMP_SEARCH_STREAM_H
#define KMP_SEARCH_STREAM_H

#include "search/pattern.h"
#include "search/scans.h"
#include "text/word.h"

typedef struct {
  kmp_job *job;
  kmp_pattern *pattern;
  kmp_text text;
  unsigned options;
} kmp_search;

/* Which of the matches that overlap one another a stream yields. */
typedef enum {
  KMP_DISJOINT,   /* the leftmost, the longest there, then on from its end */
  KMP_EACH_START, /* the longest at each start */
  KMP_EVERY_MATCH
} kmp_sweep;

typedef struct {
  size_t start, end; /* byte offsets in the original text */
  uint32_t keyword;  /* its index, if the pattern is a list or a query */
  bool is_partial;   /* a query's term ended inside a syllable, and `end` is that syllable's */
} kmp_match;

/* What a quick look at a text has shown. */
typedef struct {
  size_t start;  /* no match starts before it; KMP_NOWHERE if the text has no match at all */
  bool is_match; /* a match certainly starts there */
} kmp_candidate;

#define KMP_NO_CANDIDATE ((kmp_candidate){KMP_NOWHERE, false})
#define KMP_ANY_CANDIDATE ((kmp_candidate){0, false})

/* It points into itself, so it cannot be copied. */
typedef struct kmp_stream {
  const kmp_search *search; /* must outlast the stream */
  /* The plan with which the stream was opened. Its pattern may get another one meanwhile. */
  const struct kmp_plan *plan;
  kmp_sweep sweep;
  /* No match starts before the floor. A consumer may raise it to just after the start of the last
   * match, or to anywhere from that match's end on. */
  size_t floor;
  size_t limit;   /* no match starts here or later, though one may end later */
  size_t read_to; /* about how far the plan has read the text */

  /* The starts of further matches of `longest` bytes each, which the plan has already confirmed.
   * Matches can be so frequent that a call to the plan for each would be most of the time. */
  kmp_block ready;
  bool tests_edges; /* what the plan produces must still pass kmp_has_good_edges */
  kmp_word_memo words;

  /* If the pattern has an inner one, this is the plan with which that has opened `scan`. */
  const struct kmp_plan *inner_plan;
  struct kmp_allowed_scan *allowed; /* see except.c */
  kmp_scan scan;
} kmp_stream;

/* A plan is one strategy for finding matches. docs/design.md has a table of them all. The stream
 * tests the word edges of what a plan produces, except that the plan of a pattern with an inner one
 * does so itself. */
typedef struct kmp_plan {
  /* Takes a quick look at a text of at most KMP_SLICE bytes. The plan of a pattern that has an
   * inner one leaves this NULL, and that of the inner one is asked. */
  kmp_candidate (*first_candidate)(const kmp_search *search, const kmp_pattern *pattern);
  /* Prepares the stream's scan. It may raise the floor and lower the limit. */
  void (*open)(kmp_stream *stream, kmp_pattern *pattern);
  /* Produces the next match from the floor on. It is false at the end, or if the job has failed. */
  bool (*next)(kmp_stream *stream, kmp_match *match);
  /* Frees what the scan has allocated. A plan that allocates nothing leaves it NULL. */
  void (*close)(kmp_stream *stream);
  /* Only a plan that can count matches without producing each has this. It returns false if it
   * cannot count this sweep. */
  bool (*count)(const kmp_search *search, kmp_sweep sweep, uint64_t *count);
} kmp_plan;

/* The stream yields the matches that start from `from` up to `limit`, wherever they end. */
KMP_PRIVATE void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep,
                                 size_t from, size_t limit);
KMP_PRIVATE void kmp_close_stream(kmp_stream *stream);

/* Whether the search asks more of a match's start or end than its plan tests. */
KMP_INLINE bool kmp_tests_edges(const kmp_search *search) {
  return search->options & KMP_WORD_TESTS || search->pattern->is_caseless;
}

/* Makes those tests. If the start fails, it raises the floor past the shorter matches there. */
KMP_PRIVATE bool kmp_has_good_edges(kmp_stream *stream, const kmp_match *match);

/* Takes the first position from `from` on out of a block. It is false if there is none. */
KMP_INLINE bool kmp_take_position(kmp_block *block, size_t from, size_t *position) {
  if (from > block->base) {
    size_t passed = from - block->base;
    block->bits = passed < KMP_BLOCK ? block->bits & ~kmp_low_bits(passed) : 0;
  }
  if (!block->bits)
    return false;
  *position = block->base + kmp_lowest_bit(block->bits);
  block->bits &= block->bits - 1;
  return true;
}

KMP_INLINE bool kmp_produce(kmp_stream *stream, kmp_match *match) {
  if (!stream->ready.bits || !kmp_take_position(&stream->ready, stream->floor, &match->start))
    return stream->plan->next(stream, match);
  match->end = match->start + stream->search->pattern->longest;
  return true;
}

KMP_PRIVATE bool kmp_produce_with_good_edges(kmp_stream *stream, kmp_match *match);

/* It is false at the end, or if the job has failed. */
KMP_INLINE bool kmp_next_match(kmp_stream *stream, kmp_match *match) {
  if (!(stream->tests_edges ? kmp_produce_with_good_edges(stream, match)
                            : kmp_produce(stream, match)))
    return false;
  KMP_ASSERT(stream->floor <= match->start && match->start < match->end &&
             match->end <= stream->search->text.data.size);
  if (stream->sweep != KMP_EVERY_MATCH)
    stream->floor = stream->sweep == KMP_DISJOINT ? match->end : match->start + 1;
  return true;
}

/* For the plan of a pattern that has an inner one: opens that one's scan. The outer plan then calls
 * `inner_plan` for matches, and tests their edges itself. */
KMP_PRIVATE void kmp_open_inner_scan(kmp_stream *stream, kmp_pattern *pattern);
KMP_PRIVATE void kmp_close_inner_scan(kmp_stream *stream);

#endif
