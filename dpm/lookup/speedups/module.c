/* The type `Core`. dpm/lookup/_speedups.pyi describes its methods. */
#include "core.h"
#include "walk/walk.h"

/* What a core keeps may lead back to it, so the collector must see that to free a grammar. */
static int traverse(Core *core, visitproc visit, void *arg) {
    Py_VISIT(core->passing);
    Py_VISIT(core->kept);
    Py_VISIT(core->held);
    return 0;
}

static void dealloc(Core *core) {
    PyObject_GC_UnTrack(core);
    void *blocks[] = {core->numbers.pairs, core->layouts.pairs, core->answers.pairs, core->characters.pairs,
                      core->normal_forms.pairs, core->lexicon.by_text.pairs, core->output};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
    Py_XDECREF(core->passing);
    Py_XDECREF(core->kept);
    Py_XDECREF(core->held);
    Py_TYPE(core)->tp_free(core);
}

/* Gives the flag as it was. Without Python's global lock, two threads may come for it at once. */
static inline bool set_busy(Core *core, bool busy) {
    bool before;
#ifdef Py_GIL_DISABLED
    Py_BEGIN_CRITICAL_SECTION(core);
#endif
    before = core->busy;
    core->busy = busy;
#ifdef Py_GIL_DISABLED
    Py_END_CRITICAL_SECTION();
#endif
    return before;
}

/* Runs `work` so that `give_up` returns here. */
static PyObject *attempt(Core *core, PyObject *work(Core *, PyObject *const *),
                         PyObject *const *arguments) {
    /* Another thread may run whenever Python is called. */
    if (set_busy(core, true)) Py_RETURN_NONE;
    core->marked = core->kept_mark = core->unordered = false;
    core->reading_count = core->open_count = core->find_count = core->row_count = 0;
    core->text_size = core->scratch_size = core->output_size = 0;
    PyObject *volatile answer = NULL;
    if (!setjmp(core->escape)) {
        if (core->spent > core->most_bytes) forget(core);
        answer = work(core, arguments);
    }
    Py_CLEAR(core->held);
    set_busy(core, false);
    return answer || PyErr_Occurred() ? answer : Py_NewRef(Py_None);
}

static u64 below(Core *core, PyObject *number, u64 limit) {
    u64 value = PyLong_AsUnsignedLongLong(number);
    if (value >= limit) give_up(core);
    return value;
}

static const Source *const SOURCES[] = {&solved_clauses, &cyclic_walk};

enum { SOURCE, SECTIONS, NAMES, HEARD, SCHEME, LEXICON, SEQUENCES, CHARACTERS, CLITICS, LIKELY,
       READ_LAST, FIRST_MARKS, NORMALIZE, ORDERS, MORE, LABEL, RESULT, GIVEN };

static PyObject *set_up(Core *core, PyObject *const *given) {
    core->kept = needed(core, PyList_New(0));
    for (int i = NAMES; i < GIVEN; i++) keep(core, Py_NewRef(given[i]));
    for (size_t i = 0; i < sizeof SOURCES / sizeof *SOURCES; i++)
        if (!PyUnicode_CompareWithASCIIString(given[SOURCE], SOURCES[i]->name)) core->source = SOURCES[i];
    require(core, core->source && core->letters >= 1 && core->letters <= MAX_LETTERS);
    require(core, core->spellings >= 1 && core->spellings <= MAX_SPELLINGS);
    require(core, PyTuple_GET_SIZE(given[HEARD]) == PyTuple_GET_SIZE(given[NAMES]));
    read_scheme(core, given[SCHEME]);
    core->names = kept(core, core->letters * sizeof(Text));
    core->heard = kept(core, core->letters * sizeof(Text));
    for (u32 i = 0; i < core->letters; i++) {
        core->names[i] = text_of(core, PyTuple_GET_ITEM(given[NAMES], i));
        core->heard[i] = text_of(core, PyTuple_GET_ITEM(given[HEARD], i));
    }
    read_lexicon(core, given[LEXICON]);
    core->sequences = text_of(core, given[SEQUENCES]);
    read_characters(core, given[CHARACTERS]);
    read_first_marks(core, given[FIRST_MARKS]);
    read_clitics(core, given[CLITICS]);
    read_likely_roots(core, given[LIKELY]);
    core->read_last = given[READ_LAST];
    core->normalize = given[NORMALIZE];
    core->orders = given[ORDERS];
    core->more = given[MORE];
    core->label_type = given[LABEL];
    read_result_type(core, given[RESULT]);
    core->printed &= ((u64)1 << core->spellings) - 1;
    core->read &= ((u64)1 << core->spellings) - 1;
    core->unlisted = (Entry){.order = UINT64_MAX};
    core->words = kept(core, MAX_READINGS * MAX_WORD * sizeof(Py_UCS4));
    core->finds = kept(core, MAX_FINDS * sizeof(Find));
    core->open_slots = kept(core, MAX_OPEN_SLOTS * ((core->letters + 63) / 64) * sizeof(u64));
    core->rows = kept(core, MAX_ROWS * sizeof(Row));
    core->sorted = kept(core, MAX_ROWS * sizeof(Row *));
    core->spans = kept(core, MAX_ROWS * sizeof(Span));
    core->text = kept(core, MAX_TEXT);
    core->scratch = kept(core, MAX_SCRATCH);
    core->source->open(core, given[SECTIONS]);
    forget(core);
    settle_types(core);
    return Py_NewRef(core);
}

static PyObject *create(PyTypeObject *type, PyObject *positional, PyObject *keywords) {
    static char *names[] = {"source", "sections", "names", "heard", "scheme", "lexicon", "sequences",
                            "characters", "clitics", "likely_roots", "read_last", "first_marks", "normalize", "orders", "more", "label",
                            "result", "spellings", "printed", "read", "longest_word", "most_roots", "most_bytes",
                            "patience", "guessed", "guessing", NULL};
    Core *core = (Core *)type->tp_alloc(type, 0);
    PyObject *given[GIVEN], *made = NULL;
    u32 most_bytes;
    if (core && PyArg_ParseTupleAndKeywords(
                    positional, keywords, "UOO!O!O!OUO!OOOOOOOOO!IIIIIIIIp", names, &given[SOURCE], &given[SECTIONS],
                    &PyTuple_Type, &given[NAMES], &PyTuple_Type, &given[HEARD], &PyTuple_Type,
                    &given[SCHEME], &given[LEXICON], &given[SEQUENCES], &PyDict_Type,
                    &given[CHARACTERS], &given[CLITICS], &given[LIKELY], &given[READ_LAST], &given[FIRST_MARKS], &given[NORMALIZE],
                    &given[ORDERS], &given[MORE], &given[LABEL], &PyType_Type, &given[RESULT], &core->spellings, &core->printed, &core->read,
                    &core->longest_word, &core->most_roots, &most_bytes, &core->patience, &core->guessed,
                    &core->guessing)) {
        core->letters = Py_MIN(PyTuple_GET_SIZE(given[NAMES]), MAX_LETTERS + 1);
        core->most_roots = Py_MIN(core->most_roots, MAX_FINDS);
        core->most_bytes = most_bytes;
        made = attempt(core, set_up, given);
    }
    Py_XDECREF(core);
    if (made != Py_None) return made;
    Py_DECREF(made);
    return PyErr_Format(PyExc_ValueError, "the grammar is beyond the extension");
}

/* Both kinds of work end with the arguments `layout` and `typed`. */
static PyObject *answer(Core *core, PyObject *const *last) {
    return last[0] == Py_None ? as_results(core) : as_text(core, last[0], last[1]);
}

static PyObject *parse_work(Core *core, PyObject *const *arguments) {
    PyObject *word = arguments[0];
    u32 shown = arguments[1] == Py_None ? NONE : below(core, arguments[1], core->spellings);
    enum guesses guesses = below(core, arguments[2], 3);
    if (!PyTuple_Check(word)) read_text(core, text_of(core, word), true, shown);
    for (Py_ssize_t n = 0; PyTuple_Check(word) && n < PyTuple_GET_SIZE(word); n++)
        read_text(core, text_of(core, PyTuple_GET_ITEM(word, n)), false, shown);
    if (!core->reading_count) give_up(core);
    parse(core, shown, guesses, wants_lemmas(core, arguments[3]));
    /* An unknown word may have lost other such marks, which typed_marks.py restores. */
    if (core->kept_mark && !(core->row_count && core->sorted[0]->entries)) give_up(core);
    return answer(core, arguments + 3);
}

static Root given_root(Core *core, PyObject *box) {
    Root root = root_of(core, box, scratch(core, MAX_ROOT * sizeof(Slot)));
    if (!root.length) give_up(core);
    return root;
}

static PyObject *generate_work(Core *core, PyObject *const *arguments) {
    Root root = given_root(core, arguments[0]);
    Set cells = set_of(core, arguments[1]), run = set_of(core, arguments[2]);
    u32 shown = below(core, arguments[3], core->spellings);
    enum guesses guesses = below(core, arguments[4], 3);
    generate(core, root, cells, run, shown, guesses, wants_lemmas(core, arguments[5]));
    return answer(core, arguments + 5);
}

static PyObject *parse_method(Core *core, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 5) return PyErr_Format(PyExc_TypeError, "parse takes 5 arguments");
    return attempt(core, parse_work, arguments);
}

/* The line comes last, so that `functools.partial` can supply the rest with no Python between. */
static PyObject *parse_line_method(Core *core, PyObject *const *given, Py_ssize_t count) {
    if (count != 5) return PyErr_Format(PyExc_TypeError, "parse_line takes 5 arguments");
    PyObject *line = given[4], *arguments[] = {line, given[0], given[1], given[2], line};
    PyObject *found = attempt(core, parse_work, arguments);
    if (found != Py_None) return found;
    Py_DECREF(found);
    return PyObject_CallOneArg(given[3], line);
}

static PyObject *generate_method(Core *core, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 7) return PyErr_Format(PyExc_TypeError, "generate takes 7 arguments");
    return attempt(core, generate_work, arguments);
}

static PyObject *analyse_work(Core *core, PyObject *const *arguments) {
    u32 spelling = below(core, arguments[1], core->spellings);
    return analyses(core, text_of(core, arguments[0]), spelling, set_of(core, arguments[2]));
}

static PyObject *forms_work(Core *core, PyObject *const *arguments) {
    Root root = given_root(core, arguments[0]);
    core->unordered = arguments[3] == Py_False;
    return winners(core, root, set_of(core, arguments[1]), below(core, arguments[2], core->spellings));
}

static PyObject *entries_work(Core *core, PyObject *const *arguments) {
    return entries_in_python(core, given_root(core, arguments[0]));
}

static PyObject *listed_ends_work(Core *core, PyObject *const *arguments) {
    Root root = given_root(core, arguments[0]);
    return listed_ends(core, root, set_of(core, arguments[1]));
}

static PyObject *irregular_work(Core *core, PyObject *const *arguments) {
    return irregular_entries(core, text_of(core, arguments[0]));
}

static PyObject *furnish_work(Core *core, PyObject *const *arguments) {
    furnish(core, arguments);
    Py_RETURN_TRUE;
}

static PyObject *make_index_work(Core *core, PyObject *const *arguments) {
    (void)arguments;
    if (!core->source->make_index) give_up(core);
    return core->source->make_index(core);
}

static PyObject *take_index_work(Core *core, PyObject *const *arguments) {
    if (!core->source->take_index) give_up(core);
    core->source->take_index(core, arguments[0]);
    Py_RETURN_TRUE;
}

/* The known rows of a plain word. */
static void parse_known(Core *core, PyObject *shown_in, PyObject *word, bool lemmas) {
    u32 shown = shown_in == Py_None ? NONE : below(core, shown_in, core->spellings);
    read_text(core, text_of(core, word), true, shown);
    if (!core->reading_count || core->kept_mark || !core->label_facts) give_up(core);
    parse(core, shown, NO_GUESSES, lemmas);
}

static PyObject *costed_work(Core *core, PyObject *const *arguments) {
    parse_known(core, arguments[0], arguments[1], true);
    return as_costed(core);
}

/* The method that runs `name_work` with so many arguments. */
#define METHOD(name, wanted)                                                                      \
    static PyObject *name##_method(Core *core, PyObject *const *arguments, Py_ssize_t count) {    \
        if (count != wanted) return PyErr_Format(PyExc_TypeError, #name " takes " #wanted " arguments"); \
        return attempt(core, name##_work, arguments);                                             \
    }
METHOD(analyse, 3)
METHOD(forms, 4)
METHOD(entries, 1)
METHOD(listed_ends, 2)
METHOD(irregular, 1)
METHOD(furnish, 5)
METHOD(costed, 2)
METHOD(make_index, 0)
METHOD(take_index, 1)

static PyObject *after_fork_method(Core *core, PyObject *nothing) {
    (void)nothing;
    core->busy = false;
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {
    {"after_fork", (PyCFunction)after_fork_method, METH_NOARGS, NULL},
    {"parse", (PyCFunction)(void (*)(void))parse_method, METH_FASTCALL, NULL},
    {"parse_line", (PyCFunction)(void (*)(void))parse_line_method, METH_FASTCALL, NULL},
    {"generate", (PyCFunction)(void (*)(void))generate_method, METH_FASTCALL, NULL},
    {"analyse", (PyCFunction)(void (*)(void))analyse_method, METH_FASTCALL, NULL},
    {"forms", (PyCFunction)(void (*)(void))forms_method, METH_FASTCALL, NULL},
    {"entries", (PyCFunction)(void (*)(void))entries_method, METH_FASTCALL, NULL},
    {"listed_ends", (PyCFunction)(void (*)(void))listed_ends_method, METH_FASTCALL, NULL},
    {"irregular", (PyCFunction)(void (*)(void))irregular_method, METH_FASTCALL, NULL},
    {"furnish", (PyCFunction)(void (*)(void))furnish_method, METH_FASTCALL, NULL},
    {"costed", (PyCFunction)(void (*)(void))costed_method, METH_FASTCALL, NULL},
    {"make_index", (PyCFunction)(void (*)(void))make_index_method, METH_FASTCALL, NULL},
    {"take_index", (PyCFunction)(void (*)(void))take_index_method, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject core_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dpm.lookup._speedups.Core",
    .tp_basicsize = sizeof(Core),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = (traverseproc)traverse,
    .tp_new = create,
    .tp_dealloc = (destructor)dealloc,
    .tp_methods = methods,
};

/* ---- One answer from the cores of several paradigms ---- */

/* The arguments of `merged_answer`, and the fields of `Voice` in native.py. */
enum { VOICES, LAYOUT, SMALL, LEADING, UNKNOWN, DERIVED, LINE, MERGED_ARGUMENTS };
enum { VOICE_CORE, VOICE_SHOWN, VOICE_CELLS, VOICE_FIELDS };

/* A piece of work is handed the first member, and finds the rest from there. */
typedef struct { PyObject *voice; PyObject *const *given; Lines *lines; enum pricing pricing; } Merging;

static PyObject *voice_work(Core *core, PyObject *const *first) {
    const Merging *merging = (const Merging *)first;
    PyObject *layout = merging->given[LAYOUT], *line = merging->given[LINE];
    parse_known(core, PyTuple_GET_ITEM(merging->voice, VOICE_SHOWN), line, wants_lemmas(core, layout));
    if (core->row_count)
        add_lines(core, merging->lines, layout, text_of(core, line), merging->pricing,
                  set_of(core, PyTuple_GET_ITEM(merging->voice, VOICE_CELLS)));
    Py_RETURN_TRUE;
}

static PyObject *derived_work(Core *core, PyObject *const *first) {
    const Merging *merging = (const Merging *)first;
    add_given_lines(core, merging->lines, merging->given[DERIVED]);
    Py_RETURN_TRUE;
}

static PyObject *answer_work(Core *core, PyObject *const *first) {
    const Merging *merging = (const Merging *)first;
    return as_answer(core, merging->given[LAYOUT], text_of(core, merging->given[LINE]), merging->lines);
}

static bool is_voice(PyObject *voice) {
    return PyTuple_Check(voice) && PyTuple_GET_SIZE(voice) == VOICE_FIELDS &&
           Py_IS_TYPE(PyTuple_GET_ITEM(voice, VOICE_CORE), &core_type);
}

static PyObject *merged(Merging *merging) {
    PyObject *const *given = merging->given;
    Core *core = NULL;
    size_t unsorted = 0;
    for (Py_ssize_t n = 0; n < PyTuple_GET_SIZE(given[VOICES]); n++) {
        merging->voice = PyTuple_GET_ITEM(given[VOICES], n);
        if (!is_voice(merging->voice)) return PyErr_Format(PyExc_TypeError, "a voice is needed");
        core = (Core *)PyTuple_GET_ITEM(merging->voice, VOICE_CORE);
        bool leads = !n && given[LEADING] == Py_True;
        merging->pricing = leads ? UNPRICED : given[SMALL] == Py_True ? PRICED_SMALL : PRICED;
        PyObject *done = attempt(core, voice_work, &merging->voice);
        if (done != Py_True) return done;
        Py_DECREF(done);
        if (leads) unsorted = merging->lines->count;
    }
    if (!core) Py_RETURN_NONE;
    if (given[DERIVED] != Py_None) {
        PyObject *done = attempt(core, derived_work, &merging->voice);
        if (done != Py_True) return done;
        Py_DECREF(done);
    }
    if (!merging->lines->count && given[UNKNOWN] != Py_None) return PyObject_CallOneArg(given[UNKNOWN], given[LINE]);
    sort_lines(merging->lines, unsorted);
    return attempt(core, answer_work, &merging->voice);
}

static PyObject *merged_answer(PyObject *module, PyObject *const *given, Py_ssize_t count) {
    (void)module;
    if (count != MERGED_ARGUMENTS || !PyTuple_Check(given[VOICES]))
        return PyErr_Format(PyExc_TypeError, "merged_answer takes a tuple and 6 more arguments");
    Merging merging = {NULL, given, malloc(sizeof(Lines)), PRICED};
    if (!merging.lines) return PyErr_NoMemory();
    merging.lines->count = merging.lines->size = 0;
    PyObject *answer = merged(&merging);
    free(merging.lines);
    return answer;
}

static PyMethodDef functions[] = {
    {"merged_answer", (PyCFunction)(void (*)(void))merged_answer, METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_speedups", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__speedups(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &core_type) || PyModule_AddType(module, &memo_type) ||
                   PyModule_AddType(module, &token_writer_type) || PyModule_AddIntMacro(module, INTERFACE)))
        Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    /* A core serves one call at a time. A memo or a writer belongs to the command that made it. */
    if (module) PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
    return module;
}
