/* A folder folds one character at a time. It works out from the Unicode tables what the character
 * becomes and how it joins its neighbours, and keeps the answer in a memo. */
#ifndef KMP_TEXT_FOLD_H
#define KMP_TEXT_FOLD_H

#include "base/buffer.h"
#include "text/unicode.h"
#include "text/utf8.h"

/* An opening is a kind of character that may join a cluster next. Each character leaves some
 * openings, and joins the cluster before it if it takes one that is there. For example, a Hangul
 * vowel takes KMP_FOR_VOWEL, and leaves that and KMP_FOR_TAIL. */
enum {
  KMP_FOR_SPACE = 1,    /* more white space */
  KMP_FOR_LEAD = 2,     /* a Hangul initial consonant */
  KMP_FOR_VOWEL = 4,    /* a Hangul vowel */
  KMP_FOR_TAIL = 8,     /* a Hangul final consonant */
  KMP_FOR_TONE = 16,    /* a skin tone or a tag, after an emoji */
  KMP_FOR_PICTURE = 32, /* another emoji, after a zero-width joiner */
  KMP_FOR_FLAG = 64,    /* the second letter of a flag */
  KMP_FOR_KEYCAP = 128  /* U+20E3, after a digit, # or an asterisk */
};

/* What a window has to do about a character that the kernel has copied without folding it. */
typedef enum {
  KMP_LEAVE,           /* nothing: it folds to itself, or no match can hold it, folded or not */
  KMP_OVERWRITE,       /* replace it in the copy: it folds to one character of the same size */
  KMP_BEGINS_CLUSTER,  /* fold the cluster that begins with it */
  KMP_MAY_JOIN_CLUSTER /* fold from the character before it, whose cluster it may be part of */
} kmp_handling;

/* One character, folded. */
typedef struct {
  uint32_t key;        /* the original bytes, the first lowest, by which the memo finds it */
  uint8_t size;        /* of `bytes` */
  uint8_t handling;    /* a kmp_handling */
  uint8_t takes;       /* the openings by which it joins a cluster */
  uint8_t opens;       /* the openings that it leaves */
  uint8_t keeps;       /* the earlier openings that stay open after it */
  uint8_t first_class; /* the combining class of the first character in `bytes` */
  uint8_t last_class;  /* and that of the last */
  bool is_invalid : 1; /* it is not UTF-8, and stands for itself: see kmp_folded_bytes */
  /* It folds to nothing and joins the character before it. What nopunct skips does not join. */
  bool vanishes : 1;
  bool is_joiner : 1;      /* it is U+200D, the zero-width joiner */
  bool has_iota : 1;       /* `bytes` holds KMP_IOTA_BELOW, which has yet to become a letter */
  bool is_first_half : 1;  /* it has the trait KMP_IS_FIRST_HALF */
  bool is_second_half : 1; /* it has the trait KMP_IS_SECOND_HALF */
  uint8_t bytes[KMP_MAX_FOLDED_SIZE + 3]; /* with padding, for copies of a fixed size */
} kmp_folded;

typedef struct {
  uint64_t bits[4];
} kmp_byte_set;

KMP_INLINE bool kmp_is_in_byte_set(const kmp_byte_set *set, uint8_t byte) {
  return set->bits[byte / 64] >> byte % 64 & 1;
}

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_fold fold;
  kmp_byte_set wanted;    /* the bytes that a match can hold */
  kmp_byte_set term_ends; /* the bytes after which a match can end inside a character's folding */
  /* A hash table in which a new entry replaces the old. It is only `last` at first, so that a
   * pattern that is used once allocates nothing. */
  kmp_folded *memo;
  uint32_t memo_mask; /* its number of entries, less 1 */
  size_t misses;      /* how many characters were looked up before the table was allocated */
  kmp_folded last;
} kmp_folder;

enum { KMP_MEMO_BITS = 10, KMP_MEMO_ENTRIES = 1 << KMP_MEMO_BITS };

KMP_PRIVATE void kmp_start_folder(kmp_folder *folder, kmp_fold fold);
/* Focuses the folder: it says that only these `count` folded strings will be searched for. They lie
 * end to end in `strings`, and string i ends at `ends[i]`. A window then leaves unfolded the
 * characters that can be in no match. */
KMP_PRIVATE void kmp_focus_folder(kmp_folder *folder, kmp_bytes strings, const uint32_t *ends,
                                  size_t count);
KMP_PRIVATE void kmp_free_folder(kmp_folder *folder);

KMP_INLINE bool kmp_is_wanted(const kmp_folder *folder, uint8_t byte) {
  return kmp_is_in_byte_set(&folder->wanted, byte);
}

/* The one entry of the memo that can hold a key, by Fibonacci hashing. */
KMP_INLINE kmp_folded *kmp_memo_entry(const kmp_folder *folder, uint32_t key) {
  return &folder->memo[key * UINT32_C(0x9E3779B1) >> (32 - KMP_MEMO_BITS) & folder->memo_mask];
}

/* The part of kmp_fold_character for what is not in the memo, or lies at the end of the text. */
KMP_PRIVATE const kmp_folded *kmp_fold_anew(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                            size_t start, size_t *end);

/* Folds the character that begins at `start`, and sets `end` to its end. The result lasts until the
 * folder's next use. */
KMP_INLINE const kmp_folded *kmp_fold_character(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                                size_t start, size_t *end) {
  KMP_ASSERT(start < text.size);
  const uint8_t *bytes = text.bytes + start;
  /* This is the size if the character is valid, and the memo holds only valid ones. */
  size_t size = (size_t)1 + (bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  if (KMP_LIKELY(start + KMP_MAX_CODE_SIZE < text.size && !kmp_is_continuation(bytes[size]))) {
    uint32_t key = (uint32_t)(kmp_load(bytes, KMP_MAX_CODE_SIZE) & kmp_low_bits(8 * size));
    const kmp_folded *known = kmp_memo_entry(folder, key);
    *end = start + size;
    if (KMP_LIKELY(known->key == key))
      return known;
  }
  return kmp_fold_anew(job, folder, text, start, end);
}

/* The folded bytes of the character from `start` to `end`. An invalid one is left as it is. */
KMP_INLINE kmp_bytes kmp_folded_bytes(const kmp_folded *folded, kmp_bytes text, size_t start,
                                      size_t end) {
  return folded->is_invalid ? kmp_slice(text, start, end)
                            : (kmp_bytes){folded->bytes, folded->size};
}

#endif
