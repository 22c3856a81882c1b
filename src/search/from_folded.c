/* Matches of a folded string.
 *
 * Candidates come from the sieve, which reads the text as it is, or else from a search for the
 * string's head in folded windows. From a candidate that this does not settle, clusters are folded
 * one by one and fed to KMP. Nothing of that is kept: to learn where a match began, a trail follows
 * and folds the same clusters again. */
#include "search/producers.h"
#include "string/spellings.h"

/* Folds a cluster into the stream's buffer, and returns its end. */
static size_t fold_cluster_at(kmp_stream *stream, size_t start) {
  const kmp_search *search = stream->search;
  stream->cluster.size = 0;
  return kmp_fold_cluster(search->job, &search->pattern->folding->folder, search->text.data, start,
                          search->pattern->longest, &stream->cluster);
}

/* Moves the trail up to the last `size` folded bytes. False if they begin inside a cluster. */
static bool trail_to(kmp_stream *stream, size_t size) {
  kmp_trail *trail = &stream->trail;
  while (trail->lag >= size && kmp_tick(stream->search->job, 1)) {
    if (trail->end == 0) {
      trail->end = fold_cluster_at(stream, trail->start);
      trail->size = stream->cluster.size;
    }
    if (trail->lag == size && trail->size > 0)
      return true;
    *trail = (kmp_trail){.start = trail->end, .lag = trail->lag - trail->size};
  }
  return false;
}

/* Takes the first head that starts from `from` on. `offset` is where it is in the window. */
KMP_INLINE bool next_folded_head(kmp_stream *stream, size_t from, size_t *start, size_t *offset) {
  const kmp_literal *head = &stream->search->pattern->folding->head;
  const kmp_buffer *folded = &stream->window.folded;
  for (kmp_block *block = &stream->candidates;;) {
    while (block->bits) {
      *offset = block->base + kmp_lowest_bit(block->bits);
      block->bits &= block->bits - 1;
      *start = kmp_origin(&stream->window, *offset, false);
      if (*start != KMP_NOWHERE && *start >= from)
        return true;
    }
    if (stream->sifted >= stream->starts) {
      if (!kmp_next_window(stream, from, head->size - 1))
        return false;
      stream->starts = kmp_min(stream->starts, kmp_max(folded->size + 1, head->size) - head->size);
      stream->sifted = 0;
      continue;
    }
    *block = stream->search->job->kernel->find_literal(head, folded->data, stream->sifted,
                                                       stream->starts);
    stream->sifted = block->base + KMP_BLOCK;
  }
}

/* For a string that is no longer than its head. */
static bool produce_from_windows(kmp_stream *stream, kmp_match *match) {
  for (size_t offset = 0; next_folded_head(stream, stream->floor, &match->start, &offset);) {
    match->end = kmp_origin(&stream->window, offset + stream->search->pattern->longest, true);
    if (match->end != KMP_NOWHERE)
      return true;
  }
  return false;
}

/* The end of the string's match at `start` under a letter fold, or 0. */
static size_t spelling_end(const kmp_search *search, size_t start) {
  const kmp_literal *string = &search->pattern->literal;
  kmp_bytes text = search->text.data;
  size_t matched = 0;
  size_t at = start;
  for (size_t end = 0; at < text.size && kmp_tick(search->job, 1); at = end) {
    const kmp_folded *folded =
        kmp_fold_character(search->job, &search->pattern->folding->folder, text, at, &end);
    kmp_bytes piece = kmp_folded_bytes(folded, text, at, end);
    if (piece.size > string->size - matched || (piece.size == 0 && at == start))
      break;
    for (size_t i = 0; i < piece.size; i++) {
      if (piece.bytes[i] != string->bytes[matched++])
        return 0;
    }
  }
  return matched == string->size ? at : 0;
}

/* Most matches are spelled as the folded string is, but for ASCII capitals, and no mark follows. */
KMP_INLINE bool is_plain_spelling(const kmp_pattern *pattern, kmp_bytes text, size_t start) {
  const kmp_folding *folding = pattern->folding;
  if (!folding->extent[0] || start + KMP_HEAD >= text.size)
    return false;
  uint64_t differences = 0;
  for (size_t i = 0; i < 2; i++)
    differences |=
        ((kmp_load(text.bytes + start + 8 * i, 8) | folding->case_bits[i]) ^ folding->words[i]) &
        folding->extent[i];
  uint8_t after = text.bytes[start + pattern->longest];
  return (differences == 0) & ((after < 0x80) | (after >= 0xD0));
}

/* For a string so short that comparing it at each candidate is still linear. */
static bool produce_from_sieve(kmp_stream *stream, kmp_match *match) {
  const kmp_search *search = stream->search;
  while (kmp_next_candidate(stream, stream->floor, &match->start)) {
    if (!kmp_is_boundary(search->text.data, match->start))
      continue;
    match->end = is_plain_spelling(search->pattern, search->text.data, match->start)
                     ? match->start + search->pattern->longest
                     : spelling_end(search, match->start);
    stream->position = kmp_max(stream->position, match->end);
    if (match->end > 0)
      return true;
  }
  return false;
}

/* With nothing matched, goes to the next cluster that could begin a match. */
static bool skip_to_candidate(kmp_stream *stream) {
  size_t start = stream->position;
  size_t offset = 0;
  if (!stream->has_sieve && !next_folded_head(stream, start, &start, &offset))
    return false;
  for (; stream->has_sieve; start++) {
    if (!kmp_next_candidate(stream, start, &start))
      return false;
    if (kmp_is_boundary(stream->search->text.data, start))
      break;
  }
  stream->position = start;
  stream->trail = (kmp_trail){.start = start};
  return true;
}

/* Whether the part that is matched, and so any later match, begins at the limit or beyond. */
static bool is_past_limit(kmp_stream *stream) {
  if (stream->position <= stream->limit)
    return false;
  trail_to(stream, stream->matched);
  return stream->trail.start >= stream->limit;
}

/* The next array is not built for as long as the string goes on matching. */
static bool step_matcher(kmp_stream *stream, kmp_bytes folded) {
  kmp_pattern *pattern = stream->search->pattern;
  for (size_t i = 0; i < folded.size; i++) {
    if (stream->matched < pattern->longest &&
        pattern->literal.bytes[stream->matched] == folded.bytes[i])
      stream->matched++;
    else if (kmp_need_borders(stream->search->job, pattern))
      stream->matched = kmp_string_step(pattern, stream->matched, folded.bytes[i]);
    else
      return false;
  }
  return true;
}

static bool produce_by_clusters(kmp_stream *stream, kmp_match *match) {
  kmp_job *job = stream->search->job;
  kmp_pattern *pattern = stream->search->pattern;
  if (stream->floor >= stream->position) {
    stream->position = stream->floor;
    stream->matched = 0;
  }
  while (stream->matched > 0
             ? stream->position < stream->search->text.data.size && !is_past_limit(stream)
             : skip_to_candidate(stream)) {
    stream->position = fold_cluster_at(stream, stream->position);
    kmp_bytes folded = kmp_buffer_bytes(&stream->cluster);
    if (folded.size > pattern->longest)
      stream->matched = folded.size = 0;
    if (!kmp_tick(job, 1) || !step_matcher(stream, folded))
      return false;
    stream->trail.lag += folded.size;

    if (stream->matched == pattern->longest && folded.size > 0 &&
        trail_to(stream, pattern->longest)) {
      match->start = stream->trail.start;
      match->end = stream->position;
      return match->start < stream->limit;
    }
  }
  return false;
}

/* Each filter is made when about as much time has gone into searching without it. */
enum { WORTH_A_SIEVE = 2048, WORTH_AN_ANCHOR = 2 << 20, ROW_COST = 128 };

static void make_sieve(kmp_folding *folding, unsigned fold) {
  kmp_bytes string = kmp_buffer_bytes(&folding->bytes);
  /* The marks that noaccent skips look too much like the letters of other alphabets. */
  if (fold != KMP_NOCASE && (fold & ~(unsigned)KMP_LETTER_FOLDS || string.bytes[0] >= 0x80))
    return;
  kmp_sieve_for_spellings(&folding->sieve, string, fold);
  for (size_t i = 0; i < string.size && string.size <= KMP_HEAD; i++) {
    bool has_case = fold & KMP_NOCASE && string.bytes[i] - (unsigned)'a' < 26;
    folding->words[i / 8] |= (uint64_t)string.bytes[i] << i % 8 * 8;
    folding->case_bits[i / 8] |= (uint64_t)has_case << (i % 8 * 8 + 5);
    folding->extent[i / 8] |= UINT64_C(0xFF) << i % 8 * 8;
  }
}

static KMP_NOINLINE void improve_filters(const kmp_search *search) {
  const kmp_pattern *pattern = search->pattern;
  kmp_folding *folding = pattern->folding;
  bool can_sift = search->job->kernel->find_sieve != NULL;
  size_t before = folding->searched;
  folding->searched += search->text.data.size + ROW_COST;
  if (before < WORTH_A_SIEVE && folding->searched >= WORTH_A_SIEVE) {
    folding->head = kmp_rare_literal((kmp_bytes){folding->head.bytes, folding->head.size});
    if (can_sift)
      make_sieve(folding, pattern->fold);
  }
  if (folding->searched >= WORTH_AN_ANCHOR && can_sift && !folding->sieve.span &&
      !(pattern->fold & KMP_NOPUNCT))
    kmp_make_anchor(&folding->anchor, kmp_buffer_bytes(&folding->bytes), pattern->fold);
}

void kmp_start_folded(kmp_stream *stream) {
  const kmp_pattern *pattern = stream->search->pattern;
  if (pattern->folding->searched < WORTH_AN_ANCHOR && pattern->longest > 0)
    improve_filters(stream->search);
  kmp_buffer_start(&stream->cluster, stream->cluster_room, sizeof stream->cluster_room);
  stream->starts = stream->sifted = 0;
  stream->has_sieve = pattern->folding->sieve.span > 0;
  if (stream->has_sieve) {
    kmp_leave_room(stream, pattern->folding->sieve.span);
    stream->produce = pattern->longest <= 2 * KMP_HEAD ? produce_from_sieve : produce_by_clusters;
  } else {
    stream->produce = pattern->longest <= KMP_HEAD ? produce_from_windows : produce_by_clusters;
  }
}
