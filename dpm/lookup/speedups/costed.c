/* Known rows with their costs, and with what `Analyser.finished` in language/analyses.py adds.
 *
 * Python works out the facts of each label and of each entry once. This only adds and copies.
 */
#include "core.h"

/* The fields of `LabelFacts` and `EntryFacts` in analyses.py. The last two are `in_json`. */
enum { LABEL_COST, SMALL_COST, LABEL_UPOS, LABEL_JSON, LABEL_FACTS };
enum { ROOT, LEMMA, UPOS, STEPS, ORIGIN, UPOS_JSON, REST_JSON, ENTRY_FACTS };

static PyObject *checked(Core *core, PyObject *facts, Py_ssize_t size) {
    require(core, PyTuple_Check(facts) && PyTuple_GET_SIZE(facts) == size);
    return facts;
}

static PyObject *label_facts(Core *core, Label *label) {
    if (label->facts) return label->facts;
    PyObject *facts = PyObject_CallOneArg(core->label_facts, label_object(core, label));
    return label->facts = checked(core, remember(core, facts, 0), LABEL_FACTS);
}

/* NULL where the entry's row says nothing more. */
static PyObject *entry_facts(Core *core, const Row *row, bool json) {
    u64 order = row->entry->order;
    if (core->entry_facts == Py_None) return NULL;
    u64 key = (u64)OF_ENTRY << 60 | order << 8 | row->shown << 1 | json, *known = map_find(&core->answers, key);
    if (known) return (PyObject *)(uintptr_t)*known;
    PyObject *facts = PyObject_CallFunction(core->entry_facts, "KIi", (unsigned long long)order, row->shown, json);
    facts = remember(core, facts, 256) == Py_None ? NULL : checked(core, facts, ENTRY_FACTS);
    map_put(core, &core->answers, key, (uintptr_t)facts);
    return facts;
}

/* Whether the entry's facts may change a row's root or lemma. */
static bool is_renamed(const Core *core, const Row *row) {
    u64 order = row->entry->order;
    return order / 32 < core->renamed.size && core->renamed.at[order / 32] >> order % 32 & 1;
}

static long cost_of(Core *core, const Row *row, bool small) {
    PyObject *facts = label_facts(core, row->label);
    require(core, row->entry->order < core->costs.size);
    long cost = PyLong_AsLong(PyTuple_GET_ITEM(facts, small ? SMALL_COST : LABEL_COST));
    if (cost == -1 && PyErr_Occurred()) give_up(core);
    return cost + (long)core->costs.at[row->entry->order];
}

/* An entry's fact, or NULL where it leaves the row's own value. */
static PyObject *fact(PyObject *facts, int field) {
    PyObject *value = facts ? PyTuple_GET_ITEM(facts, field) : NULL;
    return value == Py_Ellipsis ? NULL : value;
}

/* Takes the reference to the value. */
static void add_pair(Core *core, PyObject *list, long cost, PyObject *value) {
    PyObject *number = PyLong_FromLong(cost);
    PyObject *pair = number && value ? core->costed_type->tp_alloc(core->costed_type, 2) : NULL;
    if (!pair) {
        Py_XDECREF(number);
        Py_XDECREF(value);
        give_up(core);
    }
    PyTuple_SET_ITEM(pair, 0, number);
    PyTuple_SET_ITEM(pair, 1, value);
    int failed = PyList_Append(list, pair);
    Py_DECREF(pair);
    if (failed) give_up(core);
}

static void add_results(Core *core, PyObject *list, PyObject *results) {
    static const int fields[][2] = {
        {ROOT, RESULT_ROOT}, {LEMMA, RESULT_LEMMA}, {UPOS, RESULT_UPOS}, {STEPS, RESULT_STEPS}, {ORIGIN, RESULT_ORIGIN}};
    for (size_t n = 0; n < core->row_count; n++) {
        const Row *row = core->sorted[n];
        PyObject *result = PyList_GET_ITEM(results, n), *facts = entry_facts(core, row, false), *value;
        change_result(core, result, RESULT_UPOS, PyTuple_GET_ITEM(label_facts(core, row->label), LABEL_UPOS));
        change_result(core, result, RESULT_PARADIGM, core->paradigm);
        for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
            if ((value = fact(facts, fields[i][0]))) change_result(core, result, fields[i][1], value);
        long cost = cost_of(core, row, false);
        add_pair(core, list, cost, Py_NewRef(result));
    }
}

/* Each row's cost with its result. */
PyObject *as_costed(Core *core) {
    if (!core->row_count) return PyList_New(0);
    /* Python is called first, since what is made below is held only until the next such call. */
    for (size_t n = 0; n < core->row_count; n++) {
        label_facts(core, core->sorted[n]->label);
        entry_facts(core, core->sorted[n], false);
    }
    PyObject *both = hold(core, Py_BuildValue("N[]", as_results(core))), *list = PyTuple_GET_ITEM(both, 1);
    add_results(core, list, PyTuple_GET_ITEM(both, 0));
    return Py_NewRef(list);
}

/* ---- Rows as text ---- */

static void add_line(Core *core, Lines *lines, long cost, Text text) {
    if (lines->count == MAX_LINES || text.size > sizeof lines->text - lines->size) give_up(core);
    char *at = lines->text + lines->size;
    lines->size = copy_text(at, text) - lines->text;
    lines->at[lines->count++] = (Line){cost, {at, text.size}};
}

/* Those of the rows that have some cell `within`. */
void add_lines(Core *core, Lines *lines, PyObject *layout, Text typed, enum pricing pricing, Set within) {
    bool more = wants_field(core, layout, FIELD_MORE), tagged = wants_field(core, layout, FIELD_TAGS);
    for (size_t n = 0; n < core->row_count; n++) {
        const Row *row = core->sorted[n];
        if (!overlap(core, row->label->cells, within)) continue;
        PyObject *facts = more || is_renamed(core, row) ? entry_facts(core, row, more) : NULL, *value;
        long cost = pricing == UNPRICED ? 0 : cost_of(core, row, pricing == PRICED_SMALL);
        Text values[FIELD_COUNT];
        row_values(core, layout, row, values);
        values[FIELD_INPUT] = typed;
        if ((value = fact(facts, ROOT))) values[FIELD_ROOT] = text_of(core, value);
        if ((value = fact(facts, LEMMA))) values[FIELD_LEMMA] = value == Py_None ? NO_TEXT : text_of(core, value);
        if (more) {
            value = fact(facts, UPOS_JSON);
            Text upos = text_of(core, value ? value : PyTuple_GET_ITEM(label_facts(core, row->label), LABEL_JSON));
            size_t start = core->text_size;
            add_text(core, upos);
            if ((value = fact(facts, REST_JSON))) add_text(core, text_of(core, value));
            values[FIELD_MORE] = text_since(core, start);
        }
        Text tags = tagged ? row->label->tags : LITERAL("\0");
        while (next_text(&tags, &values[FIELD_TAGS])) add_line(core, lines, cost, as_line(core, layout, values));
    }
}

/* `pairs` is a list of costs with their texts, which Python has made. */
void add_given_lines(Core *core, Lines *lines, PyObject *pairs) {
    require(core, PyList_Check(pairs));
    for (Py_ssize_t n = 0; n < PyList_GET_SIZE(pairs); n++) {
        PyObject *pair = checked(core, PyList_GET_ITEM(pairs, n), 2);
        long cost = PyLong_AsLong(PyTuple_GET_ITEM(pair, 0));
        if (cost == -1 && PyErr_Occurred()) give_up(core);
        add_line(core, lines, cost, text_of(core, PyTuple_GET_ITEM(pair, 1)));
    }
}

/* By their costs, from `first` on. Equal ones keep their order. */
void sort_lines(Lines *lines, size_t first) {
    for (size_t n = first + 1, at; n < lines->count; n++) {
        Line line = lines->at[n];
        for (at = n; at > first && lines->at[at - 1].cost > line.cost; at--) lines->at[at] = lines->at[at - 1];
        lines->at[at] = line;
    }
}

/* `given` are the arguments of `Core.furnish`. */
void furnish(Core *core, PyObject *const *given) {
    require(core, !core->label_facts && PyType_Check(given[4]));
    require(core, PyType_IsSubtype((PyTypeObject *)given[4], &PyTuple_Type));
    for (int i = 0; i < 5; i++) keep(core, Py_NewRef(given[i]));
    core->costs = section(core, given[1], "costs");
    core->renamed = section(core, given[1], "renamed");
    core->paradigm = given[0];
    core->entry_facts = given[3];
    core->costed_type = (PyTypeObject *)given[4];
    core->label_facts = given[2];
}
