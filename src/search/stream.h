/* A stream is the matches of a pattern in a text, in order of start and then longest first. They
 * are found lazily. All functions read this one kind of stream.
 *
 *   kmp_stream stream;
 *   kmp_open_stream(&stream, &search, KMP_DISJOINT, 0, search.text.data.size);
 *   for (kmp_match match; kmp_next_match(&stream, &match);)
 *     ...
 *   kmp_close_stream(&stream);
 *
 * The plan of a string or a list finds the matches. They may then pass through a chain of *stages*,
 * each of which takes matches from the one before it, and drops, changes or adds some. A pattern
 * that has an inner one brings a stage, and the word tests are one too:
 *
 *   'tea' with `word`          string -> edges
 *   kmp_except with `word`     list   -> edges -> exceptions
 *   'hot tea' with `query`     list   -> query
 *   'hot tea' with `fuzzy`     list   -> edges -> fuzzy -> query */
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

/* What a quick look at a text has shown. */
typedef struct {
  size_t start;  /* no match starts before it; KMP_NOWHERE if the text has no match at all */
  bool is_match; /* a match certainly starts there */
} kmp_candidate;

#define KMP_NO_MATCH ((kmp_match){.start = KMP_NOWHERE, .end = KMP_NOWHERE})
#define KMP_NO_CANDIDATE ((kmp_candidate){KMP_NOWHERE, false})
#define KMP_ANY_CANDIDATE ((kmp_candidate){0, false})

enum { KMP_MOST_STAGES = 3 };

/* It points into itself, so it cannot be copied. */
typedef struct kmp_stream {
  const kmp_search *search; /* must outlast the stream */
  /* The plan with which the stream was opened. Its pattern may get another one meanwhile. */
  const struct kmp_plan *plan;
  kmp_sweep sweep;
  size_t floor;   /* no match starts before it; other files change it only by kmp_skip_to */
  size_t limit;   /* no match starts here or later, though one may end later */
  size_t read_to; /* about how far the plan has read the text */

  /* The starts of further matches of `longest` bytes each, which the plan has already confirmed.
   * Matches can be so frequent that a call to the plan for each would be most of the time. */
  kmp_block ready;
  kmp_word_memo words;

  /* The chain, from the stage that follows the plan to the one that the consumer reads. */
  size_t stage_count;
  struct {
    const struct kmp_stage *stage;
    kmp_pattern *pattern; /* the one that brought the stage; NULL for that of the edges */
  } chain[KMP_MOST_STAGES];

  kmp_scan scan;
  kmp_stage_scans stage_scans;
} kmp_stream;

/* A plan is one strategy for finding the matches of a string or a list. docs/design.md has a table
 * of them all. */
typedef struct kmp_plan {
  /* Takes a quick look at a text of at most KMP_SLICE bytes. */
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

/* A stage is what a pattern with an inner one does to that one's matches. Its `place` is its index
 * in the stream's chain. Only `next` must be there. */
typedef struct kmp_stage {
  /* A stage that adds matches needs this, since a look at the inner pattern would miss those. */
  kmp_candidate (*first_candidate)(const kmp_search *search, kmp_pattern *pattern);
  /* Prepares the stage's scan, after the plan and the earlier stages have been opened. */
  void (*open)(kmp_stream *stream, size_t place);
  /* As a plan's `next`. It gets the matches that reach it from kmp_take_match. */
  bool (*next)(kmp_stream *stream, size_t place, kmp_match *match);
  void (*close)(kmp_stream *stream, size_t place);
} kmp_stage;

/* The stream yields the matches that start from `from` up to `limit`, wherever they end. */
KMP_PRIVATE void kmp_open_stream(kmp_stream *stream, const kmp_search *search, kmp_sweep sweep,
                                 size_t from, size_t limit);
KMP_PRIVATE void kmp_close_stream(kmp_stream *stream);

/* Whether the search asks more of a match's start or end than its plan tests. */
KMP_INLINE bool kmp_tests_edges(const kmp_search *search) {
  return search->options & KMP_WORD_TESTS || search->pattern->is_caseless;
}

/* Raises the floor. `offset` is at most just after the start of the last match that the caller has
 * taken, or else anywhere from that match's end on. */
KMP_INLINE void kmp_skip_to(kmp_stream *stream, size_t offset) {
  stream->floor = kmp_max(stream->floor, offset);
}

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

/* Takes the next match that reaches this place in the chain: from the stage before it, or at place
 * 0 from the plan. */
KMP_INLINE bool kmp_take_match(kmp_stream *stream, size_t place, kmp_match *match) {
  KMP_ASSERT(place <= stream->stage_count);
  return place == 0 ? kmp_produce(stream, match)
                    : stream->chain[place - 1].stage->next(stream, place - 1, match);
}

/* A stage that adds matches merges them with those that reach it, and so holds the next of those in
 * `ahead`. It sets `ahead->end` to 0 at first, and whenever it has used that match. After the last
 * match, `ahead` is KMP_NO_MATCH.
 *
 * This makes `ahead` the first unused match from the floor on, and is true if that is a new one.
 * What the earlier stages skip on the way does not count for this stage's own matches. */
KMP_INLINE bool kmp_look_ahead(kmp_stream *stream, size_t place, kmp_match *ahead) {
  size_t floor = stream->floor;
  if (ahead->end > 0 && ahead->start >= floor)
    return false;
  do {
    /* An added match may have left the floor inside an unused one, where no plan can go on. */
    stream->floor = ahead->end > 0 ? ahead->start + 1 : floor;
    *ahead = (kmp_match){0};
    if (!kmp_take_match(stream, place, ahead))
      *ahead = KMP_NO_MATCH;
  } while (ahead->start < floor);
  stream->floor = floor;
  return ahead->start != KMP_NOWHERE;
}

/* The limit for the matches that a stage adds before `ahead`, or at its start. */
KMP_INLINE size_t kmp_limit_before(const kmp_stream *stream, const kmp_match *ahead) {
  return ahead->start < stream->limit ? ahead->start + 1 : stream->limit;
}

/* It is false at the end, or if the job has failed. */
KMP_INLINE bool kmp_next_match(kmp_stream *stream, kmp_match *match) {
  if (!kmp_take_match(stream, stream->stage_count, match))
    return false;
  KMP_ASSERT(stream->floor <= match->start && match->start < match->end &&
             match->end <= stream->search->text.data.size);
  if (stream->sweep != KMP_EVERY_MATCH)
    stream->floor = stream->sweep == KMP_DISJOINT ? match->end : match->start + 1;
  return true;
}

#endif
