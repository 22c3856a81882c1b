/* Matches of a folded string. From each candidate of the sieve, characters are folded as they are
 * read and fed to KMP. Nothing folded is kept: to learn where a match began, a second offset
 * trails behind and folds the same characters again. */
#include "search/producers.h"
#include "string/spellings.h"
#include "text/fold.h"

/* Moves the trail up to the last `size` folded bytes. False if they begin inside a character. */
static bool trail_to(kmp_stream *stream, size_t size) {
  const kmp_search *search = stream->search;
  while (stream->lag >= size && kmp_tick(search->job, 1)) {
    kmp_folded folded;
    size_t end =
        kmp_fold_character(search->text.data, stream->trail, search->pattern->fold, &folded);
    if (stream->lag == size && folded.size > 0)
      return true;
    stream->lag -= folded.size;
    stream->trail = end;
  }
  return false;
}

/* With nothing matched, goes to the next character that could begin a match. */
static bool skip_to_candidate(kmp_stream *stream) {
  size_t start = stream->position;
  for (;; start++) {
    if (stream->has_sieve ? !kmp_next_candidate(stream, start, &start) : start >= stream->limit)
      return false;
    if (kmp_is_boundary(stream->search->text.data, start))
      break;
  }
  stream->position = stream->trail = start;
  stream->lag = 0;
  return true;
}

/* Whether the part that is matched, and so any later match, begins at the limit or beyond. */
static bool is_past_limit(kmp_stream *stream) {
  if (stream->position <= stream->limit)
    return false;
  trail_to(stream, stream->matched);
  return stream->trail >= stream->limit;
}

static bool produce_folded(kmp_stream *stream, kmp_match *match) {
  kmp_job *job = stream->search->job;
  kmp_pattern *pattern = stream->search->pattern;
  kmp_bytes text = stream->search->text.data;
  if (stream->floor >= stream->position) {
    stream->position = stream->floor;
    stream->matched = 0;
  }
  while (stream->matched > 0 ? stream->position < text.size && !is_past_limit(stream)
                             : skip_to_candidate(stream)) {
    kmp_folded folded;
    stream->position = kmp_fold_character(text, stream->position, pattern->fold, &folded);
    if (!kmp_need_borders(job, pattern) || !kmp_tick(job, 1))
      return false;
    if (folded.size > pattern->longest) {
      stream->matched = 0;
      continue;
    }
    for (size_t i = 0; i < folded.size; i++)
      stream->matched = kmp_string_step(pattern, stream->matched, folded.bytes[i]);
    stream->lag += folded.size;

    if (stream->matched == pattern->longest && folded.size > 0 &&
        trail_to(stream, pattern->longest)) {
      stream->position = kmp_skip_marks(job, text, stream->position, pattern->fold);
      match->start = stream->trail;
      match->end = stream->position;
      return match->start < stream->limit;
    }
  }
  return false;
}

void kmp_start_folded(kmp_stream *stream) {
  /* Building the sieve costs about as much as folding this much text. */
  enum { WORTH_A_SIEVE = 512 };
  const kmp_pattern *pattern = stream->search->pattern;
  kmp_folded_string *string = pattern->folded;
  if (!string->sieve_span) {
    string->unfiltered += stream->search->text.data.size;
    if (string->unfiltered > WORTH_A_SIEVE)
      string->sieve_span =
          kmp_sieve_for_spellings(&string->sieve, kmp_buffer_bytes(&string->bytes), pattern->fold);
  }
  stream->has_sieve = string->sieve_span > 0;
  kmp_leave_room(stream, kmp_max(string->sieve_span, 1));
  stream->produce = produce_folded;
}
