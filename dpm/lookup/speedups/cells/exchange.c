/* Sets of cells from the rows of `rows_of` in cell_tables.py, and back into Python's diagrams. */
#include "sets.h"

/* As `_MOST_PARTITIONS` in families.py and `MOST_VALUES` in cells.py. */
#define MAX_LEVELS 1000
#define MAX_VALUES (1 << 16)

static inline u32 level_at(Numbers rows, u32 number) { return number > ANSWERED ? row(rows, number).at[0] : 0; }

/* A stored node. It has the children that are not empty, in the order of their values. */
typedef struct { u32 value, number; } Child;
typedef struct { u32 size; const Child *at, *end; } Children;

static inline Children children_at(Numbers rows, u32 number) {
    Numbers node = row(rows, number);
    return (Children){node.at[1], (const Child *)(node.at + 2), (const Child *)(node.at + node.size)};
}

/* Each child is an earlier node that is one level lower. Gives the level of the sets. */
static u32 check_sets(Core *core, Numbers rows) {
    u32 count = row_count(rows), levels = NONE;
    require(core, count > ANSWERED && count < MAX_SETS);
    for (u32 n = ANSWERED + 1; n < count; n++) {
        require(core, row(rows, n).size > 2 && row(rows, n).size % 2 == 0);
        Children children = children_at(rows, n);
        bool sound = level_at(rows, n) && level_at(rows, n) <= MAX_LEVELS && children.size <= MAX_VALUES;
        for (const Child *child = children.at; sound && child < children.end; child++)
            sound = child->value < children.size && (child == children.at || child[-1].value < child->value) &&
                    child->number && child->number < n && level_at(rows, child->number) == level_at(rows, n) - 1;
        require(core, sound);
    }
    Numbers tops = row(rows, 0);
    for (const u32 *top = tops.at; top < tops.at + tops.size; top++) {
        require(core, *top < count && (!*top || levels == NONE || levels == level_at(rows, *top)));
        if (*top) levels = level_at(rows, *top);
    }
    return levels;
}

static void check_family(Core *core, Numbers rows) {
    u32 levels = check_sets(core, rows);
    require(core, levels == NONE || levels == core->sets.levels);
}

/* The rows for one set of Python's. They last until the next object is held. */
static Numbers rows_for(Core *core, PyObject *cells) {
    PyObject *bytes = hold(core, PyObject_CallOneArg(core->sets.pack, cells));
    require(core, PyBytes_Check(bytes) && PyBytes_GET_SIZE(bytes) <= INT32_MAX);
    Numbers rows = {(const u32 *)PyBytes_AS_STRING(bytes), (u32)(PyBytes_GET_SIZE(bytes) / 4)};
    check_rows(core, rows);
    require(core, row_count(rows) && row(rows, 0).size);
    return rows;
}

static u32 type_at(const Core *core, u32 level, u32 value) {
    for (u32 n = 0; value && n < core->scheme.count; n++) {
        const Type *type = &core->scheme.types[n];
        if (type->level == level && type->value == value) return type->is_variant ? NONE : n;
    }
    return NONE;
}

/* Gives the first branch of the question. `made` has those that are done. */
static u32 add_question(Core *core, Numbers rows, u32 number, u32 level, u32 *made) {
    Sets *sets = &core->sets;
    if (!level) return ANSWERED;
    Children children = children_at(rows, number);
    if (made[number]) return made[number];
    sets->sizes[level] = children.size;
    u64 size = 0, before = 0;
    for (const Child *child = children.at; child < children.end; child++) {
        u32 down = add_question(core, rows, child->number, level - 1, made);
        /* A partition that does not apply asks nothing. */
        if (!child->value) return made[number] = down;
        size += sets->nodes[down].last + 1;
        require(core, size < (u64)1 << 62);
    }
    require(core, sets->branch_count + children.size < MAX_SETS / 2);
    u32 start = sets->branch_count;
    for (const Child *child = children.at; child < children.end; child++) {
        u32 down = level > 1 ? made[child->number] : ANSWERED, branch = sets->branch_count++;
        sets->branches[branch] = (struct Branch){level, child->value, type_at(core, level, child->value)};
        sets->nodes[branch] = (struct SetNode){branch, down, branch + 1, sets->nodes[down].forks, before, size - 1, 0};
        before += sets->nodes[down].last + 1;
    }
    sets->nodes[sets->branch_count - 1].next = 0;
    for (u32 branch = sets->branch_count - 1; branch > start; branch--)
        sets->nodes[branch - 1].forks |= sets->nodes[branch].forks | level_bit(level);
    return made[number] = start;
}

/* The scheme's types must be known. */
void read_all_cells(Core *core, PyObject *all) {
    Sets *sets = &core->sets;
    Numbers rows = rows_for(core, all);
    u32 top = row(rows, 0).at[0];
    sets->levels = check_sets(core, rows);
    require(core, top);
    sets->sizes = kept(core, (sets->levels + 1) * sizeof(u32));
    sets->branches = kept(core, (rows.size + (size_t)2) * sizeof(struct Branch));
    sets->nodes = kept(core, MAX_SETS * sizeof(struct SetNode));
    sets->table = kept(core, 2 * MAX_SETS * sizeof(u32));
    sets->recent = kept(core, sizeof(struct Pair) << RECENT_BITS);
    sets->nodes[ANSWERED].branch = ANSWERED;
    sets->branch_count = ANSWERED + 1;
    sets->all = add_question(core, rows, top, sets->levels, kept(core, row_count(rows) * sizeof(u32)));
    while (sets->nodes[sets->all].last >> sets->shift >> BOUND_BITS) sets->shift++;
}

/* The part of a question, by its first branch, that a stored node of some level holds. */
static u32 taken_in(Core *core, Numbers rows, u32 number, u32 level, u32 branch, u32 task) {
    const Sets *sets = &core->sets;
    for (; number && level > sets->branches[branch].level; level--) {
        const Child *first = children_at(rows, number).at;
        number = first->value ? 0 : first->number;
    }
    if (!number || !level) return number ? ANSWERED : 0;
    Children children = children_at(rows, number);
    u64 key = key_of_nodes(TAKEN_IN, number, branch, task);
    if (recent(core, key)->key == key) return (u32)recent(core, key)->value;
    u32 last = branch, node = 0;
    while (sets->nodes[last].next && sets->branches[last].value < children.end[-1].value) last++;
    for (const Child *child = children.end; child-- > children.at;) {
        while (last > branch && sets->branches[last].value > child->value) last--;
        if (sets->branches[last].value != child->value) continue;
        u32 down = taken_in(core, rows, child->number, level - 1, sets->nodes[last].down, task);
        node = make_node(core, last, down, node);
    }
    return (u32)noted(core, key, node);
}

Set set_in(Core *core, Numbers rows, u32 index) {
    const Sets *sets = &core->sets;
    return name_of(core, taken_in(core, rows, row(rows, 0).at[index], sets->levels, sets->all, new_task(core)));
}

StoredSets stored_sets(Core *core, PyObject *sections) {
    Numbers rows = section_of_rows(core, sections, "cells");
    check_family(core, rows);
    u32 count = row(rows, 0).size;
    return (StoredSets){rows, count, kept(core, count * sizeof(Set))};
}

/* Python hands over the same few sets again and again, so each is known by its address. */
Set set_of(Core *core, PyObject *cells) {
    u64 *known = map_find(&core->numbers, (uintptr_t)cells);
    if (known) return *known;
    Numbers rows = rows_for(core, cells);
    check_family(core, rows);
    Set set = set_in(core, rows, 0);
    remember(core, Py_NewRef(cells), PYTHON_NODE);
    map_put(core, &core->numbers, (uintptr_t)cells, set);
    return set;
}

/* The reference is borrowed. */
static PyObject *as_diagram(Core *core, u32 node, u32 level) {
    const Sets *sets = &core->sets;
    u64 key = key_of_nodes(IN_PYTHON, node, level, 0), *known = map_find(&core->answers, key);
    if (known) return (PyObject *)(uintptr_t)*known;
    PyObject *made;
    if (!node || !level) {
        made = PyLong_FromLong(node != 0);
    } else {
        /* The children are borrowed, and `give_up` may come while they are made. */
        PyObject *empty = as_diagram(core, 0, 0), **children = scratch(core, sets->sizes[level] * sizeof empty);
        for (u32 value = 0; value < sets->sizes[level]; value++) children[value] = empty;
        if (level_of(core, node) < level) children[0] = as_diagram(core, node, level - 1);
        for (u32 at = node; at && level_of(core, at) == level; at = sets->nodes[at].next) {
            u32 value = sets->branches[sets->nodes[at].branch].value;
            require(core, value < sets->sizes[level]);
            children[value] = as_diagram(core, sets->nodes[at].down, level - 1);
        }
        PyObject *tuple = needed(core, PyTuple_New(sets->sizes[level]));
        for (u32 value = 0; value < sets->sizes[level]; value++)
            PyTuple_SET_ITEM(tuple, value, Py_NewRef(children[value]));
        core->scratch_size = (char *)children - core->scratch;
        made = PyObject_CallFunction(sets->node, "IN", level, tuple);
    }
    map_put(core, &core->answers, key, (uintptr_t)remember(core, made, PYTHON_NODE));
    return made;
}

/* The reference is borrowed. */
PyObject *as_cells(Core *core, Set set) { return as_diagram(core, set_number(set), set ? core->sets.levels : 0); }

/* The number that Python has for the set's first cell. The reference is borrowed. */
PyObject *as_first_cell(Core *core, Set set) {
    const Sets *sets = &core->sets;
    uint16_t digits[MAX_LEVELS];
    memset(digits, 0, sets->levels * sizeof *digits);
    for (u32 node = set_number(set); node > ANSWERED; node = sets->nodes[node].down) {
        const struct Branch *branch = &sets->branches[sets->nodes[node].branch];
        digits[branch->level - 1] = (uint16_t)branch->value;
    }
    Py_ssize_t size = sets->levels * sizeof *digits;
    return remember(core, PyObject_CallMethod((PyObject *)&PyLong_Type, "from_bytes", "y#s", digits, size, "little"), size);
}
