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

/* Better filters cost about as much as searching a few rows without them. */
static void improve_filters(const kmp_search *search) {
  enum { WORTH_FILTERS = 2048 };
  kmp_folding *folding = search->pattern->folding;
  if (folding->searched >= WORTH_FILTERS || search->pattern->longest == 0)
    return;
  folding->searched += search->text.data.size + KMP_BLOCK;
  if (folding->searched < WORTH_FILTERS)
    return;
  folding->head = kmp_rare_literal((kmp_bytes){folding->head.bytes, folding->head.size});
  unsigned fold = search->pattern->fold;
  if (!(fold & ~(unsigned)KMP_LETTER_FOLDS) && search->job->kernel->sifts_with_vectors)
    folding->sieve_span =
        kmp_sieve_for_spellings(&folding->sieve, kmp_buffer_bytes(&folding->bytes), fold);
}

void kmp_start_folded(kmp_stream *stream) {
  const kmp_pattern *pattern = stream->search->pattern;
  improve_filters(stream->search);
  kmp_buffer_start(&stream->cluster, stream->cluster_room, sizeof stream->cluster_room);
  stream->starts = stream->sifted = 0;
  stream->has_sieve = pattern->folding->sieve_span > 0;
  if (stream->has_sieve)
    kmp_leave_room(stream, pattern->folding->sieve_span);
  stream->produce =
      stream->has_sieve || pattern->longest > KMP_HEAD ? produce_by_clusters : produce_from_windows;
}
