/* The listed roots, as a tree of prefixes for each length. */
#include "core.h"

Root root_of(Core *core, PyObject *box) {
    Root root = {0};
    if (!PyTuple_Check(box) || !PyTuple_GET_SIZE(box) || PyTuple_GET_SIZE(box) > MAX_SLOTS)
        return root;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(box); i++) {
        u64 slot = PyLong_AsUnsignedLongLong(PyTuple_GET_ITEM(box, i));
        if (slot == (u64)-1 && PyErr_Occurred()) give_up(core);
        if (!slot || slot & (slot - 1) || (u32)__builtin_ctzll(slot) >= core->tables.letters)
            return (Root){0};
        root.letters[root.length++] = __builtin_ctzll(slot);
    }
    return root;
}

Box box_of(const Root *root) {
    Box box = {root->length, {0}};
    for (u32 i = 0; i < root->length; i++) box.slots[i] = (u64)1 << root->letters[i];
    return box;
}

/* The number of roots, or some number past 2^32. */
u64 box_size(const u64 *slots, u32 length) {
    u64 size = 1;
    for (u32 i = 0; i < length && size >> 32 == 0; i++)
        if (slots[i] & (slots[i] - 1)) size *= __builtin_popcountll(slots[i]);
    return size;
}

static int by_root(const void *one, const void *other) { return memcmp(one, other, sizeof(Root)); }

/* Fills in the prefix of the roots from `start` to `stop`, and gives the room that is left. */
static Prefix *branch(Core *core, Prefix *prefix, const Listed *start, const Listed *stop, u32 slot,
                      Prefix *room) {
    if (slot == start->root.length) {
        prefix->number = start - core->listed;
        core->listed[prefix->number].whole = prefix;
        return room;
    }
    for (const Listed *at = start; at < stop; at++) prefix->letters |= (u64)1 << at->root.letters[slot];
    Prefix *next = prefix->longer = room;
    room += __builtin_popcountll(prefix->letters);
    for (const Listed *end = start; start < stop; start = end) {
        while (end < stop && end->root.letters[slot] == start->root.letters[slot]) end++;
        room = branch(core, next++, start, end, slot + 1, room);
    }
    return room;
}

/* `roots` maps each box to its entries. One that is too long for any clause is left out. */
void read_lexicon(Core *core, PyObject *roots) {
    size_t most = PyDict_GET_SIZE(roots);
    core->listed = kept(core, most * sizeof(Listed));
    PyObject *box, *entries;
    for (Py_ssize_t n = 0; PyDict_Next(roots, &n, &box, &entries);) {
        Root root = root_of(core, box);
        if (root.length) core->listed[core->listed_count++] = (Listed){root, entries, NULL};
    }
    qsort(core->listed, core->listed_count, sizeof(Listed), by_root);
    Prefix *room = kept(core, MAX_SLOTS * most * sizeof(Prefix));
    const Listed *stop = core->listed + core->listed_count;
    for (const Listed *start = core->listed, *end = start; start < stop; start = end) {
        while (end < stop && end->root.length == start->root.length) end++;
        room = branch(core, &core->prefixes[start->root.length], start, end, 0, room);
    }
}

/* The cells fall into 32 blocks. Sets that share none of them share no cell. */
u32 blocks_of(const Core *core, Set cells) {
    u32 size = 2 * core->scheme.words;
    return ((u64)2 << set_last(cells) / size) - ((u64)1 << set_first(cells) / size);
}

static inline Prefix *extended(const Prefix *prefix, u32 letter) {
    return prefix->longer + __builtin_popcountll(prefix->letters & (((u64)1 << letter) - 1));
}

static Entries *entries_of(Core *core, Prefix *whole) {
    if (whole->entries) return whole->entries;
    const Listed *root = &core->listed[whole->number];
    PyObject *listed = remember(core, PySequence_Tuple(root->object), 0);
    Entries *entries = remembered(core, sizeof(Entries) + PyTuple_GET_SIZE(listed) * sizeof(Entry));
    for (; entries->count < PyTuple_GET_SIZE(listed); entries->count++) {
        unsigned long long order;
        PyObject *cells, *gloss;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(listed, entries->count), "KOO", &order, &cells, &gloss))
            give_up(core);
        Text text = gloss == Py_None ? (Text){0} : text_of(core, gloss);
        entries->at[entries->count] = (Entry){order, set_of(core, cells), text, gloss, NULL};
        whole->blocks |= blocks_of(core, entries->at[entries->count].cells);
    }
    return whole->entries = entries;
}

Entries *look_up(Core *core, const Root *root) {
    Prefix *prefix = &core->prefixes[root->length];
    for (u32 i = 0; i < root->length; i++) {
        if (!(prefix->letters >> root->letters[i] & 1)) return NULL;
        prefix = extended(prefix, root->letters[i]);
    }
    return entries_of(core, prefix);
}

bool listed_in(Core *core, const Entries *entries, Set cells) {
    for (u32 i = 0; i < entries->count; i++)
        if (overlap(core, cells, entries->at[i].cells)) return true;
    return false;
}

typedef struct { const u64 *slots; Root root; u32 blocks; Visit *visit; const void *context; } Tour;

static void descend(Core *core, Tour *tour, Prefix *prefix, u32 slot) {
    if (slot == tour->root.length) {
        Entries *entries = entries_of(core, prefix);
        if (prefix->blocks & tour->blocks) tour->visit(core, &tour->root, entries, tour->context);
        return;
    }
    EACH_BIT(letter, prefix->letters & tour->slots[slot]) {
        tour->root.letters[slot] = letter;
        descend(core, tour, extended(prefix, letter), slot + 1);
    }
}

/* Passes over the roots with no entry in `blocks`, which spares reaching for their entries. */
void each_listed(Core *core, const u64 *slots, u32 length, u32 blocks, Visit *visit,
                 const void *context) {
    Tour tour = {slots, {length, {0}}, blocks, visit, context};
    descend(core, &tour, &core->prefixes[length], 0);
}

static void spell_out(Core *core, Tour *tour, u32 slot) {
    if (slot == tour->root.length) {
        tour->visit(core, &tour->root, NULL, tour->context);
        return;
    }
    EACH_BIT(letter, tour->slots[slot]) {
        tour->root.letters[slot] = letter;
        spell_out(core, tour, slot + 1);
    }
}

/* In the order of `roots_in`, and without their entries. */
void each_root(Core *core, const u64 *slots, u32 length, Visit *visit, const void *context) {
    Tour tour = {slots, {length, {0}}, 0, visit, context};
    spell_out(core, &tour, 0);
}
