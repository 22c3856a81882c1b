/* Grows buffers. */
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
