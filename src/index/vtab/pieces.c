/* Cuts a need into the pieces that are looked up for it. */
#include "index/vtab/lookup.h"

enum {
  MOST_NEED_BYTES = 256,
  MOST_PIECES = 16,
  SHORTEST_INSIDE = 3 /* too many words hold a shorter string */
};

/* It is false if the piece has no room. */
static bool extend_piece(kmp_piece *piece, kmp_symbol symbol) {
  if (piece->size + KMP_MAX_CODE_SIZE > KMP_LONGEST_PIECE)
    return false;
  piece->size += (uint8_t)kmp_encode(kmp_code_of(symbol), piece->bytes + piece->size);
  return true;
}

/* Leaving a kind of symbol out of both strings adds no typo, and nor does keeping only the start of
 * the piece. So the piece has the first of the need's letters and digits. */
static void add_piece_with_typos(kmp_job *job, kmp_buffer *pieces, const kmp_need *need,
                                 const kmp_symbol *symbols, size_t count) {
  kmp_piece piece = {.typos = need->like.typos};
  size_t letters = 0;
  for (size_t i = 0; i < count; i++)
    letters += !(symbols[i] & KMP_IS_SINGLE) && extend_piece(&piece, symbols[i]);
  if (letters > need->like.typos)
    kmp_buffer_append(job, pieces, &piece, sizeof piece);
}

/* A piece is one single, or else it runs up to the next single or break. Under nopunct the breaks
 * of a pattern say nothing about the text. Nor do those that stand for invalid bytes, which may be
 * part of a character there. It is false if the first symbols make no piece. */
static bool add_exact_pieces(kmp_job *job, kmp_buffer *pieces, const kmp_need *need,
                             const kmp_symbol *symbols, size_t count, bool is_valid) {
  bool is_nopunct = need->options & KMP_NOPUNCT;
  kmp_symbol edges = is_nopunct ? KMP_IS_SINGLE : KMP_IS_SINGLE | KMP_FOLLOWS_BREAK;
  bool has_first = true;
  for (size_t first = 0, end = 0, made = 0; first < count && made < MOST_PIECES; first = end) {
    kmp_piece piece = {.forms_of = need->forms_of,
                       .is_in_one_word = symbols[first] & KMP_IS_SINGLE};
    bool is_whole = extend_piece(&piece, symbols[first]);
    for (end = first + 1; !piece.is_in_one_word && end < count && !(symbols[end] & edges); end++)
      is_whole = extend_piece(&piece, symbols[end]);
    if (piece.is_in_one_word && end < count)
      piece.bytes[piece.size++] = kmp_tag_of(symbols[first], symbols[end]);
    piece.crosses_breaks = is_nopunct && !piece.is_in_one_word;
    piece.ends_word = is_valid && is_whole && end < count;
    piece.starts_word =
        piece.is_in_one_word ||
        (is_valid && (first > 0 || symbols[0] & edges || need->options & KMP_WORD_TESTS));
    if (piece.starts_word || piece.size >= SHORTEST_INSIDE) {
      kmp_buffer_append(job, pieces, &piece, sizeof piece);
      made++;
    }
    has_first &= made > 0;
  }
  return has_first;
}

/* Whether the symbols, but for typos, could come from the text of a REAL, such as -1.5e+20 or Inf.
 */
static bool may_be_numeric(const kmp_symbol *symbols, size_t count, size_t typos) {
  size_t others = 0;
  for (size_t i = 0; i < count; i++) {
    uint32_t code = kmp_code_of(symbols[i]);
    others += code >= 0x80 || !strchr("0123456789einf", (int)code);
  }
  return others <= typos;
}

kmp_cut_need kmp_cut(kmp_job *job, kmp_symbol_memo *memo, const kmp_need *need,
                     kmp_buffer *pieces) {
  /* Only the start of a long string is used, and it is cut between two characters. */
  size_t size = kmp_min(need->string.size, MOST_NEED_BYTES);
  while (size > 0 && size < need->string.size && kmp_is_continuation(need->string.bytes[size]))
    size--;
  kmp_symbol symbols[KMP_MOST_SYMBOLS_READ];
  kmp_symbol_reader reader = {job, memo, kmp_slice(need->string, 0, size), .offset = 0};
  reader.skips_currency = (need->options & (KMP_NOPUNCT | KMP_NORMALIZE)) == KMP_NOPUNCT;
  size_t count = kmp_read_symbols(&reader, symbols);
  kmp_free_word_memo(&reader.edges);

  kmp_cut_need cut = {.first_piece = pieces->size / sizeof(kmp_piece),
                      .may_be_in_real = may_be_numeric(symbols, count, need->like.typos),
                      .may_span_currency = reader.skips_currency,
                      .begins_with_piece = true,
                      .has_dropped = reader.has_dropped};
  if (need->like.typos > 0)
    add_piece_with_typos(job, pieces, need, symbols, count);
  else
    cut.begins_with_piece =
        add_exact_pieces(job, pieces, need, symbols, count, !reader.has_seen_invalid);
  cut.end_piece = pieces->size / sizeof(kmp_piece);
  /* A piece that is nearly full may have been cut short. */
  cut.is_one_piece = cut.begins_with_piece && cut.end_piece == cut.first_piece + 1 &&
                     reader.offset == need->string.size &&
                     ((const kmp_piece *)pieces->data)[cut.first_piece].size + KMP_MAX_CODE_SIZE <=
                         KMP_LONGEST_PIECE;
  return cut;
}
