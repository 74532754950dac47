/* The listed roots, as a tree of prefixes for each length. Prefix n starts the roots of length n. */
#include "core.h"

static u64 edge(size_t prefix, u64 letter) { return (u64)prefix << 8 | letter; }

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

/* `roots` maps each box to its entries. One that is too long for any clause is left out. */
void read_lexicon(Core *core, PyObject *roots) {
    core->prefixes = kept(core, MAX_SLOTS * ((size_t)PyDict_GET_SIZE(roots) + 2) * sizeof(Prefix));
    core->prefix_count = MAX_SLOTS + 1;
    PyObject *box, *entries;
    for (Py_ssize_t n = 0; PyDict_Next(roots, &n, &box, &entries);) {
        Root root = root_of(core, box);
        size_t at = root.length;
        for (u32 i = 0; i < root.length; i++) {
            u64 letter = root.letters[i];
            if (!(core->prefixes[at].letters >> letter & 1)) {
                map_put(core, &core->children, edge(at, letter), core->prefix_count++);
                core->prefixes[at].letters |= (u64)1 << letter;
            }
            at = *map_find(&core->children, edge(at, letter));
        }
        core->prefixes[at].listed = entries;
    }
}

static Entries *entries_of(Core *core, Prefix *prefix) {
    if (prefix->entries || !prefix->listed) return prefix->entries;
    PyObject *listed = remember(core, PySequence_Tuple(prefix->listed), 0);
    Entries *entries = remembered(core, sizeof(Entries) + PyTuple_GET_SIZE(listed) * sizeof(Entry));
    for (; entries->count < PyTuple_GET_SIZE(listed); entries->count++) {
        unsigned long long order;
        PyObject *cells, *gloss;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(listed, entries->count), "KOO", &order, &cells, &gloss))
            give_up(core);
        Text text = gloss == Py_None ? (Text){0} : text_of(core, gloss);
        entries->at[entries->count] = (Entry){order, set_of(core, cells), text, gloss, NULL};
    }
    return prefix->entries = entries;
}

Entries *look_up(Core *core, const Root *root) {
    size_t at = root->length;
    for (u32 i = 0; i < root->length; i++) {
        if (!(core->prefixes[at].letters >> root->letters[i] & 1)) return NULL;
        at = *map_find(&core->children, edge(at, root->letters[i]));
    }
    return entries_of(core, &core->prefixes[at]);
}

bool listed_in(Core *core, const Entries *entries, Set cells) {
    for (u32 i = 0; i < entries->count; i++)
        if (overlap(core, cells, entries->at[i].cells)) return true;
    return false;
}

typedef struct { const u64 *slots; Root root; Visit *visit; const void *context; } Tour;

static void descend(Core *core, Tour *tour, size_t at, u32 slot) {
    if (slot == tour->root.length) {
        tour->visit(core, &tour->root, entries_of(core, &core->prefixes[at]), tour->context);
        return;
    }
    EACH_BIT(letter, core->prefixes[at].letters & tour->slots[slot]) {
        tour->root.letters[slot] = letter;
        descend(core, tour, *map_find(&core->children, edge(at, letter)), slot + 1);
    }
}

void each_listed(Core *core, const u64 *slots, u32 length, Visit *visit, const void *context) {
    Tour tour = {slots, {length, {0}}, visit, context};
    descend(core, &tour, length, 0);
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
    Tour tour = {slots, {length, {0}}, visit, context};
    spell_out(core, &tour, 0);
}
