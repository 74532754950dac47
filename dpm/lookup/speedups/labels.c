/* The formulas that name a set of cells, as `Categories.labels` in categories.py gives them. */
#include "core.h"

#define MAX_CUBES 256
#define EACH_WORD(i) for (size_t i = 0, words_ = core->scheme.words; i < words_; i++)

/* The rows of `core->label_bits`. */
enum bits { CELLS, ALLOWED, REST, CUBE, WIDER, HELD, BIT_ROWS };

typedef struct { Names types, classes; } Cube;

static u64 *bits_of(Core *core, enum bits which) {
    return core->label_bits + (size_t)which * core->scheme.words;
}

static u64 *kept_bits(Core *core, PyObject *number) {
    u64 *bits = kept(core, 8 * (size_t)core->scheme.words);
    read_bits(core, number, bits);
    return bits;
}

/* `description` is what `_scheme` in native.py makes. */
void read_scheme(Core *core, PyObject *description) {
    Scheme *scheme = &core->scheme;
    PyObject *head, *all, *variants, *citation, *types;
    if (!PyArg_ParseTuple(description, "IUOOOOOO!", &scheme->words, &head, &all, &variants, &citation,
                          &scheme->in_words, &scheme->guessable,
                          &PyTuple_Type, &types))
        give_up(core);
    scheme->count = PyTuple_GET_SIZE(types);
    require(core, scheme->words && scheme->words <= 1 << (CELL_BITS - 6));
    require(core, PyTuple_GET_SIZE(types) < UINT16_MAX);
    scheme->head = text_of(core, head);
    scheme->all = kept_bits(core, all);
    scheme->variants = kept_bits(core, variants);
    scheme->citation = kept_bits(core, citation);
    scheme->types = kept(core, scheme->count * sizeof(Type));
    for (u32 n = 0; n < scheme->count; n++) {
        Type *type = &scheme->types[n];
        PyObject *quoted, *tag, *mask, *kin;
        if (!PyArg_ParseTuple(PyTuple_GET_ITEM(types, n), "UUUOOIIppp", &type->name, &quoted, &tag,
                              &mask, &kin, &type->parent, &type->owner, &type->is_class,
                              &type->is_variant, &type->is_part_of_speech))
            give_up(core);
        require(core, type->owner == NONE || type->owner < scheme->count);
        type->quoted = text_of(core, quoted);
        type->tag = text_of(core, tag);
        type->mask = kept_bits(core, mask);
        type->kin = kept_bits(core, kin);
        for (type->stop = scheme->words; type->stop && !type->mask[type->stop - 1];) type->stop--;
        while (type->start < type->stop && !type->mask[type->start]) type->start++;
        type->has_all = !memcmp(type->mask, scheme->all, 8 * (size_t)scheme->words);
    }
    core->label_bits = kept(core, 8 * (size_t)scheme->words * BIT_ROWS);
    core->set_bits = kept(core, 8 * (size_t)scheme->words);
}

/* ---- Bits and names ---- */

static u32 lowest(Core *core, const u64 *bits) {
    EACH_WORD(i) if (bits[i]) return 64 * (u32)i + lowest_bit(bits[i]);
    return NONE;
}

static bool within(Core *core, const u64 *part, const u64 *whole) {
    u64 outside = 0;
    EACH_WORD(i) outside |= part[i] & ~whole[i];
    return !outside;
}

static void add_name(Core *core, Names *names, u32 type) {
    if (names->count == MAX_NAMES) give_up(core);
    names->at[names->count++] = type;
}

static void drop_name(Names *names, u32 index) {
    memmove(names->at + index, names->at + index + 1, (--names->count - index) * sizeof *names->at);
}

static bool same_names(const Names *one, const Names *other) {
    return one->count == other->count && !memcmp(one->at, other->at, one->count * sizeof *one->at);
}

/* Some masks, and the words beyond which their meet has no cell. */
typedef struct { const u64 *masks[MAX_NAMES]; u32 count, start, stop; } Meet;

/* Of each of the names but the one at `skipped`. */
static inline void find_meet(Core *core, Meet *meet, const Names *names, u32 skipped) {
    meet->count = meet->start = 0;
    meet->stop = core->scheme.words;
    for (u32 n = 0; n < names->count; n++) {
        const Type *type = &core->scheme.types[names->at[n]];
        if (n == skipped) continue;
        meet->masks[meet->count++] = type->mask;
        meet->start = Py_MAX(meet->start, type->start);
        meet->stop = Py_MIN(meet->stop, type->stop);
    }
    meet->stop = Py_MAX(meet->start, meet->stop);
}

/* Whether the meet has some cell of `bits` that `whole` lacks. It mostly has, and one of the first. */
static bool exceeds(const Meet *meet, const u64 *bits, const u64 *whole) {
    for (u32 i = meet->start; i < meet->stop; i++) {
        u64 outside = bits[i] & ~whole[i];
        for (u32 n = 0; outside && n < meet->count; n++) outside &= meet->masks[n][i];
        if (outside) return true;
    }
    return false;
}

/* Sets `target` to the part of `bits` that has each of the names. */
static u64 *narrowed(Core *core, enum bits target, const u64 *bits, const Names *names) {
    Meet meet;
    find_meet(core, &meet, names, NONE);
    u64 *restrict part = memset(bits_of(core, target), 0, 8 * (size_t)core->scheme.words);
    memcpy(part + meet.start, bits + meet.start, 8 * (size_t)(meet.stop - meet.start));
    for (u32 n = 0; n < meet.count; n++)
        for (size_t i = meet.start; i < meet.stop; i++) part[i] &= meet.masks[n][i];
    return part;
}

static u64 *copy(Core *core, enum bits target, const u64 *bits) {
    return memcpy(bits_of(core, target), bits, 8 * (size_t)core->scheme.words);
}

static u64 *meet_of(Core *core, enum bits target, const Names *names) {
    return narrowed(core, target, core->scheme.all, names);
}

static Names types_of(Core *core, u32 cell) {
    Names names = {0};
    for (u32 n = 0; n < core->scheme.count; n++) {
        const Type *type = &core->scheme.types[n];
        if (type->mask[cell / 64] >> cell % 64 & 1 && !type->is_variant) add_name(core, &names, n);
    }
    return names;
}

/* ---- Cubes ---- */

static void add_variants(Core *core, u64 *cells) {
    u64 *rest = bits_of(core, CUBE);
    EACH_WORD(i) rest[i] = cells[i] & core->scheme.variants[i];
    for (u32 cell; (cell = lowest(core, rest)) != NONE;) {
        Names names = types_of(core, cell);
        const u64 *siblings = meet_of(core, WIDER, &names);
        EACH_WORD(i) cells[i] |= siblings[i], rest[i] &= ~siblings[i];
    }
}

/* Takes from `rest` the conjunction that grows from `cell`. */
static Names grow(Core *core, u64 *rest, u32 cell) {
    Names names = types_of(core, cell);
    u64 *cube = meet_of(core, CUBE, &names);
    for (bool grown = true; grown;) {
        grown = false;
        for (u32 n = names.count; n--;) {
            if (core->scheme.types[names.at[n]].is_part_of_speech) continue;
            Meet wider;
            find_meet(core, &wider, &names, n);
            if (exceeds(&wider, core->scheme.all, rest) || !exceeds(&wider, core->scheme.all, cube)) continue;
            drop_name(&names, n);
            meet_of(core, CUBE, &names);
            grown = true;
        }
    }
    EACH_WORD(i) rest[i] &= ~cube[i];
    return names;
}

/* Sorts out the names that say something, with the types that only a class implied. */
static Cube sorted_out(Core *core, const Names *names) {
    const Type *types = core->scheme.types;
    Cube cube = {{0, {0}}, {0, {0}}};
    for (u32 n = 0; n < names->count; n++) {
        const Type *type = &types[names->at[n]];
        bool implied = type->has_all;
        for (u32 i = 0; i < names->count; i++) implied |= types[names->at[i]].parent == names->at[n];
        if (!implied || type->is_part_of_speech) add_name(core, type->is_class ? &cube.classes : &cube.types, names->at[n]);
    }
    const u64 *whole = meet_of(core, CUBE, &cube.types);
    for (u32 n = 0; n < cube.classes.count; n++) {
        u32 owner = types[cube.classes.at[n]].owner, at = 0;
        if (owner == NONE || within(core, whole, types[owner].mask)) continue;
        while (at < cube.types.count && cube.types.at[at] < owner) at++;
        if (at < cube.types.count && cube.types.at[at] == owner) continue;
        add_name(core, &cube.types, owner);
        for (u32 i = cube.types.count - 1; i > at; i--) cube.types.at[i] = cube.types.at[i - 1];
        cube.types.at[at] = owner;
    }
    return cube;
}

/* ---- Labels ---- */

/* Adds a class to the label's, without the names that would only keep out allowed cells. */
static void add_class(Core *core, Label *label, const u64 *whole, Names names) {
    for (u32 n = names.count; n--;) {
        Meet wider;
        find_meet(core, &wider, &names, n);
        if (!exceeds(&wider, whole, bits_of(core, ALLOWED))) drop_name(&names, n);
    }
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
    add_conjunction(core, &label->types);
    if (label->classes->count && core->text_size > start) add_text(core, LITERAL("&"));
    for (u32 n = 0; n < label->class_count; n++) {
        if (label->class_count > 1) add_text(core, n ? LITERAL(";") : LITERAL("("));
        add_conjunction(core, &label->classes[n]);
    }
    if (label->class_count > 1) add_text(core, LITERAL(")"));
    if (core->text_size == start) add_text(core, core->scheme.head);
    label->formula = remembered_text(core, start);
    for (const Names *option = label->classes; option < label->classes + label->class_count; option++) {
        for (u32 n = 0; n < label->types.count; n++)
            add_text(core, core->scheme.types[label->types.at[n]].tag);
        for (u32 n = 0; n < option->count; n++) add_text(core, core->scheme.types[option->at[n]].tag);
        add_text(core, LITERAL("\0"));
    }
    label->tags = remembered_text(core, start);
}

static Set citation_of(Core *core, u32 cell) {
    u64 *bits = copy(core, WIDER, core->scheme.citation);
    Names names = types_of(core, cell);
    for (u32 n = 0; n < names.count; n++) {
        const u64 *restrict kin = core->scheme.types[names.at[n]].kin;
        EACH_WORD(i) bits[i] &= kin[i];
    }
    return name_set(core, bits);
}

/* The label of all the cubes up to `end` that have the types of the first. */
static void make_label(Core *core, Label *label, const Cube *cube, const Cube *end, Set entry) {
    u32 options = 0;
    label->types = cube->types;
    for (const Cube *other = cube; other < end; other++) options += same_names(&other->types, &cube->types);
    label->classes = remembered(core, options * sizeof(Names));
    u64 *whole = meet_of(core, CUBE, &label->types), *held = bits_of(core, HELD);
    EACH_WORD(i) held[i] = 0;
    for (; cube < end; cube++) {
        if (!same_names(&cube->types, &label->types)) continue;
        const u64 *part = narrowed(core, WIDER, whole, &cube->classes);
        EACH_WORD(i) held[i] |= part[i] & bits_of(core, CELLS)[i];
        add_class(core, label, whole, cube->classes);
    }
    label->cells = name_set(core, held);
    label->whole = name_set(core, whole);
    if (!label->cells) give_up(core);
    label->citation = citation_of(core, set_first(label->cells));
    label->cited = meet(core, label->citation, entry);
    write_out(core, label);
}

/* `scope` holds the entries of a listed root that matter, and is empty for a guess. */
static Labels *make_labels(Core *core, Set cells, Set entry, Set scope) {
    u64 *allowed = bits_of(core, ALLOWED), *rest = bits_of(core, REST), *inside = bits_of(core, HELD);
    spread(core, meet(core, cells, entry), bits_of(core, CELLS));
    add_variants(core, copy(core, REST, bits_of(core, CELLS)));
    spread(core, cells, allowed);
    spread(core, scope ? scope : core->unlisted.cells, inside);
    EACH_WORD(i) allowed[i] |= rest[i] | ~inside[i];
    Cube cubes[MAX_CUBES], *end = cubes;
    bool leads[MAX_CUBES];
    u32 count = 0;
    for (u32 cell; (cell = lowest(core, rest)) != NONE; end++) {
        if (end == cubes + MAX_CUBES) give_up(core);
        Names names = grow(core, rest, cell);
        *end = sorted_out(core, &names);
        const Cube *same = cubes;
        while (!same_names(&same->types, &end->types)) same++;
        count += leads[end - cubes] = same == end;
    }
    Labels *labels = remembered(core, sizeof(Labels) + count * sizeof(Label));
    for (const Cube *cube = cubes; cube < end; cube++) {
        if (!leads[cube - cubes]) continue;
        Label *label = &labels->at[labels->count++];
        make_label(core, label, cube, end, entry);
        labels->footprint = join(core, labels->footprint, label->whole);
    }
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
    for (const Entry *other = entries->at; other < entries->at + entries->count; other++)
        if (other != entry && overlap(core, alone->footprint, other->cells))
            scope = join(core, scope, other->cells);
    return scope == entry->cells ? alone : labels_within(core, cells, entry->cells, scope);
}
