/* A *segment* is the pieces from one `%` up to the next. Each segment is put at the first place
 * where it matches, since that leaves the most text to those after it. So no segment is ever tried
 * again, and only one that has an `_` can take more than linear time.
 *
 * An `_` takes one cluster (text/cluster.h), and a literal takes whole clusters.
 *
 * A NUL is looked for only in the text that a wildcard takes, and at the end. No literal has one.
 * So `word%` reads no more than the start of a text. */
#include "results/like.h"

#include "search/planner.h"

/* How far the text and the pattern have been matched. */
typedef struct {
  kmp_bytes rest;              /* of the text; it begins with a cluster */
  const kmp_like_piece *piece; /* the next one, or NULL once the last has matched */
} like_place;

KMP_INLINE void pass_like_text(like_place *place, size_t size) {
  place->rest = kmp_slice(place->rest, size, place->rest.size);
}

KMP_INLINE bool is_like_text_at_end(const like_place *place) {
  return place->rest.size == 0 || place->rest.bytes[0] == '\0';
}

/* Whether the text begins with a cluster of one ASCII character that is not a space. Each fold of
 * LIKE does no more to that than to make it lower case. */
KMP_INLINE bool begins_with_lone_ascii(kmp_bytes text) {
  return text.bytes[0] > ' ' && text.bytes[0] < 0x80 && (text.size == 1 || text.bytes[1] < 0x80);
}

/* Characters that vanish at the start of a text, such as a byte order mark, form a cluster of their
 * own, which counts for nothing. */
KMP_INLINE void pass_vanishing(kmp_job *job, const kmp_like_pattern *like, like_place *place) {
  kmp_folder *folder = like->pattern.folder;
  size_t end = 0;
  if (like->options != KMP_NOCASE && place->rest.size > 0 && !begins_with_lone_ascii(place->rest) &&
      kmp_fold_character(job, folder, place->rest, 0, &end)->vanishes)
    pass_like_text(place, kmp_cluster_end(job, folder, place->rest, 0));
}

KMP_INLINE bool pass_underscores(kmp_job *job, const kmp_like_pattern *like, like_place *place) {
  for (size_t left = place->piece->underscores; left > 0; left--) {
    if (is_like_text_at_end(place) || !kmp_tick(job, 1))
      return false;
    pass_like_text(place, begins_with_lone_ascii(place->rest)
                              ? 1
                              : kmp_cluster_end(job, like->pattern.folder, place->rest, 0));
  }
  return true;
}

/* Passes one cluster if `wanted` begins with its folding. Returns the size of that, or else 0. */
static KMP_NOINLINE size_t pass_like_cluster(kmp_job *job, const kmp_like_pattern *like,
                                             like_place *place, kmp_bytes wanted) {
  uint8_t room[2 * KMP_BLOCK];
  kmp_buffer folded;
  kmp_buffer_start(&folded, room, sizeof room);
  pass_like_text(place,
                 kmp_fold_cluster(job, like->pattern.folder, place->rest, 0, wanted.size, &folded));
  bool is_wanted = folded.size <= wanted.size && !memcmp(folded.data, wanted.bytes, folded.size);
  kmp_buffer_free(&folded);
  return is_wanted ? folded.size : 0;
}

KMP_INLINE bool pass_like_literal(kmp_job *job, const kmp_like_pattern *like, like_place *place) {
  kmp_bytes wanted = kmp_literal_of(like, place->piece);
  for (size_t size = 0; wanted.size > 0; wanted = kmp_slice(wanted, size, wanted.size)) {
    if (place->rest.size == 0 || !kmp_tick(job, 1))
      return false;
    if (begins_with_lone_ascii(place->rest)) {
      uint8_t byte = place->rest.bytes[0];
      size = (byte - (unsigned)'A' < 26 ? byte | 0x20 : byte) == wanted.bytes[0];
      pass_like_text(place, 1);
    } else {
      size = pass_like_cluster(job, like, place, wanted);
    }
    if (size == 0)
      return false;
  }
  return true;
}

/* Matches the pieces up to the next `%`, each just where the one before has ended. */
KMP_INLINE bool pass_fixed_pieces(kmp_job *job, const kmp_like_pattern *like, like_place *place) {
  for (; !place->piece->has_percent; place->piece++) {
    if (!pass_underscores(job, like, place))
      return false;
    if (kmp_is_last_piece(place->piece)) {
      place->piece = NULL;
      return is_like_text_at_end(place);
    }
    if (!pass_like_literal(job, like, place))
      return false;
  }
  return true;
}

/* Tries the rest of the segment after each match of its first literal that starts from `from` up to
 * `limit`. It sets `start` to that of the first match that will do. */
static bool try_segment_between(const kmp_search *search, const kmp_like_pattern *like,
                                like_place *place, size_t from, size_t limit, size_t *start) {
  bool is_found = false;
  kmp_stream stream;
  kmp_open_stream(&stream, search, KMP_EACH_START, from, limit);
  for (kmp_match match; !is_found && kmp_next_match(&stream, &match);) {
    like_place after = {place->rest, place->piece + 1};
    pass_like_text(&after, match.end);
    is_found = pass_fixed_pieces(search->job, like, &after);
    if (is_found) {
      *place = after;
      *start = match.start;
    }
  }
  kmp_close_stream(&stream);
  return is_found;
}

/* For a piece that keeps no string pattern. There may be thousands of those, and a stream folds far
 * ahead of its first match. So this reads stretches that double, from a short one. */
static KMP_NOINLINE bool try_segment_in_stretches(kmp_job *job, const kmp_like_pattern *like,
                                                  like_place *place, size_t *start) {
  kmp_pattern *string = kmp_compile_string(job, kmp_literal_of(like, place->piece), like->options);
  kmp_search search = {job, string, {place->rest, false}, like->options};
  size_t size = place->rest.size;
  bool is_found = false;
  for (size_t from = 0, limit = 0; !is_found && from < size && job->status == KMP_OK;
       from = limit) {
    limit = from + kmp_min(size - from, from + string->longest + KMP_BLOCK);
    is_found = try_segment_between(&search, like, place, from, limit, start);
  }
  kmp_release_pattern(string);
  return is_found;
}

/* Finds the first place where the segment matches, and moves past it. */
KMP_INLINE bool find_like_segment(kmp_job *job, const kmp_like_pattern *like, like_place *place,
                                  size_t *start) {
  if (KMP_UNLIKELY(!place->piece->string))
    return try_segment_in_stretches(job, like, place, start);
  kmp_search search = {job, place->piece->string, {place->rest, false}, like->options};
  kmp_candidate first = kmp_first_candidate(&search);
  if (first.start == KMP_NOWHERE)
    return false;
  /* Before a final `%` it does not matter where the match ends, so no stream is needed. */
  const kmp_like_piece *next = place->piece + 1;
  if (first.is_match && next->has_percent && next->underscores == 0 && kmp_is_last_piece(next)) {
    *start = first.start;
    place->piece = NULL;
    return true;
  }
  return try_segment_between(&search, like, place, first.start, place->rest.size, start);
}

bool kmp_is_like(kmp_job *job, const kmp_like_pattern *like, kmp_bytes text) {
  like_place place = {text, like->pieces.data};
  pass_vanishing(job, like, &place);
  if (!like->can_match || !pass_fixed_pieces(job, like, &place))
    return false;
  while (place.piece) {
    KMP_ASSERT(place.piece->has_percent);
    if (!pass_underscores(job, like, &place))
      return false;
    if (kmp_is_last_piece(place.piece))
      return true;
    const uint8_t *skipped = place.rest.bytes;
    size_t start = 0;
    if (!find_like_segment(job, like, &place, &start) || memchr(skipped, '\0', start))
      return false;
  }
  return true;
}
