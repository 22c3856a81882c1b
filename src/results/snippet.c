/* Chooses a snippet in two steps. First comes the core, which is the matches that must be shown.
 * Then the rest of the size is shared out as context, and the best cut is taken on each side. */
#include "results/rewrite.h"

#include "text/syllable.h"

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
  kmp_stretch core = kmp_find_snippet_core(search, folder, (uint32_t)size);
  if (core.end > 0 && job->status == KMP_OK)
    core = whole_words(search, folder, whole_glyphs(job, folder, text, core), size);
  return job->status == KMP_OK ? best_cuts(search, folder, core, widest_around(search, core, size))
                               : core;
}
