/* Turns signatures into slices and back. As a matrix of bits, one is the transpose of the other. */
#ifndef KMP_INDEX_TRANSPOSE_H
#define KMP_INDEX_TRANSPOSE_H

#include "index/stored/segment.h"

/* `slices` has KMP_SIGNATURE_BITS slices of `count` bits, as segment.h lays them out. */
KMP_PRIVATE void kmp_signatures_to_slices(const kmp_signature *signatures, size_t count,
                                          uint8_t *slices);
KMP_PRIVATE void kmp_slices_to_signatures(const uint8_t *slices, size_t count,
                                          kmp_signature *signatures);

#endif
