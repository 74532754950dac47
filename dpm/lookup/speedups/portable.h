/* All that differs between compilers. Everything else in the extension is standard C11. */
#ifndef DPM_PORTABLE_H
#define DPM_PORTABLE_H

#include <stdint.h>

typedef uint32_t u32;
typedef uint64_t u64;

/* Without the instruction, this is quicker than the compilers' own routines. */
static inline u32 count_bits(u64 bits) {
#if defined(__GNUC__) && (defined(__POPCNT__) || defined(__aarch64__)) && !defined(DPM_PLAIN_C)
    return (u32)__builtin_popcountll(bits);
#else
    bits -= bits >> 1 & 0x5555555555555555u;
    bits = (bits & 0x3333333333333333u) + (bits >> 2 & 0x3333333333333333u);
    return (u32)(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u >> 56);
#endif
}

/* `lowest_bit` and `highest_bit` need some bit to be set. */
#if defined(__GNUC__) && !defined(DPM_PLAIN_C)

static inline u32 lowest_bit(u64 bits) { return (u32)__builtin_ctzll(bits); }
static inline u32 highest_bit(u64 bits) { return 63 - (u32)__builtin_clzll(bits); }
static inline void prefetch(const void *address) { __builtin_prefetch(address); }

#elif defined(_MSC_VER) && defined(_WIN64) && !defined(DPM_PLAIN_C)

#include <intrin.h>

static inline u32 lowest_bit(u64 bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return index;
}

static inline u32 highest_bit(u64 bits) {
    unsigned long index;
    _BitScanReverse64(&index, bits);
    return index;
}

static inline void prefetch(const void *address) { (void)address; }

#else

static inline u32 lowest_bit(u64 bits) { return count_bits(~bits & (bits - 1)); }

static inline u32 highest_bit(u64 bits) {
    for (u32 shift = 1; shift < 64; shift *= 2) bits |= bits >> shift;
    return count_bits(bits) - 1;
}

static inline void prefetch(const void *address) { (void)address; }

#endif

#define EACH_BIT(bit, bits) \
    for (u64 bit##_rest = (bits), bit = 0; bit##_rest && (bit = lowest_bit(bit##_rest), 1); \
         bit##_rest &= bit##_rest - 1)

#endif
