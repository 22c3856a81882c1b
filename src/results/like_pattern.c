/* Cuts a pattern of LIKE into its pieces. */
#include "results/like.h"

#include "search/planner.h"
#include "text/window.h"

enum { MOST_KEPT_STRINGS = 8 };

typedef struct {
  kmp_job *job;
  kmp_like_pattern *like;
  kmp_like_piece piece; /* the one being read */
  kmp_buffer literal;   /* its literal so far */
  kmp_buffer folded;
  size_t kept_strings;
} like_reader;

static void free_like_parts(kmp_pattern *pattern) {
  kmp_like_pattern *self = (kmp_like_pattern *)pattern;
  const kmp_like_piece *pieces = self->pieces.data;
  for (size_t i = 0; i < self->pieces.size / sizeof *pieces; i++)
    kmp_release_pattern(pieces[i].string);
  kmp_buffer_free(&self->pieces);
  kmp_buffer_free(&self->literals);
}

/* Adds the piece that has been read, with this literal, and begins the next. */
static bool add_like_piece(like_reader *reader, kmp_bytes literal) {
  kmp_like_pattern *like = reader->like;
  kmp_like_piece *piece = kmp_buffer_push(reader->job, &like->pieces, sizeof *piece);
  if (!piece)
    return false;
  *piece = reader->piece;
  reader->piece = (kmp_like_piece){0};
  if (literal.size == 0)
    return true;
  piece->start = (uint32_t)like->literals.size;
  piece->end = (uint32_t)(like->literals.size + literal.size);
  if (piece->has_percent && reader->kept_strings++ < MOST_KEPT_STRINGS) {
    piece->string = kmp_compile_string(reader->job, literal, like->options);
    if (!piece->string)
      return false;
    like->pattern.memory += piece->string->memory;
  }
  return kmp_buffer_append(reader->job, &like->literals, literal.bytes, literal.size);
}

/* Ends the piece, unless its literal folds to nothing. Then its run of wildcards goes on. */
static bool end_like_literal(like_reader *reader) {
  kmp_bytes literal = kmp_buffer_bytes(&reader->literal);
  reader->literal.size = reader->folded.size = 0;
  if (literal.size > 0 &&
      !kmp_fold_append(reader->job, reader->like->pattern.folder, &reader->folded, literal,
                       KMP_MAX_ALLOCATION - 1, KMP_NO_MEMORY))
    return false;
  return reader->folded.size == 0 ||
         add_like_piece(reader,
                        reader->piece.has_percent ? literal : kmp_buffer_bytes(&reader->folded));
}

static bool is_escape_at(kmp_bytes source, size_t at, kmp_bytes escape) {
  return escape.size > 0 && escape.size <= source.size - at &&
         memcmp(source.bytes + at, escape.bytes, escape.size) == 0;
}

/* The wildcards and the escape are read before anything is folded. */
static bool read_like_pieces(like_reader *reader, kmp_bytes source, kmp_bytes escape) {
  for (size_t at = 0; at < source.size; at++) {
    bool is_escaped = is_escape_at(source, at, escape);
    at += is_escaped ? escape.size : 0;
    if (at == source.size) {
      reader->like->can_match = false;
      break;
    }
    const uint8_t *byte = source.bytes + at;
    bool is_wildcard = !is_escaped && (*byte == '%' || *byte == '_');
    if (!kmp_tick(reader->job, 8) ||
        !(is_wildcard ? end_like_literal(reader)
                      : kmp_buffer_append(reader->job, &reader->literal, byte, 1)))
      return false;
    reader->piece.has_percent |= is_wildcard && *byte == '%';
    reader->piece.underscores += is_wildcard && *byte == '_';
  }
  return end_like_literal(reader) && add_like_piece(reader, KMP_NO_BYTES);
}

kmp_pattern *kmp_compile_like(kmp_job *job, kmp_bytes source, kmp_bytes escape, unsigned options) {
  KMP_ASSERT(options & KMP_NOCASE && !(options & ~(unsigned)KMP_LOOSE_FOLDS));
  kmp_like_pattern *self =
      kmp_new_pattern(job, KMP_LIKE_PATTERN, sizeof *self, source, kmp_fold_for(options));
  if (!self)
    return NULL;
  self->pattern.free_parts = free_like_parts;
  self->pattern.variant = options | KMP_AS_LIKE;
  self->options = options;
  self->escape_size = escape.size;
  self->can_match = true;
  kmp_buffer_start(&self->pieces, self->piece_room, sizeof self->piece_room);
  kmp_buffer_start(&self->literals, self->literal_room, sizeof self->literal_room);

  like_reader reader = {.job = job, .like = self};
  uint8_t room[2][4 * KMP_BLOCK];
  kmp_buffer_start(&reader.literal, room[0], sizeof room[0]);
  kmp_buffer_start(&reader.folded, room[1], sizeof room[1]);
  bool is_read = kmp_buffer_append(job, &self->literals, escape.bytes, escape.size) &&
                 read_like_pieces(&reader, source, escape) && job->status == KMP_OK;
  kmp_buffer_free(&reader.literal);
  kmp_buffer_free(&reader.folded);
  self->pattern.memory += self->pieces.capacity + self->literals.capacity;
  if (is_read)
    return &self->pattern;
  kmp_release_pattern(self);
  return NULL;
}
