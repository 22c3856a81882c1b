/* Works out a character's entry in a folder's memo, in two steps.
 *
 * fill_entry says what the character folds to, and how it joins its neighbours. Those are facts of
 * Unicode, and they are all that cluster.c needs to fold any text.
 *
 * handling_of then picks a shortcut for window.c, which starts from a copy of the text and changes
 * as little of it as it can. For example, under loose and with the folder focused on "cafe":
 *
 *   character  folds to  handling              reason
 *   U+0301     nothing   KMP_MAY_JOIN_CLUSTER  It belongs to the letter before it.
 *   É          e         KMP_BEGINS_CLUSTER    Its size changes, and a match can hold "e".
 *   Ö          o         KMP_LEAVE             Its size changes, but no match can hold "o" or "Ö".
 *   Ω          ω         KMP_OVERWRITE         It stays one character of two bytes.
 *   ω          ω         KMP_LEAVE             It does not change.
 *
 * A handling changes speed, never results. KMP_MAY_JOIN_CLUSTER is the slowest, and is right for
 * every character. To test a new rule of folding apart from the shortcuts, let handling_of return
 * only that. oracle_random('folding', …) in tests/kit compares either way with a naive fold. */
#include "text/fold.h"

/* The key of an empty entry. It stands for the bytes 00 01, which are not one character. */
#define NO_KEY UINT32_C(0x100)

static void clear_memo(kmp_folder *folder) {
  for (size_t i = 0; i <= folder->memo_mask; i++)
    folder->memo[i].key = NO_KEY;
}

void kmp_start_folder(kmp_folder *folder, kmp_fold fold) {
  KMP_ASSERT(!fold.loose || (fold.nocase && fold.noaccent && fold.normalize));
  *folder = (kmp_folder){.fold = fold, .memo = &folder->last, .last.key = NO_KEY};
  memset(&folder->wanted, 0xFF, sizeof folder->wanted);
}

static void add_to_byte_set(kmp_byte_set *set, uint8_t byte) {
  set->bits[byte / 64] |= UINT64_C(1) << byte % 64;
}

void kmp_focus_folder(kmp_folder *folder, kmp_bytes strings, const uint32_t *ends, size_t count) {
  KMP_ASSERT(strings.size == (count > 0 ? ends[count - 1] : 0));
  folder->wanted = folder->term_ends = (kmp_byte_set){0};
  for (size_t i = 0; i < strings.size; i++)
    add_to_byte_set(&folder->wanted, strings.bytes[i]);
  for (size_t i = 0; folder->fold.query && i < count; i++) {
    if (ends[i] > 0)
      add_to_byte_set(&folder->term_ends, strings.bytes[ends[i] - 1]);
  }
  /* The handlings in the memo were chosen for other strings. */
  clear_memo(folder);
}

void kmp_free_folder(kmp_folder *folder) {
  if (folder->memo_mask)
    kmp_free(folder->memo);
}

/* Sets how `code`, which folds to `codes`, joins its neighbours under normalize. The rules for
 * Hangul and emoji are those of UAX #29. */
static void set_joining(kmp_folded *folded, uint32_t code, const uint32_t *codes, size_t count) {
  static const struct {
    uint8_t takes, opens;
  } roles[KMP_ROLE_COUNT] = {[KMP_HANGUL_L] = {KMP_FOR_LEAD, KMP_FOR_LEAD | KMP_FOR_VOWEL},
                             [KMP_HANGUL_V] = {KMP_FOR_VOWEL, KMP_FOR_VOWEL | KMP_FOR_TAIL},
                             [KMP_HANGUL_T] = {KMP_FOR_TAIL, KMP_FOR_TAIL},
                             [KMP_HANGUL_LV] = {KMP_FOR_LEAD, KMP_FOR_VOWEL | KMP_FOR_TAIL},
                             [KMP_HANGUL_LVT] = {KMP_FOR_LEAD, KMP_FOR_TAIL},
                             [KMP_PICTURE] = {KMP_FOR_PICTURE, KMP_FOR_TONE},
                             [KMP_TONE] = {KMP_FOR_TONE, 0},
                             [KMP_FLAG_HALF] = {KMP_FOR_FLAG, KMP_FOR_FLAG},
                             [KMP_KEY] = {0, KMP_FOR_KEYCAP},
                             [KMP_KEYCAP] = {KMP_FOR_KEYCAP, 0}};
  kmp_traits traits = kmp_traits_of(code);
  unsigned role = traits.role;
  folded->is_first_half = traits.flags & KMP_IS_FIRST_HALF;
  folded->is_second_half = traits.flags & KMP_IS_SECOND_HALF;
  folded->is_joiner = role == KMP_JOINER;
  if (count == 0) {
    /* What vanishes is looked through, but an emoji must follow its joiner directly. */
    folded->keeps = UINT8_MAX & ~KMP_FOR_PICTURE;
    return;
  }
  folded->first_class = kmp_traits_of(codes[0]).combining_class;
  folded->last_class = kmp_traits_of(codes[count - 1]).combining_class;
  folded->takes = codes[0] == ' ' ? KMP_FOR_SPACE : roles[role].takes;
  folded->opens = codes[count - 1] == ' ' ? KMP_FOR_SPACE : roles[role].opens;
  folded->keeps = folded->first_class || role == KMP_TONE ? KMP_FOR_TONE : 0;
}

/* Whether a match may hold all of these bytes. A query's term may end inside a character's folding,
 * as "stras" does in that of "ß", so for a query it is enough that a match holds their start. */
static bool may_be_in_match(const kmp_folder *folder, kmp_bytes bytes) {
  for (size_t i = 0; i < bytes.size; i++) {
    if (!kmp_is_wanted(folder, bytes.bytes[i]))
      return false;
    if (kmp_is_in_byte_set(&folder->term_ends, bytes.bytes[i]) && kmp_is_boundary(bytes, i + 1))
      break;
  }
  return true;
}

/* Where two characters join, the window must read them as one cluster, so one of the two must ask
 * for that by its handling. To keep common text quick, it is the rarer one:
 *
 *   first                second              the one that asks
 *   a letter             a mark              the second
 *   a space              a space             the second, if a match can hold a space
 *   a Hangul syllable    a vowel or a final  the second
 *   an emoji or a digit  a tone or a keycap  the second
 *   a Hangul initial     any Hangul          the first
 *   half of a flag       its other half      the first
 *   half of a vowel      its other half      the first
 *   U+200D, the joiner   an emoji            the first, since it vanishes
 *
 * The second asks by KMP_MAY_JOIN_CLUSTER, which makes the window go back one character. The first
 * asks by either handling of a cluster, since a cluster is always read to its end. */
enum {
  SECOND_ASKS = KMP_FOR_SPACE | KMP_FOR_VOWEL | KMP_FOR_TAIL | KMP_FOR_TONE | KMP_FOR_KEYCAP,
  FIRST_ASKS = KMP_FOR_LEAD | KMP_FOR_FLAG
};

/* Whether the character may join one that a window has only copied. */
static bool may_join_copied(const kmp_folder *folder, const kmp_folded *folded) {
  unsigned openings = kmp_is_wanted(folder, ' ') ? SECOND_ASKS : SECOND_ASKS & ~KMP_FOR_SPACE;
  return folded->vanishes || folded->first_class || folded->takes & openings;
}

static kmp_handling handling_of(const kmp_folder *folder, const kmp_folded *folded,
                                kmp_bytes original) {
  /* Every opening has a row in the table above. Only a joiner leaves the one for a picture. */
  KMP_ASSERT(!(folded->opens & ~(SECOND_ASKS | FIRST_ASKS)));
  KMP_ASSERT(!folded->is_joiner || folded->vanishes);
  if (may_join_copied(folder, folded))
    return KMP_MAY_JOIN_CLUSTER;
  /* What nopunct skips needs a shift, and only cluster.c makes a letter of the iota below. */
  if (folded->opens & FIRST_ASKS || folded->is_first_half || folded->size == 0 || folded->has_iota)
    return KMP_BEGINS_CLUSTER;
  kmp_bytes bytes = {folded->bytes, folded->size};
  if (bytes.size == original.size && kmp_character_end(bytes, 0) == bytes.size)
    return kmp_are_equal(bytes, original) ? KMP_LEAVE : KMP_OVERWRITE;
  /* It can stay unfolded if no match can hold its folding, and none would be found in its own bytes
   * by mistake. */
  bool matters = may_be_in_match(folder, bytes) || may_be_in_match(folder, original);
  return matters ? KMP_BEGINS_CLUSTER : KMP_LEAVE;
}

/* Sets all of an entry but its key and its handling. The rest must be zero. */
static void fill_entry(const kmp_folder *folder, kmp_folded *folded, uint32_t code) {
  uint32_t codes[KMP_MAX_FOLDED_CODES];
  size_t count = kmp_fold_code(code, folder->fold, codes);
  KMP_ASSERT(folded->size == 0 && count <= KMP_MAX_FOLDED_CODES);
  folded->vanishes = count == 0;
  if (folder->fold.normalize)
    set_joining(folded, code, codes, count);
  for (size_t i = 0; i < count; i++) {
    folded->has_iota |= codes[i] == KMP_IOTA_BELOW && folder->fold.nocase;
    if (!(folder->fold.nopunct && kmp_traits_of(codes[i]).flags & KMP_IS_SKIPPED))
      folded->size += (uint8_t)kmp_encode(codes[i], folded->bytes + folded->size);
  }
  KMP_ASSERT(folded->size <= KMP_MAX_FOLDED_SIZE);
}

/* If there is no memory, the job fails, and the folder goes on with its one entry. */
static void grow_memo(kmp_job *job, kmp_folder *folder) {
  KMP_ASSERT(folder->memo == &folder->last);
  kmp_folded *memo = kmp_allocate(job, KMP_MEMO_ENTRIES, sizeof *memo);
  if (!memo)
    return;
  folder->memo = memo;
  folder->memo_mask = KMP_MEMO_ENTRIES - 1;
  clear_memo(folder);
}

const kmp_folded *kmp_fold_anew(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                                size_t *end) {
  enum { WORTH_A_MEMO = 128 }; /* lookups that take about as long as clearing the table */
  static const kmp_folded invalid = {.handling = KMP_BEGINS_CLUSTER, .is_invalid = true};
  *end = kmp_character_end(text, start);
  kmp_bytes original = kmp_slice(text, start, *end);
  uint32_t code = kmp_decode(original.bytes, original.size);
  if (code == KMP_INVALID_CODE)
    return &invalid;
  if (!folder->memo_mask && ++folder->misses >= WORTH_A_MEMO && job->status == KMP_OK)
    grow_memo(job, folder);
  uint32_t key = 0;
  for (size_t i = original.size; i-- > 0;)
    key = key << 8 | original.bytes[i];
  KMP_ASSERT(original.size <= sizeof key && key != NO_KEY);
  kmp_folded *folded = kmp_memo_entry(folder, key);
  if (folded->key != key) {
    *folded = (kmp_folded){.key = key};
    fill_entry(folder, folded, code);
    folded->handling = (uint8_t)handling_of(folder, folded, original);
  }
  return folded;
}
