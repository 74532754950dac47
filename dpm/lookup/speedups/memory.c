/* What outlasts a call: things kept as long as the core, and things that are dropped when too many. */
#include "core.h"

#define BLOCK (1 << 16)
/* Roughly what the maps spend on each thing that is remembered. */
#define OVERHEAD 64

/* Takes the reference, and holds it until the next is held or the call ends. */
PyObject *hold(Core *core, PyObject *object) {
    Py_XSETREF(core->held, object);
    return needed(core, object);
}

static PyObject *append(Core *core, PyObject *list, PyObject *object) {
    int failed = PyList_Append(list, needed(core, object));
    Py_DECREF(object);
    if (failed) give_up(core);
    return object;
}

/* Both take the reference. */
PyObject *keep(Core *core, PyObject *object) { return append(core, core->kept, object); }

PyObject *remember(Core *core, PyObject *object, size_t size) {
    core->spent += size + OVERHEAD;
    return append(core, core->passing, object);
}

static void release(PyObject *capsule) { free(PyCapsule_GetPointer(capsule, NULL)); }

static void *zeros(Core *core, PyObject *list, size_t size) {
    void *block = needed(core, calloc(size + 1, 1));
    PyObject *capsule = PyCapsule_New(block, NULL, release);
    if (!capsule) free(block);
    append(core, list, capsule);
    return block;
}

/* Both give zeros. Pages that nothing writes to cost nothing. */
void *kept(Core *core, size_t size) { return zeros(core, core->kept, size); }

void *remembered(Core *core, size_t size) {
    size = (size + 7) / 8 * 8;
    core->spent += size + OVERHEAD;
    if (size > BLOCK / 4) return zeros(core, core->passing, size);
    if (!core->block || size > core->block_room) {
        core->block = zeros(core, core->passing, BLOCK);
        core->block_room = BLOCK;
    }
    core->block_room -= size;
    return core->block + core->block_room;
}

void forget(Core *core) {
    Map *maps[] = {&core->numbers, &core->layouts, &core->answers};
    for (size_t i = 0; i < sizeof maps / sizeof *maps; i++) {
        free(maps[i]->pairs);
        *maps[i] = (Map){0};
    }
    core->source->forget(core);
    forget_entries(&core->lexicon);
    core->block = NULL;
    forget_sets(core);
    /* If the rest fails, the next call starts here again. */
    core->spent = SIZE_MAX / 2;
    Py_XSETREF(core->passing, needed(core, PyList_New(0)));
    core->spent = 0;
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

Text text_of(Core *core, PyObject *string) {
    if (PyBytes_Check(string)) return (Text){PyBytes_AS_STRING(string), PyBytes_GET_SIZE(string)};
    Py_ssize_t size = 0;
    const char *at = PyUnicode_AsUTF8AndSize(string, &size);
    /* Python names what is wrong with a text that is no Unicode. */
    if (!at && PyErr_ExceptionMatches(PyExc_UnicodeError)) PyErr_Clear();
    if (!at) give_up(core);
    return (Text){at, size};
}
