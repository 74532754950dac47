/* Adding to a `Map`. */
#include "core.h"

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
