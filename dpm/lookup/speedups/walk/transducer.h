/* The transducer of a cyclic oracle, as dpm/oracle/cyclic/table.py describes it. */
#ifndef DPM_TRANSDUCER_H
#define DPM_TRANSDUCER_H

#include "../core.h"

#define MAX_PATH_ARCS 512

enum action { WRITE, FINISH, SLOT, COPY };
enum { ACTION, LETTERS, CELLS, TARGET, TEXTS }; /* the fields of an arc */

/* Steps are grouped by their first character or their letter, and then come those with neither. */
#define GROUPS 64
#define UNGROUPED GROUPS
#define ENDINGS (GROUPS + 1)

/* An arc, as one spelling or the root sees it. */
typedef struct {
    const u32 *arc;
    u32 action, cells, target;
    u32 letter;      /* its only one, or NONE */
    u32 first, size; /* of its text */
    bool closes;     /* no slot can follow it */
} Step;
/* The steps of a group start at its bound, and stop at the next. */
typedef struct { uint16_t bounds[ENDINGS + 2]; Step steps[]; } Steps;

/* The sections of stem_index.py, and the fields of a stem. */
typedef struct {
    Numbers stems, tables, endings, pieces;
    StoredSets cells;
    struct Hashes *hashes[MAX_SPELLINGS];
} StemIndex;
enum { STEM_ROOT, STEM_TABLE, STEM_PATH };

typedef struct {
    PyObject *sections;
    Numbers states, arcs, letters, texts;
    StoredSets cells;
    u32 stride, state_count;
    bool *open;    /* for each state, whether a slot may still come */
    Steps **steps; /* for each spelling and then for roots, those of each state, once needed */

    /* ahead.c */
    struct Backwards *backwards[MAX_SPELLINGS];
    const void *ends[MAX_SPELLINGS];
    u64 lookups, misses;
    u32 live_count;

    StemIndex index; /* empty if the lexicon has none */
} Transducer;

void open_transducer(Core *core, PyObject *sections);
void open_arcs(Core *core);
void forget_cells(Core *core);
const Steps *group_steps(Core *core, u32 view, u32 state);
/* Sets `live` to a bit for each state at each offset of the reading, or is false. */
bool look_ahead(Core *core, const Reading *reading, const u64 **live);
PyObject *make_index(Core *core);
void take_index(Core *core, PyObject *sections);
void find_by_stems(Core *core, const Reading *reading);
void make_by_stems(Core *core, const Entries *entries, Set cells, u32 shown, bool sounds);

/* With an index, most runs never need the arcs, which are most of the file. */
static inline void need_arcs(Core *core) {
    if (!((const Transducer *)core->state)->steps) open_arcs(core);
}

static inline bool has_index(const Core *core) { return ((const Transducer *)core->state)->index.stems.size; }

/* As `longest_root` in regions.py. */
static inline u32 longest_root(const Reading *reading) { return Py_MAX(12, 2 * reading->size + 2); }

/* A `view` is a spelling, or the number of spellings for the root's side. */
static inline const Steps *steps_of(Core *core, u32 view, u32 state) {
    const Transducer *machine = core->state;
    const Steps *known = machine->steps[(size_t)view * machine->state_count + state];
    return known ? known : group_steps(core, view, state);
}

static inline Set after_step(Core *core, const Step *step, Set cells) {
    if (!step->cells) return cells;
    const Transducer *machine = core->state;
    return meet(core, cells, stored_set(core, &machine->cells, step->cells));
}

static inline bool has_letter(const Core *core, const Step *step, u32 letter) {
    if (step->letter != NONE) return step->letter == letter;
    Numbers bits = row(((const Transducer *)core->state)->letters, step->arc[LETTERS]);
    u32 word = letter / 32 - bits.at[0];
    return letter / 32 >= bits.at[0] && word < bits.size - 1 && bits.at[1 + word] >> letter % 32 & 1;
}

/* Whether a step may be taken once so many slots of a root have been read. */
static inline bool fits_root(const Core *core, const Step *step, Root root, u32 read) {
    if (step->action == SLOT && (read == root.length || !has_letter(core, step, root.at[read++]))) return false;
    if (step->closes && read < root.length) return false;
    u32 back = step->action - COPY;
    return step->action < COPY || (back < read && has_letter(core, step, root.at[read - 1 - back]));
}

#endif
