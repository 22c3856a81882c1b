/* One character as a fold sees it. A folder works that out from the tables, and remembers it. */
#ifndef KMP_TEXT_FOLD_H
#define KMP_TEXT_FOLD_H

#include "base/buffer.h"
#include "text/unicode.h"
#include "text/utf8.h"

/* What may join a cluster next. Each character opens some of these, and may take one. */
enum {
  KMP_FOR_SPACE = 1,
  KMP_FOR_LEAD = 2, /* of a Hangul syllable, as are the next two */
  KMP_FOR_VOWEL = 4,
  KMP_FOR_TAIL = 8,
  KMP_FOR_TONE = 16,
  KMP_FOR_PICTURE = 32,
  KMP_FOR_FLAG = 64,
  KMP_FOR_KEYCAP = 128
};

/* What a window has to do about a character that the kernel has only copied. */
typedef enum {
  KMP_LEAVE,     /* it folds to itself, or no match can hold it either way */
  KMP_OVERWRITE, /* it folds to one character of the same size */
  KMP_BEGINS,    /* its cluster must be folded as a whole */
  KMP_MAY_JOIN   /* and so must that of the character before it */
} kmp_handling;

typedef struct {
  uint32_t key; /* the character's bytes */
  uint8_t size; /* folded */
  uint8_t handling;
  uint8_t takes, opens, keeps;     /* openings */
  uint8_t first_class, last_class; /* combining classes at its two ends, once folded */
  bool is_invalid : 1;             /* then its own bytes stand for it */
  bool vanishes : 1;               /* not the same as being skipped by nopunct */
  bool is_joiner : 1;              /* U+200D */
  bool has_iota : 1;               /* KMP_IOTA_BELOW, yet to lose its case */
  bool is_first_half : 1;          /* of a vowel; see kmp_compose_halves */
  bool is_second_half : 1;
  uint8_t bytes[KMP_MAX_FOLDED_SIZE + 3];
} kmp_folded;

/* It points into itself, so it cannot be copied. */
typedef struct {
  unsigned fold;
  uint64_t wanted[4]; /* a bit for each byte that a match can hold */
  kmp_folded *memo;   /* `last` alone, until enough has been folded to repay a table */
  uint32_t memo_mask;
  size_t misses;
  kmp_folded last;
} kmp_folder;

enum { KMP_MEMO_ENTRIES = 1024 };

KMP_PRIVATE void kmp_start_folder(kmp_folder *folder, unsigned fold);
/* Says that only strings of these folded bytes will be searched for. */
KMP_PRIVATE void kmp_focus_folder(kmp_folder *folder, kmp_bytes wanted);
KMP_PRIVATE void kmp_free_folder(kmp_folder *folder);

KMP_INLINE bool kmp_is_wanted(const kmp_folder *folder, uint8_t byte) {
  return folder->wanted[byte / 64] >> byte % 64 & 1;
}

KMP_INLINE kmp_folded *kmp_memo_entry(const kmp_folder *folder, uint32_t key) {
  return &folder->memo[key * UINT32_C(0x9E3779B1) >> 22 & folder->memo_mask];
}

KMP_PRIVATE const kmp_folded *kmp_fold_anew(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                            size_t start, size_t *end);

/* Folds the character that begins at `start`. The result lasts until the folder's next use. */
KMP_INLINE const kmp_folded *kmp_fold_character(kmp_job *job, kmp_folder *folder, kmp_bytes text,
                                                size_t start, size_t *end) {
  const uint8_t *bytes = text.bytes + start;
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

/* The bytes that stand for the character from `start` to `end`. */
KMP_INLINE kmp_bytes kmp_folded_bytes(const kmp_folded *folded, kmp_bytes text, size_t start,
                                      size_t end) {
  return folded->is_invalid ? kmp_slice(text, start, end)
                            : (kmp_bytes){folded->bytes, folded->size};
}

#endif
