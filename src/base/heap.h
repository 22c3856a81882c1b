/* A binary heap in a buffer. Its first item is one that no other comes before. */
#ifndef KMP_BASE_HEAP_H
#define KMP_BASE_HEAP_H

#include "base/buffer.h"

typedef bool kmp_item_order(void *context, const void *item, const void *other);

/* A heap's items all have `size` bytes, and `is_before` orders them. */
KMP_INLINE bool kmp_heap_push(kmp_job *job, kmp_buffer *heap, const void *item, size_t size,
                              kmp_item_order *is_before, void *context) {
  if (!kmp_buffer_push(job, heap, size))
    return false;
  uint8_t *items = heap->data;
  size_t i = heap->size / size - 1;
  for (; i > 0 && is_before(context, item, items + (i - 1) / 2 * size); i = (i - 1) / 2)
    memcpy(items + i * size, items + (i - 1) / 2 * size, size);
  memcpy(items + i * size, item, size);
  return true;
}

/* Moves the first item to `first`. */
KMP_INLINE void kmp_heap_pop(kmp_buffer *heap, void *first, size_t size, kmp_item_order *is_before,
                             void *context) {
  KMP_ASSERT(heap->size >= size);
  uint8_t *items = heap->data;
  memcpy(first, items, size);
  heap->size -= size;
  size_t count = heap->size / size;
  size_t i = 0;
  for (size_t child = 1; child < count; i = child, child = 2 * i + 1) {
    child +=
        child + 1 < count && is_before(context, items + (child + 1) * size, items + child * size);
    if (!is_before(context, items + child * size, items + heap->size))
      break;
    memcpy(items + i * size, items + child * size, size);
  }
  memmove(items + i * size, items + heap->size, size);
}

#endif
