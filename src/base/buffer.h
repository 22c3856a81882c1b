/* A buffer is memory that grows as needed. It can start in storage on the caller's stack, so that
 * short rows allocate nothing. */
#ifndef KMP_BASE_BUFFER_H
#define KMP_BASE_BUFFER_H

#include "base/job.h"

/* All zero is an empty buffer. */
typedef struct {
  void *data;
  size_t size;
  size_t capacity;
  bool on_heap;
} kmp_buffer;

KMP_INLINE void kmp_buffer_start(kmp_buffer *buffer, void *storage, size_t capacity) {
  buffer->data = storage;
  buffer->size = 0;
  buffer->capacity = capacity;
  buffer->on_heap = false;
}

/* Gives the buffer exactly this capacity on the heap, keeping its first `size` bytes. */
KMP_PRIVATE bool kmp_buffer_resize(kmp_job *job, kmp_buffer *buffer, uint64_t capacity);
/* Gives it at least this capacity, and room to spare, so that growing it often takes linear
 * time. */
KMP_PRIVATE bool kmp_buffer_grow(kmp_job *job, kmp_buffer *buffer, uint64_t capacity);
KMP_PRIVATE bool kmp_buffer_append(kmp_job *job, kmp_buffer *buffer, const void *data, size_t size);

/* Makes sure that `extra` more bytes fit. */
KMP_INLINE bool kmp_buffer_reserve(kmp_job *job, kmp_buffer *buffer, uint64_t extra) {
  return extra <= buffer->capacity - buffer->size ||
         kmp_buffer_grow(job, buffer, buffer->size + extra);
}

/* Adds `size` bytes, at least one, and returns them for the caller to fill, or NULL on failure. */
KMP_INLINE void *kmp_buffer_push(kmp_job *job, kmp_buffer *buffer, size_t size) {
  KMP_ASSERT(size > 0);
  if (!kmp_buffer_reserve(job, buffer, size))
    return NULL;
  buffer->size += size;
  return (uint8_t *)buffer->data + buffer->size - size;
}

/* The same, but the bytes are all zero. */
KMP_INLINE void *kmp_buffer_push_zeros(kmp_job *job, kmp_buffer *buffer, size_t size) {
  void *room = kmp_buffer_push(job, buffer, size);
  return room ? memset(room, 0, size) : NULL;
}

KMP_INLINE kmp_bytes kmp_buffer_bytes(const kmp_buffer *buffer) {
  return (kmp_bytes){buffer->data ? buffer->data : (const void *)"", buffer->size};
}

KMP_INLINE void kmp_buffer_free(kmp_buffer *buffer) {
  if (buffer->on_heap)
    kmp_free(buffer->data);
}

/* A sequence of strings, stored end to end so that adding one seldom allocates. All zero is an
 * empty one. */
typedef struct {
  kmp_buffer bytes;
  kmp_buffer ends; /* the offset at which each string ends, as a uint32_t */
} kmp_strings;

/* Appends one string, as long as all of them stay within `most_bytes`. */
KMP_PRIVATE bool kmp_strings_add(kmp_job *job, kmp_strings *strings, kmp_bytes string,
                                 size_t most_bytes);
/* Makes a string of the bytes that have been appended since the last. */
KMP_PRIVATE bool kmp_strings_end(kmp_job *job, kmp_strings *strings);
KMP_PRIVATE void kmp_strings_free(kmp_strings *strings);

KMP_INLINE size_t kmp_strings_count(const kmp_strings *strings) {
  return strings->ends.size / sizeof(uint32_t);
}

KMP_INLINE kmp_bytes kmp_string_at(const kmp_strings *strings, size_t index) {
  KMP_ASSERT(index < kmp_strings_count(strings));
  const uint32_t *ends = strings->ends.data;
  size_t start = index > 0 ? ends[index - 1] : 0;
  return (kmp_bytes){kmp_buffer_bytes(&strings->bytes).bytes + start, ends[index] - start};
}

#endif
