/* Finding the stems and endings of all listed roots, for dpm/lookup/lexicons/stem_index.py.
 *
 * Each root is walked up to its last slot. The endings depend only on the state that the walk is
 * then in, so they are found once for each state.
 */
#include "transducer.h"

/* Past these, the affixes multiply, and a walk from the word is the better way. */
#define MOST_ENDINGS 256 /* of one stem */
#define MOST_STEMS 512 /* of one root */
#define MOST_STEPS 100000
#define LONGEST_PATH 64

/* The pieces of the arcs that write something. */
typedef struct { u32 size, at[LONGEST_PATH]; } Path;
/* In the order of their numbers. */
typedef struct { u32 count; struct Ending { u32 number; Set cells; } at[MOST_ENDINGS]; } Endings;
typedef struct { Path path; Endings endings; } Stem;

typedef struct {
    Core *core;
    /* Each of these dicts numbers its keys. */
    PyObject *stems, *tables, *endings, *pieces, *sets;
    u32 *piece_of;         /* for each arc that has been met, counted from 1, or NONE if it is silent */
    const Endings **after; /* for each state that has been met */
    Root root;
    Path path;
    u32 steps, count;
    Stem found[MOST_STEMS];
} Indexer;

/* Takes the reference to the key. */
static u32 number_of(Core *core, PyObject *dict, PyObject *key) {
    PyObject *number = key ? PyLong_FromSsize_t(PyDict_GET_SIZE(dict)) : NULL;
    PyObject *found = number ? PyDict_SetDefault(dict, key, number) : NULL;
    u32 value = found ? (u32)PyLong_AsSize_t(found) : 0;
    Py_XDECREF(key);
    Py_XDECREF(number);
    needed(core, found);
    return value;
}

static u32 row_number(Core *core, PyObject *dict, const u32 *numbers, u32 count) {
    return number_of(core, dict, PyBytes_FromStringAndSize((const char *)numbers, count * sizeof(u32)));
}

static void add_arc(Indexer *indexer, Path *path, const u32 *arc) {
    Core *core = indexer->core;
    const Transducer *machine = core->state;
    u32 number = (u32)((arc - machine->arcs.at) / machine->stride), any_text = 0;
    u32 *piece = &indexer->piece_of[number];
    if (!*piece) {
        for (u32 spelling = 0; spelling < core->spellings; spelling++) any_text |= arc[TEXTS + spelling];
        *piece = any_text ? 1 + row_number(core, indexer->pieces, arc + TEXTS, core->spellings) : NONE;
    }
    if (*piece == NONE) return;
    if (path->size == LONGEST_PATH) give_up(core);
    path->at[path->size++] = *piece - 1;
}

static void add_ending(Core *core, Endings *endings, u32 number, Set cells) {
    struct Ending *at = endings->at, *end = at + endings->count;
    while (at < end && at->number < number) at++;
    if (at < end && at->number == number) {
        at->cells = join(core, at->cells, cells);
        return;
    }
    if (endings->count++ == MOST_ENDINGS) give_up(core);
    memmove(at + 1, at, (end - at) * sizeof *at);
    *at = (struct Ending){number, cells};
}

static void find_endings(Indexer *indexer, u32 state, Path *path, u32 depth, Set cells, Endings *found) {
    Core *core = indexer->core;
    if (++indexer->steps > MOST_STEPS || depth == MAX_PATH_ARCS) give_up(core);
    const Steps *all = steps_of(core, core->spellings, state);
    for (u32 n = all->bounds[UNGROUPED], size = path->size; n < all->bounds[ENDINGS + 1]; n++, path->size = size) {
        const Step *step = &all->steps[n];
        Set held = step->action == SLOT ? 0 : after_step(core, step, cells);
        if (!held) continue;
        /* An ending that copies the root is not the same for all roots. */
        if (step->action >= COPY) give_up(core);
        if (step->action == FINISH) {
            add_ending(core, found, row_number(core, indexer->endings, path->at, path->size), held);
        } else {
            add_arc(indexer, path, step->arc);
            find_endings(indexer, step->target, path, depth + 1, held, found);
        }
    }
}

static const Endings *endings_after(Indexer *indexer, u32 state) {
    if (indexer->after[state]) return indexer->after[state];
    Endings *endings = remembered(indexer->core, sizeof *endings);
    Path path = {0};
    find_endings(indexer, state, &path, 0, indexer->core->unlisted.cells, endings);
    return indexer->after[state] = endings;
}

/* That of the path so far. */
static Stem *stem_of(Indexer *indexer) {
    size_t size = (1 + indexer->path.size) * sizeof(u32);
    for (u32 n = indexer->count; n--;)
        if (!memcmp(&indexer->found[n].path, &indexer->path, size)) return &indexer->found[n];
    if (indexer->count == MOST_STEMS) give_up(indexer->core);
    Stem *stem = &indexer->found[indexer->count++];
    stem->endings.count = 0;
    stem->path = indexer->path;
    return stem;
}

static void add_endings(Indexer *indexer, u32 state, Set cells) {
    const Endings *endings = endings_after(indexer, state);
    Stem *stem = NULL;
    for (const struct Ending *ending = endings->at; ending < endings->at + endings->count; ending++) {
        Set held = meet(indexer->core, cells, ending->cells);
        if (!held) continue;
        if (!stem) stem = stem_of(indexer);
        add_ending(indexer->core, &stem->endings, ending->number, held);
    }
}

static void find_stems(Indexer *indexer, u32 state, u32 read, u32 depth, Set cells) {
    Core *core = indexer->core;
    if (read == indexer->root.length) {
        add_endings(indexer, state, cells);
        return;
    }
    if (++indexer->steps > MOST_STEPS || depth == MAX_PATH_ARCS) give_up(core);
    const Steps *all = steps_of(core, core->spellings, state);
    const u32 groups[] = {indexer->root.at[read] % GROUPS, UNGROUPED}, size = indexer->path.size;
    for (int i = 0; i < 2; i++)
        for (u32 n = all->bounds[groups[i]]; n < all->bounds[groups[i] + 1]; n++) {
            const Step *step = &all->steps[n];
            Set held = fits_root(core, step, indexer->root, read) ? after_step(core, step, cells) : 0;
            if (!held) continue;
            add_arc(indexer, &indexer->path, step->arc);
            find_stems(indexer, step->target, read + (step->action == SLOT), depth + 1, held);
            indexer->path.size = size;
        }
}

static void add_stem(Indexer *indexer, u32 root, const Stem *stem) {
    Core *core = indexer->core;
    u32 table[2 * MOST_ENDINGS], size = 0, fields[STEM_PATH + LONGEST_PATH];
    for (u32 n = 0; n < stem->endings.count; n++) {
        table[size++] = stem->endings.at[n].number;
        PyObject *cells = Py_NewRef(as_cells(core, stem->endings.at[n].cells));
        table[size++] = number_of(core, indexer->sets, cells);
    }
    fields[STEM_ROOT] = root;
    fields[STEM_TABLE] = row_number(core, indexer->tables, table, size);
    memcpy(fields + STEM_PATH, stem->path.at, stem->path.size * sizeof(u32));
    row_number(core, indexer->stems, fields, STEM_PATH + stem->path.size);
}

PyObject *make_index(Core *core) {
    const Transducer *machine = core->state;
    need_arcs(core);
    if (!core->lexicon.count) give_up(core);
    PyObject *made = remember(core, Py_BuildValue("{}{}{}{}{}"), 0), **dicts = &PyTuple_GET_ITEM(made, 0);
    /* All that this call remembers is dropped before the next. */
    core->spent = SIZE_MAX / 2;
    Indexer *indexer = remembered(core, sizeof *indexer);
    indexer->core = core;
    indexer->stems = dicts[0];
    indexer->tables = dicts[1];
    indexer->endings = dicts[2];
    indexer->pieces = dicts[3];
    indexer->sets = dicts[4];
    indexer->piece_of = remembered(core, machine->states.at[machine->state_count] * sizeof(u32));
    indexer->after = remembered(core, machine->state_count * sizeof *indexer->after);
    for (u32 root = 0; root < core->lexicon.count; root++) {
        const Entries *entries = entries_of(core, root);
        indexer->root = entries->root;
        indexer->steps = indexer->count = 0;
        if (entries->cells) find_stems(indexer, 0, 0, 0, entries->cells);
        for (u32 n = 0; n < indexer->count; n++) add_stem(indexer, root, &indexer->found[n]);
    }
    return Py_NewRef(made);
}
