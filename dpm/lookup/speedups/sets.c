/* Sets of cells. Each is kept once, so that equal sets have equal names. */
#include "core.h"

/* The words that hold its first cell to its last. */
static inline const u64 *words_of(const Core *core, Set set) { return core->sets[set_number(set)]; }
static inline u32 first_word(Set set) { return set_first(set) / 64; }
static inline u32 end_word(Set set) { return set_last(set) / 64 + 1; }

static Set name_anew(Core *core, const u64 *words, u32 count, Set bounds) {
    if (core->set_count == MAX_SETS) give_up(core);
    core->sets[core->set_count] = memcpy(remembered(core, 8 * count), words, 8 * count);
    return (u64)core->set_count++ << 2 * CELL_BITS | bounds;
}

/* The set in the words of `bits` from `start` to `stop`. */
static Set name_part(Core *core, const u64 *bits, u32 start, u32 stop) {
    while (start < stop && !bits[start]) start++;
    if (start == stop) return 0;
    while (!bits[stop - 1]) stop--;
    u64 first = 64 * start + lowest_bit(bits[start]);
    Set bounds = first << CELL_BITS | (64 * (stop - 1) + highest_bit(bits[stop - 1]));
    u64 hash = bounds;
    for (u32 i = start; i < stop; i++) hash = (hash ^ hash >> 31 ^ bits[i]) * 0x9E3779B97F4A7C15u;
    for (hash |= 1;; hash += 2) {
        u64 *known = map_find(&core->set_names, hash);
        if (!known) break;
        if (set_first(*known) == first && set_last(*known) == set_last(bounds) &&
            !memcmp(words_of(core, *known), bits + start, 8 * (stop - start)))
            return *known;
    }
    Set set = name_anew(core, bits + start, stop - start, bounds);
    map_put(core, &core->set_names, hash, set);
    return set;
}

Set name_set(Core *core, const u64 *bits) { return name_part(core, bits, 0, core->scheme.words); }

void spread(const Core *core, Set set, u64 *bits) {
    memset(bits, 0, 8 * core->scheme.words);
    if (!set) return;
    memcpy(bits + first_word(set), words_of(core, set), 8 * (end_word(set) - first_word(set)));
}

/* Copies a Python integer that lies within the cells. */
void read_bits(Core *core, PyObject *number, u64 *bits) {
    Py_ssize_t size = 8 * (Py_ssize_t)core->scheme.words;
    PyObject *bytes = hold(core, PyObject_CallMethod(number, "to_bytes", "ns", size, "little"));
    if (!PyBytes_Check(bytes) || PyBytes_GET_SIZE(bytes) != size) give_up(core);
    memcpy(bits, PyBytes_AS_STRING(bytes), size);
}

static Set name_cells_among(Core *core, u64 *bits) {
    for (u32 i = 0; i < core->scheme.words; i++) bits[i] &= core->scheme.all[i];
    return name_set(core, bits);
}

/* Python hands over the same few integers again and again, so each is known by its address. */
Set set_of(Core *core, PyObject *number) {
    u64 *known = map_find(&core->numbers, (uintptr_t)number);
    if (known) return *known;
    read_bits(core, number, core->set_bits);
    Set set = name_cells_among(core, core->set_bits);
    remember(core, Py_NewRef(number), 8 * core->scheme.words);
    map_put(core, &core->numbers, (uintptr_t)number, set);
    return set;
}

/* A row that `check_bits` has passed for twice the scheme's words. */
Set set_of_row(Core *core, Numbers bits) {
    memset(core->set_bits, 0, 8 * core->scheme.words);
    memcpy((char *)core->set_bits + 4 * bits.at[0], bits.at + 1, 4 * (bits.size - 1));
    return name_cells_among(core, core->set_bits);
}

bool has_cell(const Core *core, Set set, u32 cell) {
    if (!set || cell < set_first(set) || cell > set_last(set)) return false;
    return words_of(core, set)[cell / 64 - first_word(set)] >> cell % 64 & 1;
}

bool overlap(const Core *core, Set one, Set other) {
    if (apart(one, other)) return false;
    const u64 *mine = words_of(core, one), *theirs = words_of(core, other);
    u32 stop = Py_MIN(end_word(one), end_word(other));
    for (u32 i = Py_MAX(first_word(one), first_word(other)); i < stop; i++)
        if (mine[i - first_word(one)] & theirs[i - first_word(other)]) return true;
    return false;
}

static Set noted(Core *core, u64 key, Set answer) {
    map_put(core, &core->meets, key, answer);
    core->spent += 4 * sizeof(struct Pair);
    return answer;
}

Set meet_anew(Core *core, Set one, Set other) {
    const u64 *mine = words_of(core, one), *theirs = words_of(core, other);
    u32 start = Py_MAX(first_word(one), first_word(other));
    u32 stop = Py_MIN(end_word(one), end_word(other));
    for (u32 i = start; i < stop; i++)
        core->set_bits[i] = mine[i - first_word(one)] & theirs[i - first_word(other)];
    return noted(core, question(MEET, one, other, 0), name_part(core, core->set_bits, start, stop));
}

Set join(Core *core, Set one, Set other) {
    if (!one || !other || one == other) return one | other;
    u64 key = question(JOIN, one, other, 0), *known = map_find(&core->meets, key);
    if (known) return *known;
    u32 start = Py_MIN(first_word(one), first_word(other));
    u32 stop = Py_MAX(end_word(one), end_word(other));
    u64 *bits = core->set_bits;
    memset(bits + start, 0, 8 * (stop - start));
    memcpy(bits + first_word(one), words_of(core, one), 8 * (end_word(one) - first_word(one)));
    for (u32 i = first_word(other); i < end_word(other); i++)
        bits[i] |= words_of(core, other)[i - first_word(other)];
    return noted(core, key, name_part(core, bits, start, stop));
}
