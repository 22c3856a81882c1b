/* The rules about a match's surroundings. docs/disguises.md states them for users. */
#include "disguise/context.h"

#include "text/word.h"

/* Replaces a cell with its neighbour. */
static void move_cell(const kmp_cell_reader *reader, kmp_cell *cell, bool is_ahead) {
  if (is_ahead)
    kmp_read_cell(reader, cell->end, cell);
  else
    kmp_read_cell_before(reader, cell->start, cell);
}

/* ---- Word edges ---- */

/* Whether a cell would be part of a word if it stood beside a letter. */
static bool may_be_in_word(const kmp_cell *cell) {
  return cell->traits & (KMP_CELL_IS_WORD | KMP_CELL_IS_BOLD) ||
         (cell->lookalikes[0] && !kmp_is_unspaced_cell(cell));
}

/* Whether the neighbour of a match belongs to a word. Underscores do if they join the match to one,
 * as in a name in code, and do not if they only frame it. */
static bool is_word_beside(const kmp_cell_reader *reader, const kmp_cell *beside, bool is_ahead) {
  if (beside->base != '_')
    return beside->traits & KMP_CELL_IS_WORD;
  kmp_cell cell = *beside;
  for (size_t i = 0; i < KMP_MOST_GAP_CELLS && cell.base == '_'; i++)
    move_cell(reader, &cell, is_ahead);
  return cell.traits & KMP_CELL_IS_WORD;
}

/* An offset before the text has wrapped around, and so lies beyond it too. */
static bool is_one_of_at(kmp_bytes text, size_t offset, uint8_t first, uint8_t last) {
  return offset < text.size && text.bytes[offset] >= first && text.bytes[offset] <= last;
}

bool kmp_is_name_edge(kmp_bytes text, size_t offset, bool is_end) {
  size_t behind = offset;
  size_t ahead = offset;
  if (kmp_flags_of_base(text, &ahead, true) & KMP_IS_CAPITAL &&
      (kmp_flags_of_base(text, &behind, false) | kmp_flags_of_base(text, &ahead, true)) &
          KMP_IS_SMALL)
    return true;
  size_t outside = is_end ? offset : offset - 1;
  size_t step = is_end ? 1 : SIZE_MAX;
  /* A lone digit is no number if it can be a letter, as all but 2 can. */
  return is_one_of_at(text, outside, '_', '_') ||
         (is_one_of_at(text, outside, '0', '9') && !is_one_of_at(text, outside - step, '0', '9') &&
          (text.bytes[outside] == '2' || is_one_of_at(text, outside + step, '0', '9')));
}

kmp_edge_kind kmp_edge_between(const kmp_cell_reader *reader, const kmp_cell *left,
                               const kmp_cell *right, bool is_end, unsigned options) {
  if (!may_be_in_word(is_end ? left : right) || left->traits & KMP_CELL_HAS_FILLER ||
      !(kmp_are_same_cells(left, right) || is_word_beside(reader, is_end ? right : left, is_end)))
    return KMP_WORD_EDGE;
  return options & KMP_NAMES && kmp_is_name_edge(reader->text, right->start, is_end)
             ? KMP_NAME_EDGE
             : KMP_INSIDE_WORD;
}

/* ---- Markdown ---- */

/* Emphasis has at most three signs on each side, and is looked for this many bytes away. */
enum { MOST_EMPHASIS_STARS = 3, EMPHASIS_REACH = 500 };

/* What lies beside a run of them. Emphasis lies on the side that comes later in this list. */
typedef enum { BESIDE_SPACE, BESIDE_SIGN, BESIDE_UNSPACED, BESIDE_WORD } star_side;

/* The kind of the character that ends at `offset`, or with `is_ahead` begins there. */
static star_side side_of(kmp_bytes text, size_t offset, bool is_ahead) {
  uint32_t code = ' ';
  if (is_ahead && offset < text.size)
    kmp_code_after(text, offset, &code);
  else if (!is_ahead && offset > 0)
    kmp_code_before(text, offset, &code);
  unsigned flags = kmp_traits_of(code).flags;
  if (flags & KMP_IS_WORD && code != '_')
    return BESIDE_WORD;
  return flags & KMP_IS_LETTER  ? BESIDE_UNSPACED
         : flags & KMP_IS_SPACE ? BESIDE_SPACE
                                : BESIDE_SIGN;
}

/* How the run from `start` to `end` changes the depth of emphasis, in the direction of reading.
 * Each of its signs counts, since three may open two emphases. Between two other signs, or two
 * letters of a script without spaces, a run could face either way: it closes if it has
 * `partner_size`. */
static int change_of_depth(kmp_bytes text, size_t start, size_t end, bool is_ahead,
                           size_t partner_size) {
  star_side inner = side_of(text, is_ahead ? start : end, !is_ahead);
  star_side outer = side_of(text, is_ahead ? end : start, is_ahead);
  int size = (int)(end - start);
  if (inner == outer && (inner == BESIDE_SIGN || inner == BESIDE_UNSPACED))
    return end - start == partner_size ? -size : 0;
  return size * ((outer > inner) - (outer < inner));
}

/* A run is one side if a run in that direction is the other, and has no partner between the two. */
bool kmp_is_emphasis(kmp_bytes text, size_t offset, bool is_ahead) {
  size_t step = is_ahead ? 1 : SIZE_MAX;
  uint8_t sign = text.bytes[offset] == '_' ? '_' : '*';
  size_t distance = 0;
  while (distance <= MOST_EMPHASIS_STARS &&
         is_one_of_at(text, offset + distance * step, sign, sign))
    distance++;
  if (distance == 0 || distance > MOST_EMPHASIS_STARS)
    return false;
  size_t size = distance;
  int depth = 1;
  for (; depth > 0 && distance < EMPHASIS_REACH && offset + distance * step < text.size;
       distance++) {
    size_t nearest = offset + distance * step;
    if (text.bytes[nearest] != sign)
      continue;
    while (distance + 1 < EMPHASIS_REACH &&
           is_one_of_at(text, offset + (distance + 1) * step, sign, sign))
      distance++;
    size_t farthest = offset + distance * step;
    depth += change_of_depth(text, kmp_min(nearest, farthest), kmp_max(nearest, farthest) + 1,
                             is_ahead, size);
  }
  return depth <= 0;
}

/* ---- The ends of a match ---- */

bool kmp_follows_inner_apostrophe(const kmp_cell_reader *reader, size_t start) {
  kmp_cell cell;
  kmp_read_cell_before(reader, start, &cell);
  if (cell.base != '\'')
    return false;
  move_cell(reader, &cell, false);
  return cell.traits & KMP_CELL_IS_WORD;
}

bool kmp_is_quantity(const kmp_cell_reader *reader, size_t start, size_t end) {
  static const char units[] = "am pm st nd rd th kg km cm mm ml ms kb mb gb in ";
  kmp_bytes text = reader->text;
  if (end - start == 3 && is_one_of_at(text, start, 'A', 'Z') &&
      is_one_of_at(text, end, ' ', ' ') && is_one_of_at(text, end + 1, '0', '9'))
    return true;
  kmp_cell cell;
  kmp_read_cell(reader, start, &cell);
  if (!(cell.traits & (KMP_CELL_IS_LETTER | KMP_CELL_IS_DIGIT)))
    move_cell(reader, &cell, true);
  if (!(cell.traits & KMP_CELL_IS_DIGIT))
    return false;
  while (cell.traits & KMP_CELL_IS_DIGIT && cell.end < end && kmp_tick(reader->job, 1))
    move_cell(reader, &cell, true);
  if (cell.end >= end)
    return true;
  uint32_t first = cell.base;
  move_cell(reader, &cell, true);
  for (size_t i = 0; cell.end == end && units[i]; i += 3) {
    if (first == (uint32_t)units[i] && cell.base == (uint32_t)units[i + 1])
      return true;
  }
  return false;
}

/* ---- Spread words ---- */

/* Moves `cell` across a gap. It is true if a letter stands alone there. */
static bool move_to_lone_letter(const kmp_cell_reader *reader, kmp_cell *cell, bool is_ahead,
                                bool is_spaced) {
  size_t width = 0;
  bool has_space = false;
  move_cell(reader, cell, is_ahead);
  for (; width < KMP_MOST_GAP_CELLS && cell->traits & (KMP_CELL_IS_GAP | KMP_CELL_IS_SPACE);
       width++) {
    has_space |= cell->traits & KMP_CELL_IS_SPACE;
    move_cell(reader, cell, is_ahead);
  }
  if (width == 0 || has_space != is_spaced || !(cell->traits & KMP_CELL_IS_LETTER) ||
      kmp_is_unspaced_cell(cell))
    return false;
  kmp_cell beyond = *cell;
  move_cell(reader, &beyond, is_ahead);
  return !(beyond.traits & KMP_CELL_IS_WORD) && beyond.base != '\'';
}

bool kmp_spread_goes_on(const kmp_cell_reader *reader, size_t offset, bool is_ahead,
                        bool is_spaced) {
  enum { RUSSIAN_I = 0x438, RUSSIAN_YA = 0x44F };
  kmp_cell cell = {.start = offset, .end = offset};
  if (!move_to_lone_letter(reader, &cell, is_ahead, is_spaced))
    return false;
  bool is_word =
      kmp_is_among(cell.base, "aiu") || cell.base == RUSSIAN_I || cell.base == RUSSIAN_YA;
  return !is_spaced || !is_word || move_to_lone_letter(reader, &cell, is_ahead, is_spaced);
}
