/* The listed roots, as one trie over their letters. */
#include "core.h"

/* As in a dictionary, so that a root comes before those that start with it. */
static int by_letters(const void *a, const void *b) {
    Root one = ((const Listed *)a)->root, other = ((const Listed *)b)->root;
    for (u32 i = 0; i < one.length && i < other.length; i++)
        if (one.at[i] != other.at[i]) return compare_numbers(one.at[i], other.at[i]);
    return compare_numbers(one.length, other.length);
}

/* Fills in the prefix of the roots from `start` to `stop`, and gives the next free prefix. */
static u32 branch(Lexicon *lexicon, Prefix *prefix, u32 start, u32 stop, u32 slot, u32 free) {
    const Listed *listed = lexicon->listed;
    prefix->root = start < stop && listed[start].root.length == slot ? start++ : NONE;
    prefix->longer = free;
    for (u32 n = start; n < stop; n++) {
        Slot letter = listed[n].root.at[slot];
        if (n > start && letter == listed[n - 1].root.at[slot]) continue;
        if (letter < 64) prefix->letters |= (u64)1 << letter;
        lexicon->prefixes[free++].letter = letter;
        prefix->count++;
    }
    Prefix *next = lexicon->prefixes + prefix->longer;
    for (u32 end = start; start < stop; start = end) {
        while (end < stop && listed[end].root.at[slot] == next->letter) end++;
        free = branch(lexicon, next++, start, end, slot + 1, free);
    }
    return free;
}

/* `roots` maps each box to its entries. */
void read_lexicon(Core *core, PyObject *roots) {
    Lexicon *lexicon = &core->lexicon;
    PyObject *box, *entries;
    size_t slots = 0;
    for (Py_ssize_t n = 0; PyDict_Next(roots, &n, &box, &entries);)
        slots += PyTuple_Check(box) ? PyTuple_GET_SIZE(box) : 0;
    require(core, slots < INT32_MAX);
    Slot *room = kept(core, slots * sizeof(Slot));
    lexicon->listed = kept(core, PyDict_GET_SIZE(roots) * sizeof(Listed));
    for (Py_ssize_t n = 0; PyDict_Next(roots, &n, &box, &entries);) {
        Root root = root_of(core, box, room);
        /* A root that is left out is too long for any call. */
        if (root.length) lexicon->listed[lexicon->count++] = (Listed){root, entries, NULL};
        room += root.length;
    }
    qsort(lexicon->listed, lexicon->count, sizeof(Listed), by_letters);
    lexicon->prefixes = kept(core, (slots + 1) * sizeof(Prefix));
    branch(lexicon, lexicon->prefixes, 0, lexicon->count, 0, 1);
}

Entries *read_entries(Core *core, u32 number) {
    Listed *root = &core->lexicon.listed[number];
    PyObject *listed = remember(core, PySequence_Tuple(root->object), 0);
    u32 count = (u32)PyTuple_GET_SIZE(listed);
    Entries *entries = remembered(core, sizeof(Entries) + count * sizeof(Entry));
    entries->root = root->root;
    for (; entries->count < count; entries->count++) {
        unsigned long long order;
        PyObject *cells, *gloss;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(listed, entries->count), "KOO", &order, &cells, &gloss))
            give_up(core);
        Text text = gloss == Py_None ? NO_TEXT : text_of(core, gloss);
        entries->at[entries->count] = (Entry){order, set_of(core, cells), text, gloss, NULL};
        entries->cells = join(core, entries->cells, entries->at[entries->count].cells);
    }
    return root->entries = entries;
}

Entries *look_up(Core *core, Root root) {
    const Prefix *prefix = empty_prefix(core);
    for (u32 i = 0; prefix && i < root.length; i++) prefix = extended(core, prefix, root.at[i]);
    return prefix ? entries_at(core, prefix) : NULL;
}
