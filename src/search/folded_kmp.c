/* Finds a long folded string. From each candidate on, clusters are folded one by one and fed to
 * KMP, until nothing of the string is matched any more.
 *
 * The folded text is not kept, since that would take as much memory as a match. To learn where in
 * the text a match starts, a trail follows behind the matcher and folds the same clusters again. */
#include "search/folded.h"

/* Folds one cluster into the scan's buffer, and returns its end. */
static size_t fold_cluster_at(kmp_stream *stream, size_t start) {
  const kmp_search *search = stream->search;
  kmp_buffer *cluster = &stream->scan.folded.cluster;
  cluster->size = 0;
  return kmp_fold_cluster(search->job, search->pattern->folder, search->text.data, start,
                          search->pattern->longest, cluster);
}

/* Moves the trail on to where the last `size` folded bytes begin. It is false if that is inside a
 * cluster, and then the trail stops at the next one. */
static bool move_trail(kmp_stream *stream, size_t size) {
  kmp_trail *trail = &stream->scan.folded.trail;
  while (trail->lag >= size && kmp_tick(stream->search->job, 1)) {
    if (trail->end == 0) {
      trail->end = fold_cluster_at(stream, trail->start);
      trail->size = stream->scan.folded.cluster.size;
    }
    if (trail->lag == size && trail->size > 0)
      return true;
    *trail = (kmp_trail){.start = trail->end, .lag = trail->lag - trail->size};
  }
  return false;
}

/* Whether what is matched so far can still become a match that starts before the limit. */
static bool can_go_on(kmp_stream *stream) {
  kmp_folded_scan *scan = &stream->scan.folded;
  if (scan->position == stream->search->text.data.size)
    return false;
  if (scan->position <= stream->limit)
    return true;
  move_trail(stream, scan->matched);
  return scan->trail.start < stream->limit;
}

static bool start_at_candidate(kmp_stream *stream, kmp_start_finder *find_start) {
  kmp_folded_scan *scan = &stream->scan.folded;
  size_t start = 0;
  if (!find_start(stream, scan->position, &start))
    return false;
  scan->position = start;
  scan->trail = (kmp_trail){.start = start};
  return true;
}

/* Feeds bytes to KMP. The next array is not built for as long as the string goes on matching. */
static bool feed_matcher(kmp_job *job, kmp_folded_scan *scan, kmp_bytes folded) {
  kmp_matcher *matcher = &scan->pattern->string.matcher;
  for (size_t i = 0; i < folded.size; i++) {
    if (scan->matched < matcher->string.size &&
        matcher->string.bytes[scan->matched] == folded.bytes[i])
      scan->matched++;
    else if (kmp_ensure_borders(job, matcher))
      scan->matched = kmp_matcher_step(matcher, scan->matched, folded.bytes[i]);
    else
      return false;
  }
  return true;
}

bool kmp_next_by_folded_kmp(kmp_stream *stream, kmp_start_finder *find_start, kmp_match *match) {
  kmp_job *job = stream->search->job;
  kmp_folded_scan *scan = &stream->scan.folded;
  size_t size = scan->pattern->string.pattern.longest;
  KMP_ASSERT(!(stream->search->options & KMP_QUERY)); /* This cannot end inside a cluster. */
  if (stream->floor >= scan->position) {
    scan->position = stream->floor;
    scan->matched = 0;
  }
  while (scan->matched > 0 ? can_go_on(stream) : start_at_candidate(stream, find_start)) {
    scan->position = fold_cluster_at(stream, scan->position);
    stream->read_to = kmp_max(stream->read_to, scan->position);
    kmp_bytes folded = kmp_buffer_bytes(&scan->cluster);
    if (folded.size > size) /* No match can hold this cluster. */
      scan->matched = folded.size = 0;
    if (!kmp_tick(job, 1) || !feed_matcher(job, scan, folded))
      return false;
    scan->trail.lag += folded.size;

    if (scan->matched == size && folded.size > 0 && move_trail(stream, size)) {
      match->start = scan->trail.start;
      match->end = scan->position;
      return match->start < stream->limit;
    }
  }
  return false;
}
