/* A word or a root as one walk over the transducer, as in dpm/oracle/cyclic/walk.py. */
#include "walk.h"

#include "transducer.h"

/* A walk of more steps than this is left to Python, which has the limits. */
#define MAX_STEPS 200000
/* The default of the limit root_length, past which a guess is an error. */
#define MAX_GUESSED 100

typedef struct {
    Core *core;
    const Reading *reading;
    bool guessing, sighted; /* `live` is set only if it is sighted */
    const u64 *live[MAX_WORD + 1];
    u32 steps, longest;
    /* The cells that the prefixes allow. Each prefix would give each suffix new sets to make, so the
     * rest of a word starts again from all cells, and the two meet at its end. */
    Set before_root;
    Slot root[MAX_ROOT];
    const u32 *path[MAX_PATH_ARCS];
} Walk;

/* How far a walk has come. `prefix` is NULL once no listed root starts like this one. */
typedef struct { u32 offset, length, depth; const Prefix *prefix; } Place;

static Text written(Walk *walk, u32 depth, u32 spelling) {
    Core *core = walk->core;
    const Transducer *machine = core->state;
    size_t start = core->text_size;
    for (u32 n = 0; n < depth; n++) {
        Numbers text = row(machine->texts, walk->path[n][TEXTS + spelling]);
        for (u32 i = 0; i < text.size; i++) add_character(core, text.at[i]);
    }
    return text_since(core, start);
}

static inline bool is_live(const Walk *walk, u32 state, u32 offset) {
    return !walk->sighted || walk->live[offset][state / 64] >> state % 64 & 1;
}

/* ---- From a word to roots ---- */

static void arrive(Walk *walk, Place at, Set cells) {
    Core *core = walk->core;
    Entries *entries = at.prefix ? entries_at(core, at.prefix) : NULL;
    if (walk->guessing ? entries || !at.length : !entries) return;
    if (!(cells = meet(core, walk->before_root, cells)) || (entries && !overlap(core, cells, entries->cells))) return;
    if (walk->guessing && core->find_count >= core->most_roots) give_up(core);
    const Reading *reading = walk->reading;
    u32 spelling = reading->spelling, shown = reading->shown;
    Root root = entries ? entries->root : lasting(core, (Root){walk->root, at.length});
    Text form = shown == spelling ? reading->text : written(walk, at.depth, shown);
    Text sound = !shown ? form : !spelling ? reading->text : written(walk, at.depth, 0);
    *add_find(core) = (Find){root, entries, form, sound, cells, shown};
}

static void analyse(Walk *walk, u32 state, Place at, Set cells);

static inline void add_slot(Walk *walk, const Step *step, u32 letter, Place at, Set cells) {
    if (at.prefix) at.prefix = extended(walk->core, at.prefix, letter);
    if (!walk->guessing && (!at.prefix || (step->closes && at.prefix->root == NONE))) return;
    if (at.prefix) {
        prefetch(children(walk->core, at.prefix));
        if (at.prefix->root != NONE) expect_root(walk->core, at.prefix->root);
    }
    if (!(cells = after_step(walk->core, step, cells))) return;
    if (!at.length) {
        walk->before_root = cells;
        cells = walk->core->unlisted.cells;
    }
    if (at.length == (walk->guessing ? MAX_GUESSED : MAX_ROOT)) give_up(walk->core);
    walk->root[at.length++] = (Slot)letter;
    analyse(walk, step->target, at, cells);
}

static inline void take(Walk *walk, const Step *step, Place at, Set cells) {
    Core *core = walk->core;
    at.offset += step->size;
    if (!is_live(walk, step->target, at.offset)) return;
    walk->path[at.depth++] = step->arc;
    if (step->action != SLOT) {
        if (step->closes && !walk->guessing && at.prefix->root == NONE) return;
        if (step->action >= COPY && !fits_root(core, step, (Root){walk->root, at.length}, at.length)) return;
        if ((cells = after_step(core, step, cells))) analyse(walk, step->target, at, cells);
    } else if (at.length == walk->longest) {
        return;
    } else if (step->letter != NONE) {
        add_slot(walk, step, step->letter, at, cells);
    } else {
        u32 count = walk->guessing ? core->letters : at.prefix->count;
        for (u32 n = 0; n < count; n++) {
            u32 letter = walk->guessing ? n : children(core, at.prefix)[n].letter;
            if (has_letter(core, step, letter)) add_slot(walk, step, letter, at, cells);
        }
    }
}

static bool goes_on(const Walk *walk, const Step *step, u32 offset) {
    const Reading *reading = walk->reading;
    const Transducer *machine = walk->core->state;
    Numbers text = row(machine->texts, step->arc[TEXTS + reading->spelling]);
    return text.size <= reading->size - offset &&
           !memcmp(text.at, reading->word + offset, text.size * sizeof(u32));
}

static void analyse(Walk *walk, u32 state, Place at, Set cells) {
    const Reading *reading = walk->reading;
    if (++walk->steps > MAX_STEPS || at.depth == MAX_PATH_ARCS) give_up(walk->core);
    const Steps *all = steps_of(walk->core, reading->spelling, state);
    const Step *steps = all->steps;
    if (at.offset < reading->size) {
        u32 code = reading->word[at.offset], group = code % GROUPS;
        for (u32 n = all->bounds[group]; n < all->bounds[group + 1]; n++)
            if (steps[n].first == code && (steps[n].size == 1 || goes_on(walk, &steps[n], at.offset)))
                take(walk, &steps[n], at, cells);
    } else {
        for (u32 n = all->bounds[ENDINGS]; n < all->bounds[ENDINGS + 1]; n++) {
            Set held = after_step(walk->core, &steps[n], cells);
            if (held) arrive(walk, at, held);
        }
    }
    for (u32 n = all->bounds[UNGROUPED]; n < all->bounds[UNGROUPED + 1]; n++)
        take(walk, &steps[n], at, cells);
}

static void analyse_all(Core *core, bool guessing) {
    Walk walk;
    need_arcs(core);
    walk.core = core;
    walk.guessing = guessing;
    walk.steps = 0;
    for (walk.reading = core->readings; walk.reading < core->readings + core->reading_count; walk.reading++) {
        walk.longest = longest_root(walk.reading);
        walk.sighted = look_ahead(core, walk.reading, walk.live);
        analyse(&walk, 0, (Place){0, 0, 0, empty_prefix(core)}, core->unlisted.cells);
    }
}

static void known(Core *core, enum guesses guesses) {
    (void)guesses;
    if (has_index(core))
        for (size_t n = 0; n < core->reading_count; n++) find_by_stems(core, &core->readings[n]);
    else if (core->lexicon.count) analyse_all(core, false);
}

static void guessed(Core *core) { analyse_all(core, true); }

/* ---- From a root to words ---- */

typedef struct { Walk walk; Root root; u32 shown; bool sounds; } Making;

static void make(Making *making, u32 state, u32 read, u32 depth, Set cells);

static inline void make_by(Making *making, const Step *step, u32 read, u32 depth, Set cells) {
    Walk *walk = &making->walk;
    if (!fits_root(walk->core, step, making->root, read)) return;
    read += step->action == SLOT;
    walk->path[depth] = step->arc;
    if ((cells = after_step(walk->core, step, cells))) make(making, step->target, read, depth + 1, cells);
}

static void make(Making *making, u32 state, u32 read, u32 depth, Set cells) {
    Walk *walk = &making->walk;
    Core *core = walk->core;
    if (++walk->steps > MAX_STEPS || depth == MAX_PATH_ARCS) give_up(core);
    const Steps *all = steps_of(core, core->spellings, state);
    u32 group = read < making->root.length ? making->root.at[read] % GROUPS : ENDINGS;
    for (u32 n = all->bounds[group]; n < all->bounds[group + 1]; n++) {
        Set held;
        if (group != ENDINGS) {
            make_by(making, &all->steps[n], read, depth, cells);
        } else if ((held = after_step(core, &all->steps[n], cells))) {
            Text form = written(walk, depth, making->shown);
            Text sound = making->shown && making->sounds ? written(walk, depth, 0) : form;
            u32 rank = (u32)core->find_count;
            *add_find(core) = (Find){making->root, NULL, form, sound, held, rank};
        }
    }
    for (u32 n = all->bounds[UNGROUPED]; n < all->bounds[UNGROUPED + 1]; n++)
        make_by(making, &all->steps[n], read, depth, cells);
}

/* Forms that tie in a cell keep the order of their proofs, which only the interpreter knows. */
static void refuse_ties(Core *core, const Find *first) {
    Set seen = 0;
    for (const Find *find = first; find < core->finds + core->find_count; seen = join(core, seen, find++->cells))
        for (const Find *old = overlap(core, seen, find->cells) ? first : find; old < find; old++)
            if (!(same_text(old->form, find->form) && same_text(old->sound, find->sound)) &&
                overlap(core, old->cells, find->cells))
                give_up(core);
}

static void forms(Core *core, Root root, Set cells, Entries *entries, u32 shown, bool sounds) {
    Making making;
    size_t first = core->find_count;
    making.walk.core = core;
    making.walk.steps = 0;
    making.root = root;
    making.shown = shown;
    making.sounds = sounds;
    if (entries) cells = meet(core, cells, entries->cells);
    if (entries && has_index(core)) {
        make_by_stems(core, entries, cells, shown, sounds);
    } else if (cells) {
        need_arcs(core);
        make(&making, 0, 0, 0, cells);
    }
    if (core->find_count > first + 1 && !core->unordered) refuse_ties(core, core->finds + first);
}

/* ---- From a root and its form to cells ---- */

typedef struct { Walk walk; Reading reading; const Find *find; } Tracing;

static Set trace(Tracing *tracing, u32 state, Place at, Set cells);

static Set trace_by(Tracing *tracing, const Step *step, Place at, Set cells) {
    Walk *walk = &tracing->walk;
    if (step->size && !goes_on(walk, step, at.offset)) return 0;
    if (!fits_root(walk->core, step, tracing->find->root, at.length)) return 0;
    at.length += step->action == SLOT;
    at.offset += step->size;
    if (!is_live(walk, step->target, at.offset)) return 0;
    walk->path[at.depth++] = step->arc;
    return (cells = after_step(walk->core, step, cells)) ? trace(tracing, step->target, at, cells) : 0;
}

static bool sounds_alike(Tracing *tracing, u32 depth) {
    Core *core = tracing->walk.core;
    size_t mark = core->text_size;
    bool alike = !tracing->reading.spelling || same_text(written(&tracing->walk, depth, 0), tracing->find->sound);
    core->text_size = mark;
    return alike;
}

static Set trace(Tracing *tracing, u32 state, Place at, Set cells) {
    Core *core = tracing->walk.core;
    const Reading *reading = &tracing->reading;
    if (++tracing->walk.steps > MAX_STEPS || at.depth == MAX_PATH_ARCS) give_up(core);
    const Steps *all = steps_of(core, reading->spelling, state);
    u32 group = at.offset < reading->size ? reading->word[at.offset] % GROUPS : ENDINGS;
    Set found = 0;
    for (u32 n = all->bounds[group]; n < all->bounds[group + 1]; n++)
        if (group != ENDINGS) found = join(core, found, trace_by(tracing, &all->steps[n], at, cells));
        else if (at.length == tracing->find->root.length && sounds_alike(tracing, at.depth))
            found = join(core, found, after_step(core, &all->steps[n], cells));
    for (u32 n = all->bounds[UNGROUPED]; n < all->bounds[UNGROUPED + 1]; n++)
        found = join(core, found, trace_by(tracing, &all->steps[n], at, cells));
    return found;
}

static Set cells_with(Core *core, const Find *find, Set cells, u32 shown) {
    Tracing tracing;
    need_arcs(core);
    tracing.reading = (Reading){shown, shown, find->form, core->words, decode(core, find->form, core->words)};
    tracing.find = find;
    tracing.walk.core = core;
    tracing.walk.reading = &tracing.reading;
    tracing.walk.steps = 0;
    tracing.walk.sighted = look_ahead(core, &tracing.reading, tracing.walk.live);
    return trace(&tracing, 0, (Place){0, 0, 0, NULL}, cells);
}

const Source cyclic_walk = {"walk", open_transducer, forget_cells, known, guessed, forms, cells_with,
                            make_index, take_index};
