#include "results/writer.h"

bool kmp_reserve_result(kmp_writer *out, uint64_t capacity) {
  kmp_buffer *buffer = out->buffer;
  buffer->size = (size_t)out->size;
  if (capacity + KMP_SLACK > buffer->capacity &&
      !kmp_buffer_resize(out->job, buffer, capacity + KMP_SLACK))
    return false;
  out->bytes = buffer->data;
  out->capacity = buffer->capacity - KMP_SLACK;
  return true;
}

bool kmp_make_room(kmp_writer *out, uint64_t needed) {
  if (needed > out->longest_result)
    return kmp_fail(out->job, KMP_RESULT_TOO_BIG);
  return needed <= out->largest_guess &&
         kmp_reserve_result(out, kmp_min((size_t)(needed + needed / 2), out->largest_guess));
}

typedef struct {
  char text[7];
  uint8_t size;
} entity;

/* By the low five bits of the character. */
static const entity entities[32] = {['&' % 32] = {"&amp;", 5},
                                    ['<' % 32] = {"&lt;", 4},
                                    ['>' % 32] = {"&gt;", 4},
                                    ['"' % 32] = {"&quot;", 6},
                                    ['\'' % 32] = {"&#39;", 5}};

/* Escapes the marked bytes of a block and what lies between, without a test of any size. */
KMP_INLINE size_t escape_block(kmp_writer *out, const uint8_t *block, uint64_t bits) {
  size_t copied = 0;
  uint8_t *room = out->bytes + out->size;
  for (; bits; bits &= bits - 1) {
    size_t at = kmp_lowest_bit(bits);
    const entity *escape = &entities[block[at] % 32];
    memcpy(room, block + copied, KMP_BLOCK);
    room += at - copied;
    memcpy(room, escape, sizeof *escape);
    room += escape->size;
    copied = at + 1;
  }
  out->size = (size_t)(room - out->bytes);
  return copied;
}

void kmp_write_escaped(kmp_writer *out, kmp_bytes text, size_t from, size_t to) {
  enum { BLOCKS = 64, CHUNK = BLOCKS * KMP_BLOCK, WORST_BLOCK = 8 * KMP_BLOCK };
  uint64_t marks[BLOCKS];
  size_t copied = from;
  for (; from < to && kmp_tick(out->job, kmp_min(to - from, CHUNK)); from += CHUNK) {
    size_t end = kmp_min(to, from + CHUNK);
    out->job->kernel->mark_markup(kmp_slice(text, from, end), marks);
    uint64_t marked = 0; /* blocks */
    for (size_t i = 0; from + i * KMP_BLOCK < end; i++)
      marked |= (uint64_t)(marks[i] != 0) << i;
    for (; marked; marked &= marked - 1) {
      size_t base = from + kmp_lowest_bit(marked) * KMP_BLOCK;
      uint64_t bits = marks[kmp_lowest_bit(marked)];
      kmp_write_text(out, text, copied, base);
      copied = base;
      if (base + 2 * KMP_BLOCK <= text.size && out->size + WORST_BLOCK <= out->capacity) {
        copied += escape_block(out, text.bytes + base, bits);
        continue;
      }
      for (; bits; bits &= bits - 1) {
        size_t at = base + kmp_lowest_bit(bits);
        const entity *escape = &entities[text.bytes[at] % 32];
        kmp_write_text(out, text, copied, at);
        kmp_write_copies(out, (kmp_bytes){(const uint8_t *)escape->text, escape->size}, 1);
        copied = at + 1;
      }
    }
  }
  kmp_write_text(out, text, copied, to);
}
