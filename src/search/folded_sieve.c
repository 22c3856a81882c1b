/* Finds a folded string without folding most of the text. A sieve passes the positions at which
 * some spelling of the string may start, and only the characters from there on are folded.
 *
 * This is for nocase and noaccent, which fold each character without regard to its neighbours. */
#include "search/folded.h"
#include "search/reading.h"
#include "string/literal.h"

void kmp_add_sieve(kmp_pattern *pattern) {
  kmp_fold fold = kmp_fold_of(pattern);
  KMP_ASSERT(pattern->kind == KMP_FOLDED_STRING && !kmp_folds_beyond_letters(fold));
  kmp_folded_pattern *self = (kmp_folded_pattern *)pattern;
  kmp_bytes string = self->string.matcher.string;
  kmp_sieve_for_spellings(&self->sieve, string, fold);
  /* With a continuation byte in front, the same bytes could lie inside a character. */
  bool can_be_usual = string.size <= KMP_HEAD && !kmp_is_continuation(string.bytes[0]);
  for (size_t i = 0; i < string.size && can_be_usual; i++) {
    bool has_case = fold.nocase && string.bytes[i] - (unsigned)'a' < 26;
    size_t shift = i % 8 * 8;
    self->usual.bytes[i / 8] |= (uint64_t)string.bytes[i] << shift;
    self->usual.case_bits[i / 8] |= (uint64_t)(has_case ? 'a' - 'A' : 0) << shift;
    self->usual.mask[i / 8] |= UINT64_C(0xFF) << shift;
  }
}

/* Most matches are spelled just as the folded string is, apart from ASCII capitals, and have no
 * mark after them. This recognizes those without folding anything. False means "not known". */
KMP_INLINE bool has_usual_spelling(const kmp_folded_pattern *self, kmp_bytes text, size_t start) {
  const kmp_usual_spelling *usual = &self->usual;
  if (!usual->mask[0] || start + KMP_HEAD >= text.size)
    return false;
  uint64_t differences = 0;
  for (size_t i = 0; i < 2; i++) {
    uint64_t word = kmp_load(text.bytes + start + 8 * i, 8);
    differences |= ((word | usual->case_bits[i]) ^ usual->bytes[i]) & usual->mask[i];
  }
  /* A next byte from 0x80 to 0xCF may continue the character or begin a mark, so it needs
   * folding. */
  uint8_t after = text.bytes[start + self->string.pattern.longest];
  return (differences == 0) & ((after < 0x80) | (after >= 0xD0));
}

/* Folds the characters from `start` on, and compares them with the string. Returns the end of the
 * match, which takes in the marks that follow it, or 0 if there is none. */
static size_t end_of_spelling(const kmp_search *search, kmp_bytes string, size_t start) {
  kmp_bytes text = search->text.data;
  size_t matched = 0;
  size_t at = start;
  for (size_t end = 0; at < text.size && kmp_tick(search->job, 1); at = end) {
    const kmp_folded *folded =
        kmp_fold_character(search->job, search->pattern->folder, text, at, &end);
    kmp_bytes piece = kmp_folded_bytes(folded, text, at, end);
    if (piece.size > string.size - matched || (piece.size == 0 && at == start))
      break;
    for (size_t i = 0; i < piece.size; i++) {
      if (piece.bytes[i] != string.bytes[matched++])
        return 0;
    }
  }
  return matched == string.size ? at : 0;
}

static kmp_candidate first_through_sieve(const kmp_search *search, const kmp_pattern *pattern) {
  const kmp_folded_pattern *self = kmp_as_folded(pattern);
  kmp_bytes text = search->text.data;
  kmp_block block = search->job->kernel->find_sieve(&self->sieve, text.bytes, 0,
                                                    kmp_limit_for(text, self->sieve.span));
  if (!block.bits)
    return KMP_NO_CANDIDATE;
  size_t start = block.base + kmp_lowest_bit(block.bits);
  return (kmp_candidate){start, has_usual_spelling(self, text, start)};
}

static void open_sieve(kmp_stream *stream, kmp_pattern *pattern) {
  size_t span = kmp_as_folded(pattern)->sieve.span;
  KMP_ASSERT(span > 0);
  kmp_start_folded_scan(stream, pattern);
  stream->limit = kmp_min(stream->limit, kmp_limit_for(stream->search->text.data, span));
}

KMP_INLINE kmp_block find_spellings(const kmp_stream *stream, size_t from, size_t limit) {
  return stream->search->job->kernel->find_sieve(&stream->scan.folded.pattern->sieve,
                                                 stream->search->text.data.bytes, from, limit);
}

static bool find_start_by_sieve(kmp_stream *stream, size_t from, size_t *start) {
  while (kmp_next_passing(stream, &stream->scan.folded.filter, find_spellings, from, start)) {
    if (kmp_is_boundary(stream->search->text.data, *start))
      return true;
  }
  return false;
}

/* The end of the match at a position that has passed the sieve, or 0 if there is none. */
KMP_INLINE size_t end_of_match(const kmp_search *search, const kmp_folded_pattern *self,
                               size_t start) {
  kmp_bytes string = self->string.matcher.string;
  if (has_usual_spelling(self, search->text.data, start))
    return start + string.size;
  return kmp_is_boundary(search->text.data, start) ? end_of_spelling(search, string, start) : 0;
}

static bool next_short_by_sieve(kmp_stream *stream, kmp_match *match) {
  kmp_folded_scan *scan = &stream->scan.folded;
  while (kmp_next_passing(stream, &scan->filter, find_spellings, stream->floor, &match->start)) {
    match->end = end_of_match(stream->search, scan->pattern, match->start);
    stream->read_to = kmp_max(stream->read_to, match->end);
    if (match->end > 0)
      return true;
  }
  return false;
}

static bool count_by_sieve(const kmp_search *search, kmp_sweep sweep, uint64_t *count) {
  const kmp_folded_pattern *self = kmp_as_folded(search->pattern);
  kmp_bytes text = search->text.data;
  size_t limit = kmp_limit_for(text, self->sieve.span);
  size_t found = 0;
  for (size_t from = 0, floor = 0, tested_to = 0; from < limit; from = tested_to) {
    size_t pause = kmp_pause_before(from, limit);
    kmp_block block = search->job->kernel->find_sieve(&self->sieve, text.bytes, from, pause);
    for (; block.bits; block.bits &= block.bits - 1) {
      size_t start = block.base + kmp_lowest_bit(block.bits);
      size_t end = start >= floor ? end_of_match(search, self, start) : 0;
      found += end > 0;
      floor = sweep == KMP_DISJOINT ? kmp_max(floor, end) : 0;
    }
    tested_to = kmp_min(block.base + KMP_BLOCK, pause);
    if (!kmp_tick(search->job, tested_to - from))
      break;
  }
  *count = found;
  return true;
}

static bool next_long_by_sieve(kmp_stream *stream, kmp_match *match) {
  return kmp_next_by_folded_kmp(stream, find_start_by_sieve, match);
}

static void close_long_sieve(kmp_stream *stream) {
  kmp_buffer_free(&stream->scan.folded.cluster);
}

KMP_PRIVATE const kmp_plan kmp_short_sieve_plan = {.first_candidate = first_through_sieve,
                                                   .open = open_sieve,
                                                   .next = next_short_by_sieve,
                                                   .count = count_by_sieve};

KMP_PRIVATE const kmp_plan kmp_long_sieve_plan = {.first_candidate = first_through_sieve,
                                                  .open = open_sieve,
                                                  .next = next_long_by_sieve,
                                                  .close = close_long_sieve};
