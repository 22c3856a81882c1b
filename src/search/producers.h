/* The producers of the match stream. Each yields every match from the stream's floor on, once. */
#ifndef KMP_SEARCH_PRODUCERS_H
#define KMP_SEARCH_PRODUCERS_H

#include "search/stream.h"

/* Each sets `produce`, and may lower `limit`. */
KMP_PRIVATE void kmp_start_literal(kmp_stream *stream);
KMP_PRIVATE void kmp_start_folded(kmp_stream *stream);
KMP_PRIVATE void kmp_start_list(kmp_stream *stream);

KMP_PRIVATE bool kmp_read_window(kmp_stream *stream, size_t from, size_t overlap);

/* Moves the window on, but not to before `from`, folding it if the pattern has a fold. It reaches
 * `overlap` bytes beyond its starts. False at the limit. */
KMP_INLINE bool kmp_next_window(kmp_stream *stream, size_t from, size_t overlap) {
  from = kmp_max(from, stream->filtered);
  return from < stream->limit && kmp_read_window(stream, from, overlap);
}

KMP_PRIVATE void kmp_close_exceptions(kmp_stream *stream);

/* For a list: counts every match without visiting each. Not for folds or filters. */
KMP_PRIVATE uint64_t kmp_count_every_keyword(kmp_stream *stream);

/* Lowers the limit to the last start that leaves room for `size` bytes. */
KMP_INLINE void kmp_leave_room(kmp_stream *stream, size_t size) {
  size_t text_size = stream->search->text.data.size;
  stream->limit = size > text_size ? 0 : kmp_min(stream->limit, text_size - size + 1);
}

#endif
