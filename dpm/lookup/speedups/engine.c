/* A source's own answers, before any lexicon, as `Winners` in winners.py asks for them. */
#include "core.h"

/* Python has each letter as a bit, and `as_root` makes those from 64 bits. */
static void require_few_letters(Core *core, Root root) {
    for (u32 i = 0; i < root.length; i++)
        if (root.at[i] >= 64) give_up(core);
}

static PyObject *as_root(Root root) {
    PyObject *box = PyTuple_New(root.length);
    for (u32 i = 0; box && i < root.length; i++) {
        PyObject *letter = PyLong_FromUnsignedLongLong((u64)1 << root.at[i]);
        if (letter) PyTuple_SET_ITEM(box, i, letter);
        else Py_CLEAR(box);
    }
    return box;
}

/* The root or else the form of each find that has some of `cells`, with those cells. */
static PyObject *as_pairs(Core *core, Set cells, bool roots) {
    size_t count = 0;
    PyObject **sets = scratch(core, core->find_count * sizeof *sets);
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        Set held = meet(core, find->cells, cells);
        if (!held) continue;
        if (roots) require_few_letters(core, find->root);
        sets[count] = as_cells(core, held);
        core->finds[count++] = *find;
    }
    PyObject *list = hold(core, PyList_New(count));
    for (size_t n = 0; n < count; n++) {
        const Find *find = &core->finds[n];
        PyObject *first = roots ? as_root(find->root) : PyUnicode_DecodeUTF8(find->form.at, find->form.size, NULL);
        PyList_SET_ITEM(list, n, needed(core, Py_BuildValue("NO", needed(core, first), sets[n])));
    }
    return Py_NewRef(list);
}

/* The listed roots that have the text. Where none is listed, all roots that have it. */
PyObject *analyses(Core *core, Text text, u32 spelling, Set cells) {
    u32 size = decode(core, text, core->words);
    if (!size) give_up(core);
    core->readings[core->reading_count++] = (Reading){spelling, spelling, text, core->words, size};
    core->shown = spelling;
    core->wanted = cells;
    core->source->known(core, core->lexicon.count ? NO_GUESSES : ALL);
    if (!core->lexicon.count) core->source->guessed(core);
    return as_pairs(core, cells, true);
}

PyObject *winners(Core *core, Root root, Set cells, u32 spelling) {
    core->source->forms(core, root, cells, NULL, spelling, false);
    return as_pairs(core, cells, false);
}

/* ---- The packed lexicon, which Python would otherwise have to read from its tables ---- */

static PyObject *as_entry(Core *core, const Entry *entry) {
    PyObject *cells = as_cells(core, entry->cells);
    return Py_BuildValue("KOs#", (unsigned long long)entry->order, cells, entry->gloss.at,
                         (Py_ssize_t)entry->gloss.size);
}

/* A root's regular entries, and those of its irregular forms. */
PyObject *entries_in_python(Core *core, Root root) {
    const Entries *entries = look_up(core, root);
    u32 count = entries ? entries->count : 0, total = entries ? count + entries->irregular : 0;
    for (u32 n = 0; n < total; n++) as_cells(core, entries->at[n].cells);
    PyObject *both = hold(core, Py_BuildValue("NN", PyList_New(count), PyList_New(total - count)));
    for (u32 n = 0; n < total; n++) {
        PyObject *entry = needed(core, as_entry(core, &entries->at[n]));
        PyList_SET_ITEM(PyTuple_GET_ITEM(both, n >= count), n < count ? n : n - count, entry);
    }
    return Py_NewRef(both);
}

/* The places from which on a root is one that is listed in some of the cells. */
PyObject *listed_ends(Core *core, Root root, Set cells) {
    u32 cuts[MAX_ROOT], count = 0;
    for (u32 cut = 1; cut < root.length; cut++) {
        const Entries *entries = look_up(core, (Root){root.at + cut, root.length - cut});
        if (entries && meet(core, entries->cells, cells)) cuts[count++] = cut;
    }
    PyObject *list = hold(core, PyList_New(count));
    for (u32 n = 0; n < count; n++) PyList_SET_ITEM(list, n, needed(core, PyLong_FromUnsignedLong(cuts[n])));
    return Py_NewRef(list);
}

/* The root and the entry of each irregular form with the text. */
PyObject *irregular_entries(Core *core, Text text) {
    const Entries *owners[MAX_READINGS];
    const Entry *forms[MAX_READINGS];
    u32 count = find_irregular(core, text, owners, forms, MAX_READINGS);
    for (u32 n = 0; n < count; n++) {
        require_few_letters(core, owners[n]->root);
        as_cells(core, forms[n]->cells);
    }
    PyObject *list = hold(core, PyList_New(count));
    for (u32 n = 0; n < count; n++)
        PyList_SET_ITEM(list, n, needed(core, Py_BuildValue("NN", as_root(owners[n]->root), as_entry(core, forms[n]))));
    return Py_NewRef(list);
}
