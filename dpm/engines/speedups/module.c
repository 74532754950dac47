/* The type `Core`. dpm/engines/_speedups.pyi describes its methods. */
#include "core.h"

static void dealloc(Core *core) {
    void *blocks[] = {core->replies.pairs, core->children.pairs, core->characters.pairs,
                      core->stored, core->prefixes, core->matches, core->finds, core->guesses,
                      core->rows, core->sorted, core->spans, core->text, core->output,
                      core->clause_bits};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
    Py_XDECREF(core->advisor);
    Py_XDECREF(core->kept);
    Py_XDECREF(core->held);
    Py_TYPE(core)->tp_free(core);
}

/* Runs `work` so that `give_up` returns here. */
static PyObject *attempt(Core *core, PyObject *work(Core *, PyObject *const *),
                         PyObject *const *arguments) {
    /* Another thread may run while Python is asked a question. */
    if (core->busy) Py_RETURN_NONE;
    core->busy = true;
    core->reading_count = core->match_count = core->find_count = core->row_count = 0;
    core->text_size = core->output_size = 0;
    PyObject *volatile answer = NULL;
    if (!setjmp(core->escape)) answer = work(core, arguments);
    Py_CLEAR(core->held);
    core->busy = false;
    return answer || PyErr_Occurred() ? answer : Py_NewRef(Py_None);
}

static u64 below(Core *core, PyObject *number, u64 limit) {
    u64 value = PyLong_AsUnsignedLongLong(number);
    if (value >= limit) give_up(core);
    return value;
}

static PyObject *set_up(Core *core, PyObject *const *arguments) {
    PyObject *sections = arguments[0], *names = arguments[1], *heard = arguments[2];
    core->kept = needed(core, PyList_New(0));
    for (int i = 1; i < 5; i++) keep(core, Py_NewRef(arguments[i]));
    read_tables(core, sections);
    if (PyTuple_GET_SIZE(heard) != PyTuple_GET_SIZE(names)) give_up(core);
    for (u32 i = 0; i < core->tables.letters; i++) {
        core->names[i] = text_of(core, PyTuple_GET_ITEM(names, i));
        core->heard[i] = text_of(core, PyTuple_GET_ITEM(heard, i));
    }
    read_lexicon(core, arguments[3]);
    core->sequences = text_of(core, arguments[4]);
    read_characters(core, arguments[5]);
    core->printed &= ((u64)1 << core->tables.spellings) - 1;
    core->stored = needed(core, calloc(row_count(core->tables.cells) + 1, sizeof(Set)));
    core->clause_bits = needed(core, calloc(core->tables.clause_count / 32 + 2, sizeof(u32)));
    /* Pages that no call reaches cost nothing. */
    core->matches = needed(core, malloc(MAX_MATCHES * sizeof(Match)));
    core->finds = needed(core, malloc(MAX_FINDS * sizeof(Find)));
    core->guesses = needed(core, malloc(MAX_FINDS * sizeof(Guess)));
    core->rows = needed(core, malloc(MAX_ROWS * sizeof(Row)));
    core->sorted = needed(core, malloc(MAX_ROWS * sizeof(Row *)));
    core->spans = needed(core, malloc(MAX_ROWS * sizeof(Span)));
    core->text = needed(core, malloc(MAX_TEXT));
    return Py_NewRef(core);
}

static PyObject *create(PyTypeObject *type, PyObject *positional, PyObject *keywords) {
    static char *names[] = {"sections", "names", "heard", "roots", "sequences", "characters",
                            "advisor", "spellings", "printed", "cells", "longest_word",
                            "most_roots", "combining", "guessing", NULL};
    PyObject *arguments[6], *advisor;
    unsigned int spellings, printed, longest_word, most_roots;
    unsigned long long cells;
    int combining, guessing;
    if (!PyArg_ParseTupleAndKeywords(
            positional, keywords, "OO!O!O!UO!OIIKIIpp", names, &arguments[0], &PyTuple_Type,
            &arguments[1], &PyTuple_Type, &arguments[2], &PyTuple_Type, &arguments[3],
            &arguments[4], &PyDict_Type, &arguments[5], &advisor, &spellings, &printed, &cells,
            &longest_word, &most_roots, &combining, &guessing))
        return NULL;
    Core *core = (Core *)type->tp_alloc(type, 0);
    if (!core) return NULL;
    core->advisor = Py_NewRef(advisor);
    core->tables.letters = Py_MIN(PyTuple_GET_SIZE(arguments[1]), MAX_LETTERS + 1);
    core->tables.spellings = spellings;
    core->unlisted = (Entry){UINT64_MAX, cells, {0}};
    core->most_roots = Py_MIN(most_roots, MAX_FINDS);
    core->printed = printed;
    core->longest_word = longest_word;
    core->combining = combining;
    core->guessing = guessing;
    PyObject *made = attempt(core, set_up, arguments);
    Py_DECREF(core);
    if (made != Py_None) return made;
    Py_DECREF(made);
    return PyErr_Format(PyExc_ValueError, "each letter needs a name and its texts");
}

/* Both methods end with the arguments `layout` and `typed`. */
static PyObject *answer(Core *core, PyObject *const *last) {
    return last[0] == Py_None ? as_tuples(core) : as_text(core, last[0], last[1]);
}

static PyObject *parse_work(Core *core, PyObject *const *arguments) {
    PyObject *word = arguments[0];
    u32 shown = arguments[1] == Py_None ? NONE : below(core, arguments[1], core->tables.spellings);
    enum guesses guesses = below(core, arguments[2], 3);
    if (!PyTuple_Check(word)) read_text(core, word, true, shown);
    for (Py_ssize_t n = 0; PyTuple_Check(word) && n < PyTuple_GET_SIZE(word); n++)
        read_text(core, PyTuple_GET_ITEM(word, n), false, shown);
    if (!core->reading_count) give_up(core);
    parse(core, guesses, wants_lemmas(core, arguments[3]));
    return answer(core, arguments + 3);
}

static PyObject *generate_work(Core *core, PyObject *const *arguments) {
    Root root = root_of(core, arguments[0]);
    if (!root.length) give_up(core);
    Set cells = below(core, arguments[1], UINT64_MAX);
    u32 shown = below(core, arguments[2], core->tables.spellings);
    enum guesses guesses = below(core, arguments[3], 3);
    generate(core, &root, cells, shown, guesses, wants_lemmas(core, arguments[4]));
    return answer(core, arguments + 4);
}

static PyObject *parse_method(Core *core, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 5) return PyErr_Format(PyExc_TypeError, "parse takes 5 arguments");
    return attempt(core, parse_work, arguments);
}

static PyObject *generate_method(Core *core, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 6) return PyErr_Format(PyExc_TypeError, "generate takes 6 arguments");
    return attempt(core, generate_work, arguments);
}

static PyMethodDef methods[] = {
    {"parse", (PyCFunction)(void (*)(void))parse_method, METH_FASTCALL, NULL},
    {"generate", (PyCFunction)(void (*)(void))generate_method, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject core_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dpm.engines._speedups.Core",
    .tp_basicsize = sizeof(Core),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = create,
    .tp_dealloc = (destructor)dealloc,
    .tp_methods = methods,
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_speedups", .m_size = -1};

PyMODINIT_FUNC PyInit__speedups(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &core_type) || PyModule_AddIntMacro(module, INTERFACE)))
        Py_CLEAR(module);
    return module;
}
