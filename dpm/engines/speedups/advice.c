/* Questions for Python, each asked once. The methods of `Advisor` in advisor.py answer them. */
#include "core.h"

enum question { MEET = 1, JOIN, CLAUSES, FOOTPRINT, LABELS };

/* The number of a set has 20 bits. */
static u64 key(enum question question, Set one, Set two, Set three) {
    return (u64)question << 60 | set_number(one) << 40 | set_number(two) << 20 | set_number(three);
}

static PyObject *hold(Core *core, PyObject *object) {
    Py_XSETREF(core->held, object);
    return needed(core, object);
}

/* Takes the reference, and keeps it as long as the core lives. */
void keep(Core *core, PyObject *object) {
    int failed = PyList_Append(core->kept, object);
    Py_DECREF(object);
    if (failed) give_up(core);
}

static void *lasting(Core *core, size_t size) {
    PyObject *block = needed(core, PyByteArray_FromStringAndSize(NULL, size));
    keep(core, block);
    return PyByteArray_AS_STRING(block);
}

Text text_of(Core *core, PyObject *string) {
    Py_ssize_t size = 0;
    const char *at = needed(core, (void *)PyUnicode_AsUTF8AndSize(string, &size));
    return (Text){at, size};
}

static PyObject *ask(Core *core, const char *method, int count, Set one, Set two, Set three) {
    const char *format = &"KKK"[3 - count];
    unsigned long long sets[] = {one, two, three};
    return PyObject_CallMethod(core->advisor, method, format, sets[0], sets[1], sets[2]);
}

static Set as_set(Core *core, PyObject *reply) {
    Set set = PyLong_AsUnsignedLongLong(hold(core, reply));
    if (PyErr_Occurred()) give_up(core);
    return set;
}

static Set combine(Core *core, enum question question, const char *method, Set one, Set other) {
    u64 asked = key(question, one, other, 0), *known = map_find(&core->replies, asked);
    if (known) return *known;
    Set set = as_set(core, ask(core, method, 2, one, other, 0));
    map_put(core, &core->replies, asked, set);
    return set;
}

Set cells_of(Core *core, const Clause *clause) {
    Set *set = &core->stored[clause->cells];
    if (!*set) *set = as_set(core, ask(core, "stored", 1, clause->cells, 0, 0));
    return *set;
}

Set meet(Core *core, Set one, Set other) {
    if (set_last(one) < set_first(other) || set_last(other) < set_first(one)) return 0;
    if (!one || !other) return 0;
    if (one == other || other == core->unlisted.cells) return one;
    return combine(core, MEET, "meet", one, other);
}

Set join(Core *core, Set one, Set other) {
    if (!one || !other || one == other) return one | other;
    return combine(core, JOIN, "join", one, other);
}

/* A bit for each clause that may hold one of the cells. */
Numbers clauses_for(Core *core, Set cells) {
    u32 words = (core->tables.clause_count + 31) / 32;
    u64 asked = key(CLAUSES, cells, 0, 0), *known = map_find(&core->replies, asked);
    if (known) return (Numbers){(const Number *)(uintptr_t)*known, words};
    PyObject *reply = needed(core, ask(core, "clauses", 1, cells, 0, 0));
    keep(core, reply);
    if (!PyBytes_Check(reply) || (size_t)PyBytes_GET_SIZE(reply) != 4 * (size_t)words) give_up(core);
    map_put(core, &core->replies, asked, (uintptr_t)PyBytes_AS_STRING(reply));
    return (Numbers){(const Number *)PyBytes_AS_STRING(reply), words};
}

/* Keeps a reply that must be a tuple of tuples, and gives its length. */
static u32 keep_records(Core *core, PyObject *reply) {
    keep(core, needed(core, reply));
    if (!PyTuple_Check(reply) || PyTuple_GET_SIZE(reply) > MAX_ROWS) give_up(core);
    return (u32)PyTuple_GET_SIZE(reply);
}

const Entries *entries_of(Core *core, Prefix *prefix) {
    if (prefix->entries || !prefix->root) return prefix->entries;
    PyObject *reply = PyObject_CallMethod(core->advisor, "entries", "(O)", prefix->root);
    u32 count = keep_records(core, reply);
    Entries *entries = lasting(core, sizeof(Entries) + count * sizeof(Entry));
    entries->count = count;
    for (u32 i = 0; i < count; i++) {
        unsigned long long order, cells;
        const char *gloss;
        Py_ssize_t size;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(reply, i), "KKz#", &order, &cells, &gloss, &size))
            give_up(core);
        entries->at[i] = (Entry){order, cells, {gloss, size}};
    }
    return prefix->entries = entries;
}

static const Labels *ask_labels(Core *core, Set cells, Set entry, Set scope) {
    u64 asked = key(LABELS, cells, entry, scope), *known = map_find(&core->replies, asked);
    if (known) return (const Labels *)(uintptr_t)*known;
    PyObject *reply = ask(core, "labels", 3, cells, entry, scope);
    u32 count = keep_records(core, reply);
    Labels *labels = lasting(core, sizeof(Labels) + count * sizeof(Label));
    labels->count = count;
    for (u32 i = 0; i < count; i++) {
        PyObject *object, *formula, *tags;
        unsigned int order;
        unsigned long long first, cited;
        PyObject *record = PyTuple_GET_ITEM(reply, i);
        if (!PyArg_ParseTuple(record, "OUUIKK", &object, &formula, &tags, &order, &first, &cited))
            give_up(core);
        labels->at[i] =
            (Label){object, text_of(core, formula), text_of(core, tags), order, first, cited};
    }
    map_put(core, &core->replies, asked, (uintptr_t)labels);
    return labels;
}

/* As `Language.labels`, or NULL if the entry has none of the cells. A root's other entries matter
 * only where they reach into the labels' footprint, so most roots share their questions. */
const Labels *labels_of(Core *core, Set cells, const Entry *entry, const Entries *entries) {
    if (!entries) return ask_labels(core, cells, entry->cells, 0);
    Set held = meet(core, cells, entry->cells), scope = entry->cells;
    if (!held) return NULL;
    if (entries->count > 1) {
        Set footprint = combine(core, FOOTPRINT, "footprint", held, scope);
        for (u32 i = 0; i < entries->count; i++)
            if (&entries->at[i] != entry && meet(core, footprint, entries->at[i].cells))
                scope = join(core, scope, entries->at[i].cells);
    }
    return ask_labels(core, scope == entry->cells ? held : meet(core, cells, scope), entry->cells,
                      scope);
}

Text composed(Core *core, Text text) {
    if (!core->combining || !text.at) return text;
    unsigned char all = 0;
    for (size_t i = 0; i < text.size; i++) all |= text.at[i];
    if (all < 0x80) return text;
    PyObject *reply =
        PyObject_CallMethod(core->advisor, "composed", "s#", text.at, (Py_ssize_t)text.size);
    return add_text(core, text_of(core, hold(core, reply)));
}
