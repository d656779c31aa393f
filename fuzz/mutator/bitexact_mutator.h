/* A mutator for H.264 and HEVC byte streams (Annex B) that knows their syntax. It serves any decoder's fuzz
 * harness: see docs/mutator.md. The functions keep no state, so threads may call them at once, and equal
 * arguments give equal results. */
#ifndef BITEXACT_MUTATOR_H
#define BITEXACT_MUTATOR_H

#include <stddef.h> /* NOLINT(modernize-deprecated-headers): this is C */
#include <stdint.h> /* NOLINT(modernize-deprecated-headers) */

#ifdef __cplusplus
extern "C" {
#endif

/* The parts of a stream that may change. */
enum {
  BITEXACT_MUTATE_HEADERS = 1,    /* elements of parameter sets and slice headers */
  BITEXACT_MUTATE_SLICE_DATA = 2, /* elements of macroblocks and CTUs, and whole ones */
  BITEXACT_MUTATE_NAL_UNITS = 4,  /* their number and order, and the bytes of SEI and others */
  BITEXACT_MUTATE_ALL = 7
};

/* Changes the `size` bytes of a stream in place, and returns its new size, which is at most `max_size`.
 * Returns 0 and leaves the bytes alone if they hold no sequence parameter set, or if no change fits. */
size_t bitexact_mutate(uint8_t* data, size_t size, size_t max_size, unsigned seed, unsigned parts);

/* Writes a mix of two streams to `out`, and returns its size, which is at most `max_size`. Returns 0 unless
 * both are of one standard and the mix fits. */
size_t bitexact_cross_over(const uint8_t* first, size_t first_size, const uint8_t* second, size_t second_size,
                           uint8_t* out, size_t max_size, unsigned seed);

#ifdef __cplusplus
}
#endif

#endif
