/* First the core, which is the matches that must be shown; then the best cut on each side of it. */
#include "results/snippet.h"

typedef struct {
  uint32_t start, position, keyword;
} queued_match;

/* The matches of a list that fit one snippet with the latest. The tallies count their keywords. */
typedef struct {
  kmp_buffer entries;
  size_t front, distinct;
  uint32_t *tallies;
} match_queue;

static queued_match *front_of(const match_queue *queue) {
  return queue->front < queue->entries.size
             ? (void *)((uint8_t *)queue->entries.data + queue->front)
             : NULL;
}

static void drop_front(match_queue *queue) {
  queue->distinct -= --queue->tallies[front_of(queue)->keyword] == 0;
  queue->front += sizeof(queued_match);
  if (queue->front > queue->entries.size / 2) {
    queue->entries.size -= queue->front;
    memmove(queue->entries.data, (uint8_t *)queue->entries.data + queue->front,
            queue->entries.size);
    queue->front = 0;
  }
}

/* Moves the core from the first match to the first stretch with the most distinct keywords. */
static void find_richest(kmp_stream *stream, kmp_match match, uint64_t size, kmp_stretch *core) {
  const kmp_search *search = stream->search;
  kmp_job *job = search->job;
  kmp_dictionary *dictionary = search->pattern->dictionary;
  queued_match room[64];
  match_queue queue = {.tallies = kmp_need_tallies(job, dictionary)};
  kmp_buffer_start(&queue.entries, room, sizeof room);
  kmp_buffer milestones = {0};
  queued_match latest = {0};
  size_t most = 1;
  size_t reached = 0;
  for (bool goes_on = queue.tallies; goes_on;
       goes_on = most < dictionary->count && kmp_next_match(stream, &match)) {
    latest.position +=
        (uint32_t)kmp_count_units(job->kernel, search->text, latest.start, match.start);
    latest = (queued_match){(uint32_t)match.start, latest.position, match.keyword};
    size_t length = kmp_count_units_often(job, &milestones, search->text, match.start, match.end);
    if (length > size)
      continue;
    if (!kmp_buffer_append(job, &queue.entries, &latest, sizeof latest))
      break;
    queue.distinct += queue.tallies[match.keyword]++ == 0;
    reached = kmp_max(reached, match.end);
    while (latest.position + length - front_of(&queue)->position > size ||
           queue.tallies[front_of(&queue)->keyword] > 1)
      drop_front(&queue);
    if (queue.distinct > most) {
      most = queue.distinct;
      core->start = front_of(&queue)->start;
      core->end = reached;
    }
  }
  while (front_of(&queue))
    drop_front(&queue);
  kmp_buffer_free(&queue.entries);
  kmp_buffer_free(&milestones);
}

static kmp_stretch find_core(const kmp_search *search, uint64_t size) {
  kmp_stretch core = {.first_match = search->text.data.size};
  kmp_stream stream;
  kmp_open_stream(&stream, search, kmp_marking_sweep(search), 0, search->text.data.size);
  kmp_match match = {0};
  if (kmp_next_match(&stream, &match)) {
    core = (kmp_stretch){match.start, match.end, match.start};
    if (search->pattern->dictionary)
      find_richest(&stream, match, size, &core);
  }
  kmp_close_stream(&stream);
  return core;
}

static unsigned flags_at(kmp_bytes text, size_t offset) {
  uint32_t code = KMP_INVALID_CODE;
  if (offset < text.size)
    kmp_code_after(text, offset, &code);
  return code == KMP_INVALID_CODE ? KMP_IS_SKIPPED : kmp_traits_of(code).flags;
}

/* A glyph is a cluster and any marks after it, or one white space. No cut lies inside one. */
static size_t glyph_end(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t at) {
  if (flags_at(text, at) & KMP_IS_SPACE)
    return kmp_character_end(text, at);
  do
    at = kmp_cluster_end(job, folder, text, at);
  while (flags_at(text, at) & KMP_IS_MARK && kmp_tick(job, 1));
  return at;
}

/* The start of the glyph that holds the byte at `offset`. */
static size_t glyph_start(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  size_t at = kmp_sure_cluster(job, folder, text, offset);
  while (at > 0 && flags_at(text, at) & KMP_IS_MARK && kmp_tick(job, 1))
    at = kmp_sure_cluster(job, folder, text, at - 1);
  for (size_t end = 0; at < offset && kmp_tick(job, 1); at = end) {
    end = glyph_end(job, folder, text, at);
    if (end > offset)
      break;
  }
  return at;
}

static kmp_stretch whole_glyphs(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                kmp_stretch core) {
  core.start = glyph_start(job, folder, text, core.start);
  core.end = glyph_end(job, folder, text, glyph_start(job, folder, text, core.end - 1));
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

/* Shares out evenly what the core leaves of `size`, but for what one side has no text for. */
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

typedef enum { NO_CUT, IN_MATCH, IN_WORD, AT_PUNCTUATION, BETWEEN_WORDS, AT_END } cut_quality;

/* Judges the places of a text in rising order. */
typedef struct {
  kmp_stream stream;
  kmp_match next;
  bool has_next;
  size_t marked_to;
} cut_judge;

static cut_quality judge_cut(cut_judge *self, size_t at, unsigned before, unsigned after) {
  const kmp_search *search = self->stream.search;
  if (at == 0 || at == search->text.data.size)
    return AT_END;
  for (; self->has_next && self->next.start < at;
       self->has_next = kmp_next_match(&self->stream, &self->next))
    self->marked_to = kmp_max(self->marked_to, self->next.end);
  if (self->marked_to > at)
    return IN_MATCH;
  if (!kmp_is_word_edge(search->job, &self->stream.words, search->text.data, at))
    return IN_WORD;
  /* What is neither part of a word nor punctuation, like Han, needs no space beside it. */
  unsigned spaced = KMP_IS_WORD | KMP_IS_SKIPPED;
  return (before | after) & KMP_IS_SPACE || !(before & spaced) || !(after & spaced)
             ? BETWEEN_WORDS
             : AT_PUNCTUATION;
}

/* Takes the outermost of the best cuts on each side, never with white space just inside. */
static kmp_stretch best_cuts(const kmp_search *search, kmp_folder *folder, kmp_stretch core,
                             kmp_stretch widest) {
  kmp_bytes text = search->text.data;
  cut_judge judge;
  kmp_open_stream(&judge.stream, search, kmp_marking_sweep(search), core.first_match, widest.end);
  judge.marked_to = 0;
  judge.has_next = kmp_next_match(&judge.stream, &judge.next);
  kmp_stretch shown = core;
  cut_quality left = NO_CUT;
  cut_quality right = NO_CUT;
  size_t at = glyph_start(search->job, folder, text, widest.start);
  unsigned before = at > 0 ? flags_at(text, kmp_character_before(text, at)) : 0;
  for (; at <= widest.end && kmp_tick(search->job, 1);
       at = glyph_end(search->job, folder, text, at)) {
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
  kmp_close_stream(&judge.stream);
  return shown;
}

kmp_stretch kmp_choose_snippet(const kmp_search *search, kmp_folder *folder, uint64_t size) {
  kmp_job *job = search->job;
  kmp_bytes text = search->text.data;
  if (kmp_offset_after(job->kernel, search->text, size) == text.size)
    return (kmp_stretch){0, text.size, 0};
  kmp_stretch core = find_core(search, size);
  if (core.end > 0)
    core = whole_words(search, folder, whole_glyphs(job, folder, text, core), size);
  return job->status == KMP_OK ? best_cuts(search, folder, core, widest_around(search, core, size))
                               : core;
}
