/* Looks for the stretch of a text that has the most distinct keywords. A query's stream gives its
 * groups as keywords, so the alternatives of an OR count as one. */
#include "results/rewrite.h"

#include "base/heap.h"
#include "query/evaluation.h"
#include "search/list.h"
#include "text/syllable.h"

static size_t count_distinct_keywords(const kmp_pattern *pattern) {
  if (pattern->kind == KMP_TYPED_QUERY)
    return kmp_query_of(pattern)->group_count;
  const kmp_dictionary *dictionary = kmp_dictionary_of(pattern);
  return dictionary ? dictionary->count : 1;
}

/* Takes the next match that may be in the core. Under `fuzzy`, `row` is the text's evaluation, and
 * a match is passed over if its group is found elsewhere with fewer typos. Otherwise it is NULL. */
static bool next_core_match(kmp_stream *stream, const kmp_evaluation *row, kmp_match *match) {
  while (kmp_next_match(stream, match)) {
    if (!row || match->typos <= kmp_typos_of(kmp_least_flaw(row, match->keyword)))
      return true;
  }
  return false;
}

/* The places from `first` up to `end`, at which a frame holds one match of a keyword. */
typedef struct {
  uint32_t first, end, keyword;
} frame_range;

static bool begins_earlier(void *context, const void *range, const void *other) {
  (void)context;
  return ((const frame_range *)range)->first < ((const frame_range *)other)->first;
}

/* Finds where the first stretch with the most distinct keywords ends, in one pass over the matches.
 *
 * Think of a frame of `size` units that slides along the text, and name its places by where it
 * ends. The frame holds a match at a range of places: from the match's end to its start + `size`.
 * Ranges of the same keyword are trimmed so that they do not overlap. The number of ranges that
 * cover a place is then the number of distinct keywords in the frame there. */
typedef struct {
  const kmp_search *search;
  const kmp_evaluation *row;
  uint32_t size;
  /* For each keyword, the place after its last range, or 0. The array is the dictionary's. */
  uint32_t *range_ends;
  kmp_buffer seen; /* the keywords for which that is not 0 */
  /* For the next `size` + 1 places, in a ring: how many ranges begin there, less those that end. */
  int32_t *changes;
  uint32_t place;      /* of the frame, in units */
  uint32_t last_place; /* at which `changes` is not 0 */
  int32_t distinct, most_distinct;
  size_t best_end;       /* the byte offset at which `most_distinct` was first reached */
  size_t offset, units;  /* a byte offset that follows the frame, and the units before it */
  kmp_glyph_cursor ends; /* a frame counts only if it ends between glyphs */
} keyword_frame;

/* Takes the frame's place as the best so far, unless it is inside a glyph. */
static void note_best_place(keyword_frame *frame) {
  kmp_text rest = frame->search->text;
  rest.data = kmp_slice(rest.data, frame->offset, rest.data.size);
  frame->offset += kmp_offset_after(frame->search->job->kernel, rest, frame->place - frame->units);
  frame->units = frame->place;
  if (kmp_seek_glyph(&frame->ends, frame->offset) == frame->offset) {
    frame->most_distinct = frame->distinct;
    frame->best_end = frame->offset;
  }
}

/* Slides the frame up to `place`. No range that is added later may begin there or before. */
static void slide_frame(keyword_frame *frame, uint32_t place) {
  size_t slot = frame->place % (frame->size + 1);
  while (frame->place < kmp_min(place, frame->last_place) && kmp_tick(frame->search->job, 1)) {
    frame->place++;
    slot = slot == frame->size ? 0 : slot + 1;
    frame->distinct += frame->changes[slot];
    frame->changes[slot] = 0;
    if (frame->distinct > frame->most_distinct)
      note_best_place(frame);
  }
  KMP_ASSERT(frame->place < frame->last_place || frame->distinct == 0);
  frame->place = place;
}

/* Counts a range. A keyword's ranges must come here in the order of their first places. */
static void add_range(keyword_frame *frame, frame_range range) {
  uint32_t *range_end = &frame->range_ends[range.keyword];
  uint32_t first = (uint32_t)kmp_max(range.first, *range_end);
  uint32_t end = range.end;
  if (first >= end || (!*range_end && !kmp_buffer_append(frame->search->job, &frame->seen,
                                                         &range.keyword, sizeof range.keyword)))
    return;
  KMP_ASSERT(frame->place < first && end <= frame->place + frame->size + 1);
  frame->changes[first % (frame->size + 1)]++;
  frame->changes[end % (frame->size + 1)]--;
  *range_end = end;
  frame->last_place = (uint32_t)kmp_max(frame->last_place, end);
}

/* Counts the waiting ranges that begin up to `place`. A range waits because a later match may lie
 * inside its match, as `tea` does in `"green tea leaf" OR tea`, and so begin its range earlier. */
static void add_waiting_ranges(keyword_frame *frame, kmp_buffer *waiting, uint32_t place) {
  while (waiting->size > 0 && ((const frame_range *)waiting->data)->first <= place) {
    frame_range range;
    kmp_heap_pop(waiting, &range, sizeof range, begins_earlier, NULL);
    add_range(frame, range);
  }
}

/* Passes `match` and the rest of the stream through the frame, until it has held every keyword. */
static void slide_over_matches(keyword_frame *frame, kmp_stream *stream, kmp_match match) {
  const kmp_search *search = frame->search;
  kmp_job *job = search->job;
  kmp_glyph_cursor starts = frame->ends;
  kmp_buffer milestones = {0};
  frame_range room[16];
  kmp_buffer waiting;
  kmp_buffer_start(&waiting, room, sizeof room);
  size_t offset = 0;  /* of the glyph in which the latest match starts */
  uint32_t start = 0; /* the same in units */
  do {
    size_t glyph = kmp_seek_glyph(&starts, match.start);
    start += (uint32_t)kmp_count_units(job->kernel, search->text, offset, glyph);
    offset = glyph;
    add_waiting_ranges(frame, &waiting, start);
    slide_frame(frame, start);
    size_t length = kmp_count_units_often(job, &milestones, search->text, glyph, match.end);
    frame_range range = {start + (uint32_t)length, start + frame->size + 1, match.keyword};
    if (job->status == KMP_OK && length <= frame->size)
      kmp_heap_push(job, &waiting, &range, sizeof range, begins_earlier, NULL);
  } while ((size_t)frame->most_distinct < count_distinct_keywords(search->pattern) &&
           job->status == KMP_OK && next_core_match(stream, frame->row, &match));
  add_waiting_ranges(frame, &waiting, UINT32_MAX);
  slide_frame(frame, frame->last_place);
  kmp_buffer_free(&waiting);
  kmp_buffer_free(&milestones);
}

/* Leaves `range_ends` all zero, and returns the least of its entries that were not 0. */
static size_t clear_range_ends(keyword_frame *frame) {
  const uint32_t *seen = frame->seen.data;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < frame->seen.size / sizeof *seen; i++) {
    uint32_t *entry = &frame->range_ends[seen[i]];
    least = *entry ? kmp_min(least, *entry) : least;
    *entry = 0;
  }
  return least;
}

/* The start of the shortest stretch that ends with the best frame and has all of its keywords. That
 * is the earliest of their last matches, which `range_ends` now holds as byte offsets + 1. */
static size_t find_best_start(keyword_frame *frame, size_t first_match) {
  const kmp_search *search = frame->search;
  kmp_text before = {kmp_slice(search->text.data, 0, frame->best_end), search->text.is_blob};
  size_t earliest = kmp_offset_before(search->job->kernel, before, frame->size);
  kmp_glyph_cursor glyphs = {search->job, frame->ends.folder, search->text.data, 0, 0};
  if (kmp_seek_glyph(&glyphs, earliest) < earliest)
    earliest = glyphs.end;
  kmp_stream stream;
  kmp_open_stream(&stream, search, kmp_marking_sweep(search), first_match, frame->best_end);
  for (kmp_match match = {0};
       next_core_match(&stream, frame->row, &match) && search->job->status == KMP_OK;) {
    if (match.start >= earliest && match.end <= frame->best_end)
      frame->range_ends[match.keyword] = (uint32_t)match.start + 1;
  }
  kmp_close_stream(&stream);
  return clear_range_ends(frame) - 1;
}

/* Moves the core from the first match to the first stretch with the most distinct keywords, if any
 * stretch has more than one. */
static void find_richest(kmp_stream *stream, const kmp_evaluation *row, kmp_folder *folder,
                         kmp_match first, uint32_t size, kmp_stretch *core) {
  const kmp_search *search = stream->search;
  kmp_job *job = search->job;
  keyword_frame frame = {search,
                         row,
                         size,
                         kmp_zeroed_tallies(job, kmp_dictionary_of(search->pattern)),
                         .most_distinct = 1,
                         .ends = {job, folder, search->text.data, 0, 0}};
  frame.changes = kmp_allocate(job, size + UINT64_C(1), sizeof *frame.changes);
  if (frame.range_ends && frame.changes) {
    memset(frame.changes, 0, ((size_t)size + 1) * sizeof *frame.changes);
    slide_over_matches(&frame, stream, first);
    clear_range_ends(&frame);
  }
  if (frame.most_distinct > 1 && job->status == KMP_OK)
    *core = (kmp_stretch){find_best_start(&frame, first.start), frame.best_end, core->first_match};
  kmp_buffer_free(&frame.seen);
  kmp_free(frame.changes);
}

static kmp_stretch find_core(const kmp_search *search, const kmp_evaluation *row, size_t from,
                             kmp_folder *folder, uint32_t size) {
  kmp_stretch core = {.first_match = row ? from : search->text.data.size};
  kmp_stream stream;
  kmp_open_stream(&stream, search, kmp_marking_sweep(search), from, search->text.data.size);
  kmp_match match = {0};
  if (next_core_match(&stream, row, &match)) {
    core = (kmp_stretch){match.start, match.end, row ? from : match.start};
    if (count_distinct_keywords(search->pattern) > 1)
      find_richest(&stream, row, folder, match, size, &core);
  }
  kmp_close_stream(&stream);
  return core;
}

kmp_stretch kmp_find_snippet_core(const kmp_search *search, kmp_folder *folder, uint32_t size) {
  size_t from = kmp_first_candidate(search).start;
  if (from == KMP_NOWHERE)
    return (kmp_stretch){.first_match = search->text.data.size};
  if (!(search->options & KMP_FUZZY))
    return find_core(search, NULL, from, folder, size);
  kmp_evaluation row;
  kmp_start_evaluation(&row, search);
  row.counts_only_shown = true;
  kmp_evaluate(&row, search, from, NULL, NULL);
  kmp_stretch core = find_core(search, &row, from, folder, size);
  kmp_end_evaluation(&row);
  return core;
}
