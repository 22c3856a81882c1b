/* Adds the matches that are in disguise to those that are spelled exactly.
 *
 * The inner pattern finds the exact ones. This stage looks for suspects in the text
 * (disguise/suspect.h), walks the keywords from the starts near each (disguise/walk.h), and merges
 * the two kinds of match in order. */
#include "stages/stages.h"

#include "search/planner.h"

typedef struct {
  kmp_pattern pattern;
  kmp_letter_trie trie;
  kmp_cell_memo *memo;
  const kmp_keyword_forms *forms; /* those of the inner pattern, or NULL */
} disguised_pattern;

static disguised_pattern *as_disguised(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_DISGUISED_KEYWORDS);
  return (disguised_pattern *)pattern;
}

static void free_disguised_parts(kmp_pattern *pattern) {
  kmp_free_letter_trie(&as_disguised(pattern)->trie);
  kmp_free(as_disguised(pattern)->memo);
}

static kmp_candidate first_disguised_candidate(const kmp_search *search, kmp_pattern *pattern) {
  const kmp_letter_trie *trie = &as_disguised(pattern)->trie;
  kmp_bytes text = search->text.data;
  kmp_candidate first = kmp_first_staged_candidate(search, pattern->inner);
  if (first.start == 0)
    return first;
  size_t suspect = kmp_next_suspect(search->job, trie, text, &(kmp_suspects){0});
  if (suspect < text.size)
    first.start = kmp_min(first.start, kmp_reach_of_suspect(trie, text, 0, suspect));
  return first;
}

static void open_disguised(kmp_stream *stream, size_t place) {
  const disguised_pattern *self = as_disguised(stream->chain[place].pattern);
  const kmp_search *search = stream->search;
  kmp_bytes text = search->text.data;
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  scan->walker =
      (kmp_walker){{search->job, self->memo, text},
                   &self->trie,
                   self->forms,
                   search->options,
                   .begins_inside_words = self->forms && self->forms->open_sides & KMP_OPEN_START,
                   .is_literal = self->pattern.variant & KMP_AS_ALLOWED,
                   .spare = scan->spare};
  /* A part of a compound needs an asterisk, which most texts lack. */
  if (search->options & KMP_NAMES && stream->floor < text.size) {
    scan->walker.begins_inside_words |=
        memchr(text.bytes + stream->floor, '*', text.size - stream->floor) != NULL;
    stream->read_to = text.size;
  }
  scan->exact = (kmp_match){0};
  scan->suspects = (kmp_suspects){.tested_to = stream->floor};
  scan->start = KMP_NOWHERE;
  scan->found_count = 0;
  scan->untried = stream->floor;
  /* What lies before the floor is not searched for suspects, but the last character may be one. */
  scan->walk_limit = stream->floor + (stream->floor > 0);
  kmp_buffer_start(&scan->found, scan->found_room, sizeof scan->found_room);
  for (size_t i = 0; i < KMP_COUNT_OF(scan->spare); i++)
    kmp_buffer_start(&scan->spare[i], scan->spare_room[i], sizeof scan->spare_room[i]);
}

static void close_disguised(kmp_stream *stream, size_t place) {
  (void)place;
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  kmp_buffer_free(&scan->found);
  for (size_t i = 0; i < KMP_COUNT_OF(scan->spare); i++)
    kmp_buffer_free(&scan->spare[i]);
}

/* Moves on to the starts that are near the next suspect. */
static void go_to_suspect(kmp_stream *stream) {
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  const kmp_walker *walker = &scan->walker;
  kmp_bytes text = walker->reader.text;
  size_t suspect = kmp_next_suspect(walker->reader.job, walker->trie, text, &scan->suspects);
  stream->read_to = kmp_max(stream->read_to, suspect);
  if (suspect >= text.size) {
    scan->untried = text.size;
    return;
  }
  if (suspect > scan->untried)
    scan->untried = kmp_reach_of_suspect(walker->trie, text, scan->untried, suspect);
  uint32_t code = 0;
  /* A match may also begin directly after its suspect. */
  scan->walk_limit = kmp_code_after(text, suspect, &code) + 1;
}

static void walk_from(kmp_stream *stream, size_t start) {
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  scan->start = start;
  stream->read_to =
      kmp_max(stream->read_to, kmp_walk_disguises(&scan->walker, start, &scan->found));
  scan->found_count = scan->found.size / sizeof(kmp_unmasked);
}

/* Fills `found` for the next start in disguise, unless that lies after the exact match's. */
static void need_disguised_matches(kmp_stream *stream) {
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  const kmp_search *search = stream->search;
  scan->walker.reader.text = search->text.data; /* A table function may have moved the text. */
  if (scan->found.size > 0 && scan->start < stream->floor)
    scan->found.size = 0;
  scan->untried = kmp_max(scan->untried, stream->floor);
  size_t limit = kmp_limit_before(stream, &scan->exact);
  while (scan->found.size == 0 && scan->untried < limit && search->job->status == KMP_OK) {
    size_t end = kmp_min(limit, scan->walk_limit);
    if (scan->untried >= end)
      go_to_suspect(stream);
    else if ((scan->untried = kmp_next_walk_start(&scan->walker, scan->untried, end)) < end)
      walk_from(stream, scan->untried++);
  }
  /* Only a walk tells whether a keyword has a longer form at the same start, as in "KillEr". */
  size_t exact = scan->exact.start;
  if (scan->walker.forms && scan->found.size == 0 && exact != KMP_NOWHERE && exact != scan->start &&
      kmp_begins_cell(search->text.data, exact))
    walk_from(stream, exact);
}

/* Whether a longer match of the exact match's keyword was found in disguise at the same start. */
static bool is_outgrown(const kmp_disguised_scan *scan) {
  const kmp_unmasked *found = scan->found.data;
  for (size_t i = 0; i < scan->found_count && scan->start == scan->exact.start; i++) {
    if (found[i].keyword == scan->exact.keyword && found[i].end > scan->exact.end)
      return true;
  }
  return false;
}

static bool next_of_either_kind(kmp_stream *stream, size_t place, kmp_match *match) {
  kmp_disguised_scan *scan = &stream->stage_scans.disguised;
  for (;; scan->exact.end = 0) {
    kmp_look_ahead(stream, place, &scan->exact);
    need_disguised_matches(stream);
    if (stream->search->job->status != KMP_OK)
      return false;
    kmp_match exact = scan->exact;
    if (scan->found.size > 0) {
      const kmp_unmasked *longest =
          (const kmp_unmasked *)scan->found.data + scan->found.size / sizeof *longest - 1;
      KMP_ASSERT(scan->start <= exact.start);
      if (scan->start < exact.start || longest->end > exact.end) {
        *match = (kmp_match){.start = scan->start,
                             .end = longest->end,
                             .keyword = longest->keyword,
                             .doubt = longest->is_guess};
        scan->found.size -= sizeof *longest;
        return true;
      }
      if (longest->end == exact.end)
        scan->found.size -= sizeof *longest;
    }
    if (exact.start == KMP_NOWHERE)
      return false;
    if (!is_outgrown(scan)) {
      *match = exact;
      scan->exact.end = 0;
      return true;
    }
  }
}

static const kmp_stage disguised_stage = {.first_candidate = first_disguised_candidate,
                                          .open = open_disguised,
                                          .next = next_of_either_kind,
                                          .close = close_disguised};

static kmp_pattern *new_disguised_pattern(kmp_job *job, kmp_pattern *inner, kmp_bytes source) {
  disguised_pattern *self =
      kmp_new_pattern(job, KMP_DISGUISED_KEYWORDS, sizeof *self, source, KMP_NO_FOLD);
  if (!self)
    return NULL;
  kmp_pattern *pattern = &self->pattern;
  pattern->free_parts = free_disguised_parts;
  kmp_set_inner_pattern(pattern, &disguised_stage, inner);
  self->forms = kmp_keyword_forms_of(inner);
  const kmp_dictionary *spellings = self->forms ? self->forms->dictionary : inner->dictionary;
  self->memo = kmp_allocate(job, 1, sizeof *self->memo);
  if (self->memo)
    kmp_start_cell_memo(self->memo);
  if (!self->memo || !kmp_build_letter_trie(job, &self->trie, self->memo, spellings, source)) {
    kmp_release_pattern(pattern);
    return NULL;
  }
  pattern->memory += sizeof *self->memo + kmp_letter_trie_memory(&self->trie);
  return pattern;
}

kmp_pattern *kmp_with_disguises(kmp_job *job, kmp_pattern *written) {
  if (!written || !(written->variant & KMP_DISGUISED) || written->longest == 0)
    return written;
  kmp_pattern *inner = written->variant & KMP_FORM_OPTIONS ? kmp_with_keyword_forms(job, written)
                                                           : kmp_share(written);
  kmp_pattern *pattern = inner ? new_disguised_pattern(job, inner, written->source) : NULL;
  kmp_release_pattern(inner);
  kmp_release_pattern(written);
  return pattern;
}
