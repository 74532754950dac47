/* The rows as instances of `Result`. */
#include "core.h"
#include <structmember.h>

/* In the order of their numbers in core.h. */
static const char *const FIELDS[RESULT_FIELDS] = {"form",  "root",  "category",      "gloss",
                                                  "known", "lemma", "pronunciation", "_label",
                                                  "_order", "upos", "steps", "origin", "_paradigm"};

/* A frozen dataclass is slow to call, so its slots are filled directly. */
void read_result_type(Core *core, PyObject *type) {
    core->result_type = (PyTypeObject *)keep(core, Py_NewRef(type));
    for (int i = 0; i < RESULT_FIELDS; i++) {
        PyObject *slot = hold(core, PyObject_GetAttrString(type, FIELDS[i]));
        require(core, Py_IS_TYPE(slot, &PyMemberDescr_Type));
        const PyMemberDef *member = ((PyMemberDescrObject *)slot)->d_member;
        require(core, member->type == T_OBJECT_EX && PyDescr_TYPE(slot) == core->result_type);
        core->offsets[i] = member->offset;
    }
}

static PyObject *as_string(Text text) {
    return text.at ? PyUnicode_DecodeUTF8(text.at, text.size, NULL) : Py_NewRef(Py_None);
}

static PyObject *as_names(Core *core, const Names *names) {
    /* The part of speech is first, and may be unsaid. */
    u32 first = names->count && !core->scheme.types[names->at[0]].quoted.size;
    PyObject *tuple = PyTuple_New(names->count - first);
    for (u32 n = first; tuple && n < names->count; n++)
        PyTuple_SET_ITEM(tuple, n - first, Py_NewRef(core->scheme.types[names->at[n]].name));
    return tuple;
}

/* Gives the label its Python objects. */
static void present(Core *core, Label *label) {
    PyObject *classes = remember(core, PyTuple_New(label->class_count), 0);
    for (u32 n = 0; n < label->class_count; n++)
        PyTuple_SET_ITEM(classes, n, needed(core, as_names(core, &label->classes[n])));
    label->category = remember(core, as_string(label->formula), label->formula.size);
    PyObject *cells = as_cells(core, label->cells);
    PyObject *types = remember(core, as_names(core, label->types), 0);
    PyObject *first = as_first_cell(core, label->cells);
    PyObject *order = label->order == label->first ? first : as_first_cell(core, label->whole);
    PyObject *made = PyObject_CallFunction(core->label_type, label->clitics ? "OOOOOOO" : "OOOOOO",
                                           label->category, cells, types, classes,
                                           order, first, label->clitics);
    label->object = remember(core, made, 0);
}

PyObject *label_object(Core *core, Label *label) {
    if (!label->object) present(core, label);
    return label->object;
}

/* What JSON has of a label beyond its formula. Python works it out. */
Text more_of(Core *core, Label *label) {
    if (label->more.at) return label->more;
    PyObject *text = PyObject_CallOneArg(core->more, label_object(core, label));
    return label->more = text_of(core, remember(core, text, 0));
}

/* Takes the reference to the value, which the result then holds. */
static inline PyObject *set_slot(Core *core, PyObject *result, int field, PyObject *value) {
    return *(PyObject **)((char *)result + core->offsets[field]) = needed(core, value);
}

void change_result(Core *core, PyObject *result, int field, PyObject *value) {
    Py_SETREF(*(PyObject **)((char *)result + core->offsets[field]), Py_NewRef(value));
}

PyObject *as_results(Core *core) {
    for (size_t n = 0; n < core->row_count; n++)
        if (!core->sorted[n]->label->object) present(core, core->sorted[n]->label);
    PyObject *list = hold(core, PyList_New(core->row_count)), *root = NULL, *lemma = NULL, *gloss = NULL;
    for (size_t n = 0; n < core->row_count; n++) {
        const Row *row = core->sorted[n], *last = n ? core->sorted[n - 1] : NULL;
        PyObject *result = needed(core, core->result_type->tp_alloc(core->result_type, 0));
        PyList_SET_ITEM(list, n, result);
        PyObject *form = set_slot(core, result, RESULT_FORM, as_string(row->form));
        bool same = last && same_box(last->box, row->box);
        root = set_slot(core, result, RESULT_ROOT, same ? Py_NewRef(root) : as_string(show_box(core, row->box)));
        set_slot(core, result, RESULT_CATEGORY, Py_NewRef(row->label->category));
        same = last && last->entry == row->entry;
        gloss = set_slot(core, result, RESULT_GLOSS, same ? Py_NewRef(gloss) : as_string(row->entry->gloss));
        set_slot(core, result, RESULT_KNOWN, PyBool_FromLong(row->entry != &core->unlisted));
        same = last && same_text(last->lemma, row->lemma);
        lemma = set_slot(core, result, RESULT_LEMMA, same ? Py_NewRef(lemma) : as_string(row->lemma));
        same = row->sound.at == row->form.at && row->sound.size == row->form.size;
        set_slot(core, result, RESULT_SOUND, same ? Py_NewRef(form) : as_string(row->sound));
        set_slot(core, result, RESULT_LABEL, Py_NewRef(row->label->object));
        set_slot(core, result, RESULT_ORDER, PyLong_FromLongLong(row->entries ? (long long)row->entry->order : -1));
        set_slot(core, result, RESULT_UPOS, Py_NewRef(Py_None));
        set_slot(core, result, RESULT_STEPS, PyTuple_New(0));
        set_slot(core, result, RESULT_ORIGIN, Py_NewRef(Py_None));
        set_slot(core, result, RESULT_PARADIGM, PyLong_FromLong(0));
    }
    return Py_NewRef(list);
}
