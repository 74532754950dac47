/* The roots that may be guessed, as in dpm/morphology/likely_roots.py. */
#include "core.h"

/* A `Branch` of profile.py. Each slot is a set of letters. */
typedef struct { u64 *slots; u32 length; bool open; PyObject *cells; } Branch;
struct Likely { Py_ssize_t count; Branch at[]; };

static PyObject *field(Core *core, PyObject *branch, const char *name) {
    return keep(core, PyObject_GetAttrString(branch, name));
}

void read_likely_roots(Core *core, PyObject *branches) {
    if (branches == Py_None) return;
    require(core, PyList_Check(branches));
    /* A slot is one word of bits here, so Python guesses for a larger alphabet. */
    if (core->letters > 64) {
        core->guessing = false;
        return;
    }
    Py_ssize_t count = PyList_GET_SIZE(branches);
    core->likely = kept(core, sizeof(struct Likely) + count * sizeof(Branch));
    core->likely->count = count;
    for (Py_ssize_t n = 0; n < count; n++) {
        PyObject *given = PyList_GET_ITEM(branches, n), *box = field(core, given, "box");
        require(core, PyTuple_Check(box));
        u32 length = (u32)PyTuple_GET_SIZE(box);
        u64 *slots = kept(core, (length + 1) * sizeof *slots);
        for (u32 i = 0; i < length; i++) slots[i] = PyLong_AsUnsignedLongLong(PyTuple_GET_ITEM(box, i));
        require(core, !PyErr_Occurred());
        bool open = field(core, given, "open") == Py_True;
        core->likely->at[n] = (Branch){slots, length, open, field(core, given, "cells")};
    }
}

static bool holds(const Branch *branch, Root root) {
    if (root.length != branch->length && !(branch->open && root.length > branch->length)) return false;
    for (u32 i = 0; i < branch->length; i++)
        if (!(branch->slots[i] >> root.at[i] & 1)) return false;
    return true;
}

void keep_likely_finds(Core *core) {
    if (!core->likely) return;
    const Branch *branches = core->likely->at, *end = branches + core->likely->count;
    size_t count = 0;
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        for (u32 i = 0; i < find->root.length; i++)
            if (is_open(find->root.at[i])) give_up(core);
        Set allowed = 0;
        for (const Branch *branch = branches; branch < end; branch++)
            if (holds(branch, find->root)) allowed = join(core, allowed, set_of(core, branch->cells));
        Set cells = meet(core, find->cells, allowed);
        if (!cells) continue;
        core->finds[count] = *find;
        core->finds[count++].cells = cells;
    }
    core->find_count = count;
}
