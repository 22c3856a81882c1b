/* Chooses a snippet in two steps. First comes the core, which is the matches that must be shown.
 * Then the rest of the size is shared out as context, and the best cut is taken on each side. */
#include "results/snippet.h"

#include "search/list.h"
#include "search/planner.h"
#include "text/glyph.h"

/* Finds where the first stretch with the most distinct keywords ends, in one pass over the matches.
 *
 * Think of a frame of `size` units that slides along the text, and name its places by where it
 * ends. The frame holds a match at a range of places: from the match's end to its start + `size`.
 * Ranges of the same keyword are trimmed so that they do not overlap. The number of ranges that
 * cover a place is then the number of distinct keywords in the frame there. */
typedef struct {
  const kmp_search *search;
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
  frame->place = place;
}

/* Notes that the frame holds the keyword at the places from `first` up to `end`. */
static void add_range(keyword_frame *frame, uint32_t keyword, uint32_t first, uint32_t end) {
  uint32_t *range_end = &frame->range_ends[keyword];
  first = (uint32_t)kmp_max(first, *range_end);
  if (first >= end || (!*range_end && !kmp_buffer_append(frame->search->job, &frame->seen, &keyword,
                                                         sizeof keyword)))
    return;
  KMP_ASSERT(frame->place < first && end <= frame->place + frame->size + 1);
  frame->changes[first % (frame->size + 1)]++;
  frame->changes[end % (frame->size + 1)]--;
  frame->last_place = *range_end = end;
}

/* Passes `match` and the rest of the stream through the frame, until it has held every keyword. */
static void slide_over_matches(keyword_frame *frame, kmp_stream *stream, kmp_match match) {
  const kmp_search *search = frame->search;
  kmp_job *job = search->job;
  kmp_glyph_cursor starts = frame->ends;
  kmp_buffer milestones = {0};
  size_t offset = 0;  /* of the glyph in which the latest match starts */
  uint32_t start = 0; /* the same in units */
  do {
    size_t glyph = kmp_seek_glyph(&starts, match.start);
    start += (uint32_t)kmp_count_units(job->kernel, search->text, offset, glyph);
    offset = glyph;
    slide_frame(frame, start);
    size_t length = kmp_count_units_often(job, &milestones, search->text, glyph, match.end);
    if (job->status == KMP_OK)
      add_range(frame, match.keyword, start + (uint32_t)length, start + frame->size + 1);
  } while ((size_t)frame->most_distinct < kmp_dictionary_of(search->pattern)->count &&
           job->status == KMP_OK && kmp_next_match(stream, &match));
  slide_frame(frame, frame->last_place);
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
  for (kmp_match match = {0}; kmp_next_match(&stream, &match) && search->job->status == KMP_OK;) {
    if (match.start >= earliest && match.end <= frame->best_end)
      frame->range_ends[match.keyword] = (uint32_t)match.start + 1;
  }
  kmp_close_stream(&stream);
  return clear_range_ends(frame) - 1;
}

/* Moves the core from the first match to the first stretch with the most distinct keywords, if any
 * stretch has more than one. */
static void find_richest(kmp_stream *stream, kmp_folder *folder, kmp_match first, uint32_t size,
                         kmp_stretch *core) {
  const kmp_search *search = stream->search;
  kmp_job *job = search->job;
  keyword_frame frame = {search, size, kmp_need_tallies(job, kmp_dictionary_of(search->pattern)),
                         .most_distinct = 1, .ends = {job, folder, search->text.data, 0, 0}};
  frame.changes = kmp_allocate(job, size + UINT64_C(1), sizeof *frame.changes);
  if (frame.range_ends && frame.changes) {
    memset(frame.changes, 0, ((size_t)size + 1) * sizeof *frame.changes);
    slide_over_matches(&frame, stream, first);
    clear_range_ends(&frame);
  }
  if (frame.most_distinct > 1 && job->status == KMP_OK)
    *core = (kmp_stretch){find_best_start(&frame, first.start), frame.best_end, first.start};
  kmp_buffer_free(&frame.seen);
  kmp_free(frame.changes);
}

/* The core is the first match, or for a list the richest stretch. Without a match it is empty. */
static kmp_stretch find_core(const kmp_search *search, kmp_folder *folder, uint32_t size) {
  kmp_stretch core = {.first_match = search->text.data.size};
  size_t from = kmp_first_candidate(search).start;
  if (from == KMP_NOWHERE)
    return core;
  const kmp_dictionary *dictionary = kmp_dictionary_of(search->pattern);
  kmp_stream stream;
  kmp_open_stream(&stream, search, kmp_marking_sweep(search), from, search->text.data.size);
  kmp_match match = {0};
  if (kmp_next_match(&stream, &match)) {
    core = (kmp_stretch){match.start, match.end, match.start};
    if (dictionary && dictionary->count > 1)
      find_richest(&stream, folder, match, size, &core);
  }
  kmp_close_stream(&stream);
  return core;
}

/* The flags of the character at `offset`. An invalid one, or the end, counts as punctuation. */
static unsigned flags_at(kmp_bytes text, size_t offset) {
  uint32_t code = KMP_INVALID_CODE;
  if (offset < text.size)
    kmp_code_after(text, offset, &code);
  return code == KMP_INVALID_CODE ? KMP_IS_SKIPPED : kmp_traits_of(code).flags;
}

/* Takes in the rest of the glyphs that the core begins and ends in. */
static kmp_stretch whole_glyphs(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                kmp_stretch core) {
  kmp_glyph_cursor glyphs = {job, folder, text, 0, 0};
  core.start = kmp_seek_glyph(&glyphs, core.start);
  kmp_seek_glyph(&glyphs, core.end - 1);
  core.end = glyphs.end;
  return core;
}

/* Takes in the rest of the words that the core begins and ends in, if they fit. */
static kmp_stretch whole_words(const kmp_search *search, kmp_folder *folder, kmp_stretch core,
                               uint64_t size) {
  kmp_job *job = search->job;
  kmp_bytes text = search->text.data;
  kmp_word_memo memo = {0};
  kmp_stretch words = core;
  uint64_t steps = 0;
  while (!kmp_is_word_edge(job, &memo, text, words.start) && steps++ < size && kmp_tick(job, 1))
    words.start = kmp_character_before(text, words.start);
  while (!kmp_is_word_edge(job, &memo, text, words.end) && steps++ < size && kmp_tick(job, 1))
    words.end = kmp_character_end(text, words.end);
  kmp_free_word_memo(&memo);
  words = whole_glyphs(job, folder, text, words);
  return kmp_count_units(job->kernel, search->text, words.start, words.end) <= size ? words : core;
}

/* The widest stretch that may be shown. Each side gets half of what the core leaves of `size`, and
 * also whatever the other side has no text for. */
static kmp_stretch widest_around(const kmp_search *search, kmp_stretch core, uint64_t size) {
  const kmp_kernel *kernel = search->job->kernel;
  kmp_text text = search->text;
  kmp_text before = {kmp_slice(text.data, 0, core.start), text.is_blob};
  kmp_text after = {kmp_slice(text.data, core.end, text.data.size), text.is_blob};
  size_t used = kmp_count_units(kernel, text, core.start, core.end);
  uint64_t spare = size > used ? size - used : 0;
  size_t half = kmp_offset_after(kernel, after, spare - spare / 2);
  size_t start = kmp_offset_before(kernel, before, spare - kmp_count_units(kernel, after, 0, half));
  size_t end =
      kmp_offset_after(kernel, after, spare - kmp_count_units(kernel, text, start, core.start));
  return (kmp_stretch){start, core.end + end, core.first_match};
}

/* The places at which a snippet can be cut, from worst to best. */
typedef enum { NO_CUT, IN_MATCH, IN_WORD, AT_PUNCTUATION, BETWEEN_WORDS, AT_END } cut_quality;

/* The state for judging cuts, from left to right. The stream tells which lie inside a match. */
typedef struct {
  kmp_stream stream;
  kmp_match next;
  bool has_next;
  size_t marked_to; /* the furthest end of the matches that start before the latest cut */
  kmp_word_memo words;
} cut_judge;

/* `before` and `after` are the flags of the glyphs on the two sides of the cut. */
static cut_quality judge_cut(cut_judge *self, size_t at, unsigned before, unsigned after) {
  const kmp_search *search = self->stream.search;
  if (at == 0 || at == search->text.data.size)
    return AT_END;
  for (; self->has_next && self->next.start < at;
       self->has_next = kmp_next_match(&self->stream, &self->next))
    self->marked_to = kmp_max(self->marked_to, self->next.end);
  if (self->marked_to > at)
    return IN_MATCH;
  if (!kmp_is_word_edge(search->job, &self->words, search->text.data, at))
    return IN_WORD;
  /* What is neither part of a word nor punctuation, like Han, needs no space beside it. */
  unsigned spaced = KMP_IS_WORD | KMP_IS_SKIPPED;
  return (before | after) & KMP_IS_SPACE || !(before & spaced) || !(after & spaced)
             ? BETWEEN_WORDS
             : AT_PUNCTUATION;
}

/* Chooses the best cut on each side of the core, within `widest`. Of equally good ones it takes the
 * outermost. A cut that would leave white space beside the ellipsis is not taken. */
static kmp_stretch best_cuts(const kmp_search *search, kmp_folder *folder, kmp_stretch core,
                             kmp_stretch widest) {
  kmp_bytes text = search->text.data;
  cut_judge judge;
  kmp_open_stream(&judge.stream, search, kmp_marking_sweep(search), core.first_match, widest.end);
  judge.marked_to = 0;
  judge.words = (kmp_word_memo){0};
  judge.has_next = kmp_next_match(&judge.stream, &judge.next);
  kmp_stretch shown = core;
  cut_quality left = NO_CUT;
  cut_quality right = NO_CUT;
  kmp_glyph_cursor glyphs = {search->job, folder, text, 0, 0};
  size_t at = kmp_seek_glyph(&glyphs, widest.start);
  unsigned before = at > 0 ? flags_at(text, kmp_character_before(text, at)) : 0;
  for (; at <= widest.end && kmp_tick(search->job, 1); at = kmp_seek_glyph(&glyphs, glyphs.end)) {
    unsigned after = flags_at(text, at);
    cut_quality quality = judge_cut(&judge, at, before, after);
    if (at >= widest.start && at <= core.start && quality > left &&
        (quality == AT_END || at == core.start || !(after & KMP_IS_SPACE))) {
      left = quality;
      shown.start = at;
    }
    /* Without a match, any text at all is better than none. */
    if (at >= core.end && at > 0 && quality >= right &&
        (quality == AT_END || at == core.end || !(before & KMP_IS_SPACE))) {
      right = quality;
      shown.end = at;
    }
    if (at == text.size)
      break;
    before = after;
  }
  kmp_free_word_memo(&judge.words);
  kmp_close_stream(&judge.stream);
  return shown;
}

kmp_stretch kmp_choose_snippet(const kmp_search *search, kmp_folder *folder, uint64_t size) {
  KMP_ASSERT(size > 0 && kmp_is_same_fold(folder->fold, kmp_fold_for(KMP_NORMALIZE)));
  kmp_job *job = search->job;
  kmp_bytes text = search->text.data;
  if (kmp_offset_after(job->kernel, search->text, size) == text.size)
    return (kmp_stretch){0, text.size, 0};
  /* The size is less than the text's, so it fits in 32 bits. */
  kmp_stretch core = find_core(search, folder, (uint32_t)size);
  if (core.end > 0 && job->status == KMP_OK)
    core = whole_words(search, folder, whole_glyphs(job, folder, text, core), size);
  return job->status == KMP_OK ? best_cuts(search, folder, core, widest_around(search, core, size))
                               : core;
}
