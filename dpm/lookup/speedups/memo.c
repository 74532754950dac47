/* The type `Memo`, which is `Memo` of dpm/lookup/memo.py without an object for each line. */
#include "core.h"

/* The table grows to a slot for this many bytes of records, and is at most half full. */
#define BYTES_PER_SLOT 48
#define USUAL_RECORD 192

typedef struct { u32 hash, end; } Place; /* `end` is that of its record, and 0 in an empty slot */
/* A record is the answer, the line, and then this. */
typedef struct { u32 answer, line; } Sizes;

typedef struct {
    PyObject_HEAD
    Place *slots;
    char *records;
    size_t slot_count, count, size, room;
} Memo;

static void dealloc(Memo *memo) {
    free(memo->slots);
    free(memo->records);
    Py_TYPE(memo)->tp_free(memo);
}

static PyObject *create(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    u32 room;
    Memo *memo = PyArg_ParseTuple(arguments, "I", &room) ? (Memo *)type->tp_alloc(type, 0) : NULL;
    if (!memo) return NULL;
    memo->slot_count = 2;
    memo->room = room;
    memo->slots = calloc(memo->slot_count, sizeof(Place));
    memo->records = malloc((size_t)room + 1);
    if (memo->slots && memo->records) return (PyObject *)memo;
    Py_DECREF(memo);
    return PyErr_NoMemory();
}

static u32 hash_of(Text line) {
    u64 hash = 0xCBF29CE484222325u;
    for (size_t i = 0; i < line.size; i++) hash = (hash ^ (unsigned char)line.at[i]) * 0x100000001B3u;
    return hash * 0x9E3779B97F4A7C15u >> 32;
}

/* The line's slot, or an empty one. `answer` is set if there is one. */
static Place *find(const Memo *memo, Text line, u32 hash, Text *answer) {
    for (size_t at = hash;; at++) {
        Place *slot = &memo->slots[at & (memo->slot_count - 1)];
        if (!slot->end) return slot;
        if (slot->hash != hash) continue;
        Sizes sizes;
        const char *end = memo->records + slot->end - sizeof sizes;
        memcpy(&sizes, end, sizeof sizes);
        const char *kept = end - sizes.line;
        if (sizes.line != line.size || memcmp(kept, line.at, line.size)) continue;
        *answer = (Text){kept - sizes.answer, sizes.answer};
        return slot;
    }
}

/* A small table costs fewer pages, and stays in the cache. */
static bool grow(Memo *memo) {
    size_t count = 4 * memo->slot_count;
    Place *slots = memo->slot_count < memo->room / BYTES_PER_SLOT ? calloc(count, sizeof(Place)) : NULL;
    if (!slots) return false;
    for (const Place *old = memo->slots; old < memo->slots + memo->slot_count; old++) {
        if (!old->end) continue;
        size_t at = old->hash & (count - 1);
        while (slots[at].end) at = (at + 1) & (count - 1);
        slots[at] = *old;
    }
    free(memo->slots);
    memo->slots = slots;
    memo->slot_count = count;
    return true;
}

static void add(Memo *memo, Text line, Text answer) {
    size_t size = answer.size + line.size + sizeof(Sizes);
    if (size > memo->room) return;
    if (size > memo->room - memo->size || (2 * memo->count >= memo->slot_count && !grow(memo))) {
        memset(memo->slots, 0, memo->slot_count * sizeof(Place));
        memo->size = memo->count = 0;
    }
    char *record = memo->records + memo->size;
    memcpy(record, answer.at, answer.size);
    memcpy(record + answer.size, line.at, line.size);
    memcpy(record + answer.size + line.size, &(Sizes){(u32)answer.size, (u32)line.size}, sizeof(Sizes));
    u32 hash = hash_of(line);
    *find(memo, line, hash, &answer) = (Place){hash, memo->size += size};
    memo->count++;
}

/* A lookup waits for memory twice. These two ask for it ahead: first the slot, and then its record. */
u32 foresee_slot(PyObject *object, Text line) {
    const Memo *memo = (const Memo *)object;
    u32 hash = hash_of(line);
    prefetch(&memo->slots[hash & (memo->slot_count - 1)]);
    return hash;
}

void foresee_record(PyObject *object, u32 hash) {
    const Memo *memo = (const Memo *)object;
    const Place *slot;
    for (size_t at = hash; (slot = &memo->slots[at & (memo->slot_count - 1)])->end && slot->hash != hash;) at++;
    for (size_t back = 1; back < USUAL_RECORD && back <= slot->end; back += 64)
        prefetch(memo->records + slot->end - back);
}

/* The answer lasts until the next is added. */
Text recall(PyObject *memo, Text line, u32 hash) {
    Text answer = NO_TEXT;
    find((Memo *)memo, line, hash, &answer);
    return answer;
}

void memorize(PyObject *memo, Text line, Text answer) { add((Memo *)memo, line, answer); }

static PyObject *add_method(Memo *memo, PyObject *arguments) {
    Text line, answer;
    if (!PyArg_ParseTuple(arguments, "y#y#", &line.at, &line.size, &answer.at, &answer.size))
        return NULL;
    add(memo, line, answer);
    Py_RETURN_NONE;
}

/* Doubles the bytes when they are full. They are NULL after an error. */
static void append(PyObject **bytes, size_t *size, Text text) {
    size_t end = *size + text.size;
    if (end > (size_t)PyBytes_GET_SIZE(*bytes) && _PyBytes_Resize(bytes, 2 * end)) return;
    memcpy(PyBytes_AS_STRING(*bytes) + *size, text.at, text.size);
    *size = end;
}

static PyObject *answer_method(Memo *memo, PyObject *arguments) {
    Text data;
    Py_ssize_t at, room;
    PyObject *shortcut;
    if (!PyArg_ParseTuple(arguments, "y#nOn", &data.at, &data.size, &at, &shortcut, &room))
        return NULL;
    PyObject *output = PyBytes_FromStringAndSize(NULL, 256);
    size_t size = 0;
    for (const char *end; output && (size_t)at < data.size && size <= (size_t)room;) {
        if (!(end = memchr(data.at + at, '\n', data.size - at))) break;
        Text line = {data.at + at, end - data.at - at}, answer = {0};
        find(memo, line, hash_of(line), &answer);
        PyObject *made = NULL;
        if (!answer.at) {
            /* The next line's slot arrives while this one is worked out. */
            const char *next = end + 1, *last = memchr(next, '\n', data.at + data.size - next);
            u32 hash = hash_of((Text){next, last ? last - next : 0});
            prefetch(&memo->slots[hash & (memo->slot_count - 1)]);
            PyObject *typed = PyBytes_FromStringAndSize(line.at, line.size);
            made = typed ? PyObject_CallOneArg(shortcut, typed) : NULL;
            Py_XDECREF(typed);
            if (!made) Py_CLEAR(output);
            if (!made || !PyBytes_Check(made)) {
                Py_XDECREF(made);
                break;
            }
            answer = (Text){PyBytes_AS_STRING(made), PyBytes_GET_SIZE(made)};
            add(memo, line, answer);
        }
        append(&output, &size, answer);
        Py_XDECREF(made);
        at += line.size + 1;
    }
    return output && !_PyBytes_Resize(&output, size) ? Py_BuildValue("Nn", output, at) : NULL;
}

static PyMethodDef methods[] = {
    {"add", (PyCFunction)add_method, METH_VARARGS, NULL},
    {"answer", (PyCFunction)answer_method, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject memo_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dpm.lookup._speedups.Memo",
    .tp_basicsize = sizeof(Memo),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = create,
    .tp_dealloc = (destructor)dealloc,
    .tp_methods = methods,
};
