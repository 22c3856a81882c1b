/* A pattern of LIKE, compiled. It is a list of pieces, each of which is a run of wildcards and the
 * literal text after it. The last piece has no literal, and stands for the end of the text. So
 * `ab%_cd_e%` has these pieces:
 *
 *   has_percent  underscores  literal
 *   false        0            ab
 *   true         1            cd
 *   false        1            e
 *   true         0
 *
 * A literal after a `%` is searched for, as a string pattern. Any other has only one place where it
 * can be, and is compared there. */
#ifndef KMP_RESULTS_LIKE_H
#define KMP_RESULTS_LIKE_H

#include "search/pattern.h"

typedef struct {
  bool has_percent;
  uint32_t underscores;
  /* Where the literal lies in `literals`. It is folded unless the piece has a `%`. */
  uint32_t start, end;
  /* The literal compiled, in the first few pieces that have a `%`, and NULL in all others. Each
   * string pattern can grow to 48 KB, which is too much to keep for thousands of pieces. */
  kmp_pattern *string;
} kmp_like_piece;

typedef struct {
  kmp_pattern pattern; /* its folder is not focused */
  unsigned options;    /* those of its fold */
  kmp_buffer pieces;   /* kmp_like_piece items */
  kmp_buffer literals; /* the escape character, and then the literals without their escapes */
  size_t escape_size;
  bool can_match; /* it is false for a pattern that ends in its escape character */
  /* The buffers begin in this room, so that an ordinary pattern takes few allocations. */
  kmp_like_piece piece_room[4];
  uint8_t literal_room[64];
} kmp_like_pattern;

/* `escape` is one character, or empty. Returns a pattern with one reference, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_compile_like(kmp_job *job, kmp_bytes source, kmp_bytes escape,
                                          unsigned options);

KMP_INLINE const kmp_like_pattern *kmp_as_like(const kmp_pattern *pattern) {
  KMP_ASSERT(pattern->kind == KMP_LIKE_PATTERN);
  return (const kmp_like_pattern *)pattern;
}

KMP_INLINE kmp_bytes kmp_escape_of(const kmp_like_pattern *like) {
  return kmp_slice(kmp_buffer_bytes(&like->literals), 0, like->escape_size);
}

KMP_INLINE kmp_bytes kmp_literal_of(const kmp_like_pattern *like, const kmp_like_piece *piece) {
  return kmp_slice(kmp_buffer_bytes(&like->literals), piece->start, piece->end);
}

KMP_INLINE bool kmp_is_last_piece(const kmp_like_piece *piece) {
  return piece->start == piece->end;
}

/* Tests a text against the pattern. As for SQLite's own LIKE, the text ends at its first NUL, if it
 * has one. */
KMP_PRIVATE bool kmp_is_like(kmp_job *job, const kmp_like_pattern *like, kmp_bytes text);

#endif
