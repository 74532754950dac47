/* A source's own answers, before any lexicon, as `Winners` in winners.py asks for them. */
#include "core.h"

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
        for (u32 i = 0; roots && i < find->root.length; i++)
            if (find->root.at[i] >= 64) give_up(core);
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
