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

#include "search/pattern.h"
#include "search/units.h"

typedef struct {
  kmp_job *job;
  kmp_pattern *pattern;
  kmp_text text;
  bool whole_words;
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

/* The longest keyword that begins at an offset of a window. */
typedef struct {
  uint32_t offset, keyword;
} kmp_hit;

/* The stretch of text in which the producer for lists has looked. */
typedef struct {
  size_t start, size;
  kmp_buffer hits; /* the leftmost last */
  kmp_buffer marks, folded;
  kmp_buffer origins; /* uint32_t: where in the text each folded byte's character begins */
  /* Room for ordinary rows, so that they allocate nothing. */
  kmp_hit hit_room[128];
  uint64_t mark_room[72];
  uint32_t origin_room[256];
  uint8_t folded_room[256];
} kmp_window;

/* It points into itself, so it cannot be copied. */
typedef struct kmp_stream {
  kmp_search search;
  bool (*produce)(struct kmp_stream *, kmp_match *);
  kmp_sweep sweep;
  size_t floor; /* no match starts before it; a consumer may raise it */
  size_t limit; /* nor at or after this */

  size_t position; /* how far the matcher has read */
  size_t matched;  /* how much of the string ends there */
  size_t filtered; /* how far the filter has got */
  kmp_block candidates;

  /* For a folded string. Another stream may build the sieve while this one is open without it. */
  bool has_sieve;
  size_t trail, lag; /* an offset, and the folded size from it to `position` */

  kmp_window window;
} kmp_stream;

/* Yields the matches that start from `from` up to `limit`, wherever they end. */
KMP_PRIVATE void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep,
                                 size_t from, size_t limit);
KMP_PRIVATE void kmp_close_stream(kmp_stream *stream);

KMP_PRIVATE bool kmp_next_whole_word(kmp_stream *stream, kmp_match *match);

/* False at the end, or if the job has failed. */
KMP_INLINE bool kmp_next_match(kmp_stream *stream, kmp_match *match) {
  if (!(stream->search.whole_words ? kmp_next_whole_word : stream->produce)(stream, match))
    return false;
  if (stream->sweep != KMP_EVERY_MATCH)
    stream->floor = stream->sweep == KMP_DISJOINT ? match->end : match->start + 1;
  return true;
}

#endif
