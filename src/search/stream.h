/* The matches of a pattern in a text, in order of start and then longest first, found lazily.
 *
 * Every function consumes this one stream; a string, a folded string and a list each produce it.
 *
 *   kmp_stream stream;
 *   kmp_open_stream(&stream, &search, KMP_DISJOINT, 0, search.text.data.size);
 *   for (kmp_match match; kmp_next_match(&stream, &match);)
 *     ...
 *   kmp_close_stream(&stream);
 */
#ifndef KMP_SEARCH_STREAM_H
#define KMP_SEARCH_STREAM_H

#include "keywords/hits.h"
#include "search/pattern.h"
#include "text/units.h"
#include "text/word.h"

typedef struct {
  kmp_job *job;
  kmp_pattern *pattern;
  kmp_text text;
  unsigned options;
} kmp_search;

typedef enum {
  KMP_DISJOINT,   /* the leftmost, the longest there, then on from its end */
  KMP_EACH_START, /* the longest at each start */
  KMP_EVERY_MATCH
} kmp_sweep;

typedef struct {
  size_t start, end; /* byte offsets in the original text */
  uint32_t keyword;  /* for a list */
} kmp_match;

/* Where a match of a folded string would begin: a cluster, and the folded size from it on. */
typedef struct {
  size_t start, lag;
  size_t end, size; /* of that cluster; `end` is 0 until it has been read */
} kmp_trail;

/* It points into itself, so it cannot be copied. */
typedef struct kmp_stream {
  const kmp_search *search; /* borrowed */
  bool (*produce)(struct kmp_stream *, kmp_match *);
  kmp_sweep sweep;
  /* No match starts before it. A consumer may raise it, but not to inside a string's last match. */
  size_t floor;
  size_t limit; /* nor at or after this */

  size_t position; /* how far the matcher has read */
  size_t matched;  /* how much of the string ends there */
  size_t filtered; /* how far the filter has got */
  kmp_block candidates;

  bool is_filtered;
  kmp_word_memo words;
  struct kmp_exception *exceptions; /* NULL until there is a match to test */

  /* For a folded string. Another stream may build the sieve while this one is open without it. */
  bool has_sieve;
  kmp_trail trail;
  kmp_buffer cluster;
  uint8_t cluster_room[2 * KMP_BLOCK];

  /* For a list, and a folded string without the sieve. Matches may begin in the first `starts`
   * bytes of the window, of which the filter for a string has seen `sifted`. */
  size_t window_size, starts, sifted;
  kmp_hits hits;
  kmp_window window;
} kmp_stream;

/* Yields the matches that start from `from` up to `limit`, wherever they end. */
KMP_PRIVATE void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep,
                                 size_t from, size_t limit);
KMP_PRIVATE void kmp_close_stream(kmp_stream *stream);
/* About how many bytes the stream has read since it was opened at `from`. */
KMP_PRIVATE size_t kmp_bytes_read(const kmp_stream *stream, size_t from);

/* Runs a string's vector filter on to its next block of candidates. */
KMP_PRIVATE bool kmp_refill_candidates(kmp_stream *stream, size_t from);

/* Takes the first start from `from` on that passes the filter. */
KMP_INLINE bool kmp_next_candidate(kmp_stream *stream, size_t from, size_t *start) {
  kmp_block *block = &stream->candidates;
  if (from > block->base) {
    size_t passed = from - block->base;
    block->bits = passed < KMP_BLOCK ? block->bits & ~kmp_low_bits(passed) : 0;
  }
  if (!block->bits && !kmp_refill_candidates(stream, from))
    return false;
  *start = block->base + kmp_lowest_bit(block->bits);
  block->bits &= block->bits - 1;
  return true;
}

/* Most strings are short enough for the filter to confirm. Their matches can be so frequent that
 * a call for each would show, so they have no producer but this. */
KMP_INLINE bool kmp_produce(kmp_stream *stream, kmp_match *match) {
  if (stream->produce)
    return stream->produce(stream, match);
  if (!kmp_next_candidate(stream, stream->floor, &match->start))
    return false;
  match->end = match->start + stream->search->pattern->longest;
  return true;
}

/* Whether matches must pass the tests for words, whole characters or exceptions. */
KMP_INLINE bool kmp_is_filtered(const kmp_search *search) {
  return search->options & KMP_WORD_TESTS || search->pattern->allowed ||
         search->pattern->is_caseless;
}

KMP_PRIVATE bool kmp_next_filtered(kmp_stream *stream, kmp_match *match);

/* False at the end, or if the job has failed. */
/* NOLINTNEXTLINE(misc-no-recursion): through exceptions, which nest only so deep */
KMP_INLINE bool kmp_next_match(kmp_stream *stream, kmp_match *match) {
  if (!(stream->is_filtered ? kmp_next_filtered(stream, match) : kmp_produce(stream, match)))
    return false;
  if (stream->sweep != KMP_EVERY_MATCH)
    stream->floor = stream->sweep == KMP_DISJOINT ? match->end : match->start + 1;
  return true;
}

/* For a list and a text shorter than a block: whether the filter alone shows that nothing matches.
 * That is quicker than to open a stream. */
KMP_PRIVATE bool kmp_lacks_keywords(const kmp_search *search);

KMP_INLINE bool kmp_has_no_candidate(const kmp_search *search) {
  /* A longer list marks so many rows that the work would mostly be done twice. */
  enum { MOST_KEYWORDS = 256 };
  const kmp_dictionary *dictionary = search->pattern->dictionary;
  return dictionary && dictionary->count <= MOST_KEYWORDS && search->text.data.size < KMP_BLOCK &&
         kmp_lacks_keywords(search);
}

#endif
