/* The formulas that name a set of cells, as `Categories.labels` in categories.py gives them. */
#include "core.h"

#define MAX_CUBES 256

typedef struct { Names types, classes; Set cells; } Cube;

/* `description` is what `_scheme` in native.py makes. */
void read_scheme(Core *core, PyObject *description) {
    Scheme *scheme = &core->scheme;
    PyObject *head, *all, *types;
    if (!PyArg_ParseTuple(description, "OOUOOOOOO!", &core->sets.pack, &core->sets.node, &head, &all,
                          &scheme->variants, &scheme->citation, &scheme->in_words, &scheme->guessable,
                          &PyTuple_Type, &types))
        give_up(core);
    require(core, PyTuple_GET_SIZE(types) < UINT16_MAX);
    scheme->count = PyTuple_GET_SIZE(types);
    scheme->head = text_of(core, head);
    scheme->types = kept(core, scheme->count * sizeof(Type));
    for (u32 n = 0; n < scheme->count; n++) {
        Type *type = &scheme->types[n];
        PyObject *quoted, *tag;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(types, n), "UUUIIOOIIppp", &type->name, &quoted, &tag,
                              &type->level, &type->value, &type->mask, &type->kin, &type->parent,
                              &type->owner, &type->is_class, &type->is_variant, &type->is_part_of_speech))
            give_up(core);
        require(core, type->owner == NONE || type->owner < scheme->count);
        type->quoted = text_of(core, quoted);
        type->tag = text_of(core, tag);
    }
    read_all_cells(core, all);
}

static Names only(u32 type) { return (Names){1, {(uint16_t)type}}; }

/* What takes sets of cells to find out, and so has to wait until they can be made. */
void settle_types(Core *core) {
    for (u32 n = 0; n < core->scheme.count; n++) {
        Names names = only(n);
        core->scheme.types[n].has_all = having(core, core->unlisted.cells, &names) == core->unlisted.cells;
    }
}

/* ---- Names ---- */

static void drop_name(Names *names, u32 index) {
    memmove(names->at + index, names->at + index + 1, (--names->count - index) * sizeof *names->at);
}

static bool same_names(const Names *one, const Names *other) {
    return one->count == other->count && !memcmp(one->at, other->at, one->count * sizeof *one->at);
}

static Set meet_of(Core *core, const Names *names) { return having(core, core->unlisted.cells, names); }

/* Those of the first cell. The parts of speech are the scheme's first types. */
static void find_types(Core *core, Set cells, Names *names) {
    const Type *types = core->scheme.types;
    names->count = 0;
    for (u32 n = 0; n < core->scheme.count && types[n].is_part_of_speech; n++)
        if (!types[n].level && has_first_of(core, set_of(core, types[n].mask), cells)) insert_name(core, names, n);
    add_types_of_first(core, cells, names);
}

/* ---- Cubes ---- */

static Set with_variants(Core *core, Set cells) {
    Set rest = meet(core, cells, set_of(core, core->scheme.variants));
    for (u32 count = 0; rest; count++) {
        if (count == MAX_ROWS) give_up(core);
        Names names;
        find_types(core, rest, &names);
        Set siblings = meet_of(core, &names);
        cells = join(core, cells, siblings);
        rest = minus(core, rest, siblings);
    }
    return cells;
}

/* The conjunction that grows from the first cell of `rest` and stays within it, and its cells. */
static Set grow(Core *core, Set rest, Names *names) {
    find_types(core, rest, names);
    bool varied = overlap(core, rest, set_of(core, core->scheme.variants));
    if (!varied && first_cell(core, rest) == last_cell(core, rest)) return rest;
    /* Without variants the names are those of just one cell. */
    Set cube = varied ? meet_of(core, names) : first_alone(core, rest), all = core->unlisted.cells;
    /* On the levels from this one up, the cube has one value. To gain another, `rest` must fork. */
    u32 fixed = varied ? NONE : 0;
    for (Set before = 0; cube != before && cube != rest;) {
        before = cube;
        for (u32 n = names->count; n--;) {
            const Type *type = &core->scheme.types[names->at[n]];
            if (type->is_part_of_speech || (type->level >= fixed && !may_fork(core, rest, type->level))) continue;
            if (exceeds(core, all, names, n, rest) || !exceeds(core, all, names, n, cube)) continue;
            fixed = Py_MAX(fixed, type->level);
            drop_name(names, n);
            cube = meet_of(core, names);
        }
    }
    return cube;
}

/* Sorts out the names that say something, with the types that only a class implied. */
static void sort_out(Core *core, const Names *names, Cube *cube) {
    const Type *types = core->scheme.types;
    cube->types.count = cube->classes.count = 0;
    for (u32 n = 0; n < names->count; n++) {
        const Type *type = &types[names->at[n]];
        bool implied = type->has_all;
        for (u32 i = 0; i < names->count; i++) implied |= types[names->at[i]].parent == names->at[n];
        if (!implied || type->is_part_of_speech)
            insert_name(core, type->is_class ? &cube->classes : &cube->types, names->at[n]);
    }
    Set whole = cube->classes.count ? meet_of(core, &cube->types) : 0;
    for (u32 n = 0; n < cube->classes.count; n++) {
        u32 owner = types[cube->classes.at[n]].owner, at = 0;
        while (at < cube->types.count && cube->types.at[at] != owner) at++;
        if (owner == NONE || at < cube->types.count) continue;
        Names owners = only(owner);
        if (having(core, whole, &owners) != whole) insert_name(core, &cube->types, owner);
    }
}

/* ---- Labels ---- */

/* Adds a class to the label's, without the names that keep out no `doubtful` cell but `allowed` ones. */
static void add_class(Core *core, Label *label, Names names, Set doubtful, Set allowed) {
    for (u32 n = names.count; n--;)
        if (!exceeds(core, doubtful, &names, n, allowed)) drop_name(&names, n);
    for (u32 n = 0; n < label->class_count; n++)
        if (same_names(&label->classes[n], &names) || !label->classes[n].count) return;
    if (!names.count) label->class_count = 0;
    label->classes[label->class_count++] = names;
}

static void add_conjunction(Core *core, const Names *names) {
    size_t start = core->text_size;
    for (u32 n = 0; n < names->count; n++) {
        if (core->text_size > start) add_text(core, LITERAL("&"));
        add_text(core, core->scheme.types[names->at[n]].quoted);
    }
}

static Text remembered_text(Core *core, size_t start) {
    Text text = text_since(core, start);
    core->text_size = start;
    return (Text){memcpy(remembered(core, text.size), text.at, text.size), text.size};
}

static void write_out(Core *core, Label *label) {
    size_t start = core->text_size;
    add_conjunction(core, label->types);
    if (label->classes->count && core->text_size > start) add_text(core, LITERAL("&"));
    for (u32 n = 0; n < label->class_count; n++) {
        if (label->class_count > 1) add_text(core, n ? LITERAL(";") : LITERAL("("));
        add_conjunction(core, &label->classes[n]);
    }
    if (label->class_count > 1) add_text(core, LITERAL(")"));
    if (core->text_size == start) add_text(core, core->scheme.head);
    label->formula = remembered_text(core, start);
    for (const Names *option = label->classes; option < label->classes + label->class_count; option++) {
        for (u32 n = 0; n < label->types->count; n++)
            add_text(core, core->scheme.types[label->types->at[n]].tag);
        for (u32 n = 0; n < option->count; n++) add_text(core, core->scheme.types[option->at[n]].tag);
        add_text(core, LITERAL("\0"));
    }
    label->tags = remembered_text(core, start);
}

static Set citation_of(Core *core, Set cells) {
    Set cited = set_of(core, core->scheme.citation);
    if (!cited) return 0;
    Names names;
    find_types(core, cells, &names);
    for (u32 n = 0; n < names.count; n++) {
        PyObject *kin = core->scheme.types[names.at[n]].kin;
        if (kin != Py_None) cited = meet(core, cited, set_of(core, kin));
    }
    return cited;
}

/* A form has `cells` in an `entry`. A formula may take in the `allowed` ones, and those outside `scope`. */
typedef struct { Set cells, entry, allowed, scope; bool varied; /* a cube may reach beyond `cells` */ } Naming;

/* The label of all the cubes up to `end` that have the types of the first. */
static void make_label(Core *core, Label *label, const Cube *cube, const Cube *end, const Naming *naming) {
    u32 options = 0;
    size_t size = (1 + cube->types.count) * sizeof(uint16_t);
    label->types = memcpy(remembered(core, size), &cube->types, size);
    for (const Cube *other = cube; other < end; other++) options += same_names(&other->types, &cube->types);
    /* Zeros are a class with no names, which is all that most labels have. */
    label->classes = remembered(core, cube->classes.count ? options * sizeof(Names) : sizeof(uint16_t));
    label->class_count = !cube->classes.count;
    label->whole = cube->classes.count ? meet_of(core, label->types) : cube->cells;
    for (; cube < end; cube++) {
        if (!same_names(&cube->types, label->types)) continue;
        Set held = naming->varied ? meet(core, cube->cells, naming->cells) : cube->cells;
        label->cells = join(core, label->cells, held);
        if (label->class_count && !label->classes->count) continue;
        add_class(core, label, cube->classes, meet(core, label->whole, naming->scope), naming->allowed);
    }
    if (!label->cells) give_up(core);
    label->order = first_cell(core, label->whole);
    label->first = first_cell(core, label->cells);
    label->citation = citation_of(core, label->cells);
    label->cited = meet(core, label->citation, naming->entry);
    write_out(core, label);
}

/* `scope` holds the entries of a listed root that matter, and is empty for a guess. */
static Labels *make_labels(Core *core, Set cells, Set entry, Set scope) {
    Set own = meet(core, cells, entry), rest = with_variants(core, own);
    Naming naming = {own, entry, join(core, cells, rest), scope ? scope : core->unlisted.cells, rest != own};
    Cube cubes[MAX_CUBES], *end = cubes;
    bool leads[MAX_CUBES];
    u32 count = 0;
    for (; rest; rest = minus(core, rest, end++->cells)) {
        if (end == cubes + MAX_CUBES) give_up(core);
        Names names;
        end->cells = grow(core, rest, &names);
        sort_out(core, &names, end);
        const Cube *same = cubes;
        while (!same_names(&same->types, &end->types)) same++;
        count += leads[end - cubes] = same == end;
    }
    Labels *labels = remembered(core, sizeof(Labels) + count * sizeof(Label));
    for (const Cube *cube = cubes; cube < end; cube++)
        if (leads[cube - cubes]) make_label(core, &labels->at[labels->count++], cube, end, &naming);
    return labels;
}

Labels *labels_within(Core *core, Set cells, Set entry, Set scope) {
    u64 key = question(LABELS, cells, entry, scope), *known = map_find(&core->answers, key);
    if (known) return (Labels *)(uintptr_t)*known;
    Labels *labels = overlap(core, cells, entry) ? make_labels(core, cells, entry, scope) : NULL;
    map_put(core, &core->answers, key, (uintptr_t)labels);
    return labels;
}

/* As `Resources.labels`, or NULL if the entry has none of the cells. A root's other entries matter
 * only where they reach into the labels' types, so most roots share their labels. */
Labels *labels_of(Core *core, Set cells, const Entry *entry, const Entries *entries) {
    if (apart(cells, entry->cells)) return NULL;
    if (!entries) return labels_within(core, cells, entry->cells, 0);
    Labels *alone = labels_within(core, cells, entry->cells, entry->cells);
    if (!alone || entries->count == 1) return alone;
    Set scope = entry->cells;
    if (!alone->footprint) {
        Set all = 0;
        for (u32 n = 0; n < alone->count; n++) all = join(core, all, alone->at[n].whole);
        alone->footprint = all;
    }
    for (const Entry *other = entries->at; other < entries->at + entries->count; other++)
        if (other != entry && overlap(core, alone->footprint, other->cells))
            scope = join(core, scope, other->cells);
    return scope == entry->cells ? alone : labels_within(core, cells, entry->cells, scope);
}
