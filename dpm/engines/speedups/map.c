/* A hash table from numbers other than 0 to numbers, with open addressing. */
#include "core.h"

static struct Pair *place(const Map *map, u64 key) {
    size_t at = ((key ^ key >> 29) * 0x9E3779B97F4A7C15u) >> 32;
    for (;; at++) {
        struct Pair *pair = &map->pairs[at & (map->size - 1)];
        if (pair->key == key || !pair->key) return pair;
    }
}

u64 *map_find(const Map *map, u64 key) {
    struct Pair *pair = map->size ? place(map, key) : NULL;
    return pair && pair->key ? &pair->value : NULL;
}

void map_put(Core *core, Map *map, u64 key, u64 value) {
    if (2 * map->count >= map->size) {
        Map larger = {NULL, map->size ? 2 * map->size : 1024, map->count};
        larger.pairs = needed(core, calloc(larger.size, sizeof *larger.pairs));
        for (size_t i = 0; i < map->size; i++)
            if (map->pairs[i].key) *place(&larger, map->pairs[i].key) = map->pairs[i];
        free(map->pairs);
        *map = larger;
    }
    *place(map, key) = (struct Pair){key, value};
    map->count++;
}
