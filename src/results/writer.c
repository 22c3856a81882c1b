/* Growing a result's buffer, and escaping text for HTML. */
#include "results/writer.h"

bool kmp_reserve_result(kmp_writer *out, uint64_t capacity) {
  KMP_ASSERT(out->size <= out->capacity);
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
  return needed <= out->largest_guess && out->job->status == KMP_OK &&
         kmp_reserve_result(out, kmp_min((size_t)(needed + needed / 2), out->largest_guess));
}

bool kmp_may_need_escaping(const kmp_kernel *kernel, kmp_bytes text) {
  uint64_t marks[4] = {0};
  if (text.size > KMP_COUNT_OF(marks) * KMP_BLOCK)
    return true;
  kernel->mark_markup(text, marks);
  return marks[0] | marks[1] | marks[2] | marks[3];
}

/* The entity for one of & < > " '. Their codes differ in the low five bits. */
static kmp_bytes entity_for(uint8_t byte) {
  static const struct {
    char text[7];
    uint8_t size;
  } entities[32] = {['&' % 32] = {"&amp;", 5},
                    ['<' % 32] = {"&lt;", 4},
                    ['>' % 32] = {"&gt;", 4},
                    ['"' % 32] = {"&quot;", 6},
                    ['\'' % 32] = {"&#39;", 5}};
  KMP_ASSERT(entities[byte % 32].size > 0);
  return (kmp_bytes){(const uint8_t *)entities[byte % 32].text, entities[byte % 32].size};
}

void kmp_write_escaped(kmp_writer *out, kmp_bytes text, size_t from, size_t to) {
  uint64_t marks[64]; /* a bit for each byte of a chunk, set if it must be escaped */
  size_t chunk_size = KMP_COUNT_OF(marks) * KMP_BLOCK;
  size_t copied = from;
  for (; from < to && kmp_tick(out->job, kmp_min(to - from, chunk_size)); from += chunk_size) {
    size_t end = kmp_min(to, from + chunk_size);
    out->job->kernel->mark_markup(kmp_slice(text, from, end), marks);
    for (size_t i = 0; from + i * KMP_BLOCK < end; i++) {
      for (uint64_t bits = marks[i]; bits; bits &= bits - 1) {
        size_t at = from + i * KMP_BLOCK + kmp_lowest_bit(bits);
        kmp_write_text(out, text, copied, at);
        kmp_write_copies(out, entity_for(text.bytes[at]), 1);
        copied = at + 1;
      }
    }
  }
  kmp_write_text(out, text, copied, to);
}
