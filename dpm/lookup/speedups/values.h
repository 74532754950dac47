/* The small values that are passed around: texts, roots, sets of cells, rows of numbers, maps. */
#ifndef DPM_VALUES_H
#define DPM_VALUES_H

#include <stdbool.h>
#include <string.h>

#include "portable.h"

#define NONE UINT32_MAX

static inline int compare_numbers(u64 one, u64 other) { return (one > other) - (one < other); }

/* For a Shell sort, whose gaps then shrink by thirds. `qsort` is slow on a few items. */
static inline size_t first_gap(size_t count) {
    size_t gap = 1;
    while (gap < count / 9) gap = 3 * gap + 1;
    return gap;
}

/* ---- Texts ---- */

typedef struct { const char *at; size_t size; } Text; /* UTF-8; `at` is NULL for no text */

#define LITERAL(string) ((Text){string, sizeof string - 1})
#define NO_TEXT ((Text){NULL, 0})

/* Texts are mostly a few bytes, for which a call of `memcpy` costs more than the copying. */
static inline char *copy_text(char *to, Text text) {
    const char *from = text.at;
    size_t size = text.size;
    if (size < 4) {
        if (size) to[0] = from[0], to[size / 2] = from[size / 2], to[size - 1] = from[size - 1];
    } else if (size < 8) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else if (size <= 16) {
        memcpy(to, from, 8);
        memcpy(to + size - 8, from + size - 8, 8);
    } else {
        memcpy(to, from, size);
    }
    return to + size;
}

static inline int compare_texts(Text one, Text other) {
    if (one.at == other.at) return compare_numbers(one.size, other.size);
    for (size_t i = 0; i < one.size && i < other.size; i++)
        if (one.at[i] != other.at[i]) return (unsigned char)one.at[i] - (unsigned char)other.at[i];
    return compare_numbers(one.size, other.size);
}

static inline bool same_text(Text one, Text other) {
    if (!one.at || !other.at) return one.at == other.at;
    return one.size == other.size && (one.at == other.at || !memcmp(one.at, other.at, one.size));
}

static inline u64 hash_text(Text text) {
    u64 hash = 0xCBF29CE484222325u;
    for (size_t i = 0; i < text.size; i++) hash = (hash ^ (unsigned char)text.at[i]) * 0x100000001B3u;
    return hash;
}

/* Where `part` first lies in `text`, or NULL. */
static inline const char *find_text(Text text, Text part) {
    for (size_t at = 0; part.size && at + part.size <= text.size; at++)
        if (text.at[at] == part.at[0] && (part.size == 1 || !memcmp(text.at + at, part.at, part.size)))
            return text.at + at;
    return NULL;
}

/* Takes the first of several texts that each end with a NUL. */
static inline bool next_text(Text *rest, Text *next) {
    const char *end = rest->size ? memchr(rest->at, 0, rest->size) : NULL;
    if (!end) return false;
    size_t size = end - rest->at;
    *next = (Text){rest->at, size};
    *rest = (Text){rest->at + size + 1, rest->size - size - 1};
    return true;
}

/* ---- Roots and boxes ---- */

#define MAX_LETTERS 4096
#define MAX_ROOT 128

/* A slot is the number of a letter or, from MAX_LETTERS on, names several: see boxes.c. */
typedef uint16_t Slot;
/* Like a text, a box points to slots that lie elsewhere. A root has one letter in each. */
typedef struct { const Slot *at; u32 length; } Box;
typedef Box Root;

static inline bool is_open(Slot slot) { return slot >= MAX_LETTERS; }

/* The shorter comes first. */
static inline int compare_roots(Root one, Root other) {
    if (one.length != other.length || one.at == other.at)
        return compare_numbers(one.length, other.length);
    u32 i = 0;
    /* The roots of one word mostly differ near their end. */
    while (i + 4 <= one.length && !memcmp(one.at + i, other.at + i, 4 * sizeof(Slot))) i += 4;
    for (; i < one.length; i++)
        if (one.at[i] != other.at[i]) return compare_numbers(one.at[i], other.at[i]);
    return 0;
}

static inline bool same_box(Box one, Box other) { return !compare_roots(one, other); }

/* ---- Sets of cells ---- */

/* The name of a set: the number of its node, and bounds on its cells. 0 is the empty set.
 * The bounds are the high bits of the places of its first and its last cell among all. */
typedef u64 Set;
#define BOUND_BITS 22
#define MAX_SETS (1 << 20)

static inline u32 set_number(Set set) { return (u32)(set >> 2 * BOUND_BITS); }
static inline u32 low_bound(Set set) { return (u32)(set >> BOUND_BITS) & ((1 << BOUND_BITS) - 1); }
static inline u32 high_bound(Set set) { return (u32)set & ((1 << BOUND_BITS) - 1); }

/* Whether the bounds alone show that two sets share no cell. */
static inline bool apart(Set one, Set other) {
    return high_bound(one) < low_bound(other) || high_bound(other) < low_bound(one) || !one || !other;
}

/* ---- Sections of numbers, as in table_format.py ---- */

typedef struct { const u32 *at; u32 size; } Numbers;

static inline u32 row_count(Numbers rows) { return rows.at[0] - 1; }

static inline Numbers row(Numbers rows, u32 index) {
    return (Numbers){rows.at + rows.at[index], rows.at[index + 1] - rows.at[index]};
}

static inline bool is_character(u32 code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

/* ---- Maps ---- */

/* A hash table from numbers other than 0 to numbers, with open addressing. */
typedef struct { struct Pair { u64 key, value; } *pairs; size_t size, count; } Map;

static inline struct Pair *place(const Map *map, u64 key) {
    size_t at = (size_t)(((key ^ key >> 29) * 0x9E3779B97F4A7C15u) >> 32);
    for (;; at++) {
        struct Pair *pair = &map->pairs[at & (map->size - 1)];
        if (pair->key == key || !pair->key) return pair;
    }
}

static inline u64 *map_find(const Map *map, u64 key) {
    struct Pair *pair = map->size ? place(map, key) : NULL;
    return pair && pair->key ? &pair->value : NULL;
}

#endif
