/* Grows buffers, and the sequences of strings that are kept in them. */
#include "base/buffer.h"

bool kmp_buffer_resize(kmp_job *job, kmp_buffer *buffer, uint64_t capacity) {
  KMP_ASSERT(capacity >= buffer->size);
  void *data = kmp_resize(job, buffer->on_heap ? buffer->data : NULL, capacity);
  if (!data)
    return false;
  if (!buffer->on_heap && buffer->size > 0)
    memcpy(data, buffer->data, buffer->size);
  *buffer = (kmp_buffer){data, buffer->size, (size_t)capacity, true};
  return true;
}

bool kmp_buffer_grow(kmp_job *job, kmp_buffer *buffer, uint64_t capacity) {
  size_t roomy = kmp_min(buffer->capacity + buffer->capacity / 2 + 64, KMP_MAX_ALLOCATION);
  return kmp_buffer_resize(job, buffer, capacity > roomy ? capacity : roomy);
}

bool kmp_buffer_append(kmp_job *job, kmp_buffer *buffer, const void *data, size_t size) {
  if (size == 0)
    return true;
  void *room = kmp_buffer_push(job, buffer, size);
  if (room)
    memcpy(room, data, size);
  return room != NULL;
}

bool kmp_strings_add(kmp_job *job, kmp_strings *strings, kmp_bytes string, size_t most_bytes) {
  if (string.size > most_bytes - strings->bytes.size)
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  return kmp_buffer_append(job, &strings->bytes, string.bytes, string.size) &&
         kmp_strings_end(job, strings);
}

bool kmp_strings_end(kmp_job *job, kmp_strings *strings) {
  uint32_t end = (uint32_t)strings->bytes.size;
  return kmp_buffer_append(job, &strings->ends, &end, sizeof end);
}

void kmp_strings_free(kmp_strings *strings) {
  kmp_buffer_free(&strings->bytes);
  kmp_buffer_free(&strings->ends);
}
