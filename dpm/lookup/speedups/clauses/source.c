/* From the clauses that match a word or fit a root to finds. */
#include "conditions.h"

static void open_tables(Core *core, PyObject *sections) {
    Solved *solved = kept(core, sizeof *solved);
    const Tables *tables = &solved->tables;
    core->state = solved;
    read_tables(core, &solved->tables, sections);
    solved->last_with = kept(core, tables->cells.count * sizeof(u32));
    solved->before = kept(core, tables->clause_count * sizeof(u32));
    for (u32 n = 0; n < tables->clause_count; n++) {
        u32 *last = &solved->last_with[clause_at(tables, n)->cells];
        solved->before[n] = *last;
        *last = n + 1;
    }
    solved->blocks = kept(core, core->lexicon.count * sizeof(u32));
    solved->cases = kept(core, row_count(tables->pieces) * sizeof *solved->cases);
    solved->spelled = kept(core, row_count(tables->pieces) * sizeof *solved->spelled);
    solved->matches = kept(core, MAX_MATCHES * sizeof(Match));
}

static void forget_cells(Core *core) { forget_stored(&tables_of(core)->cells); }

/* The root must last if it is listed. */
static void add_finds(Core *core, const Match *found, Root root, Entries *entries) {
    const Reading *reading = found->reading;
    if (!obeys(root, found->region.links)) return;
    if (!entries) root = lasting(core, root);
    for (u32 i = 0; i < found->clauses.size; i++) {
        const Clause *clause = clause_at(tables_of(core), found->clauses.at[i]);
        Set cells = cells_at(core, clause->cells);
        if (entries && !overlap(core, entries->cells, cells)) continue;
        u32 spelling = reading->spelling, shown = reading->shown;
        Text form = shown == spelling ? reading->text : spell(core, clause, shown, root);
        Text sound = !shown ? form : !spelling ? reading->text : spell(core, clause, 0, root);
        *add_find(core) = (Find){root, entries, form, sound, cells, shown};
    }
}

/* ---- Listed roots ---- */

/* The cells fall into 32 blocks. Sets that share none of them share no cell. */
static u32 blocks_of(const Core *core, Set cells) {
    u32 size = high_bound(core->unlisted.cells) / 32 + 1;
    return (u32)(((u64)2 << high_bound(cells) / size) - ((u64)1 << low_bound(cells) / size));
}

/* Passes over the roots with no entry in `blocks`, which spares reaching for their entries. */
static void add_listed(Core *core, const Match *found, u32 blocks, const Prefix *prefix, u32 slot) {
    if (slot < found->length) {
        EACH_BIT(letter, prefix->letters & found->region.slots[slot])
            add_listed(core, found, blocks, extended(core, prefix, (u32)letter), slot + 1);
        return;
    }
    if (prefix->root == NONE) return;
    u32 *own = &solved_of(core)->blocks[prefix->root];
    if (*own && !(*own & blocks)) return;
    Entries *entries = entries_at(core, prefix);
    if (!*own)
        for (u32 i = 0; i < entries->count; i++) *own |= blocks_of(core, entries->at[i].cells);
    add_finds(core, found, entries->root, entries);
}

/* Whether the matches from `start` to `stop`, of one reading, are repeated by those after them.
 * The results of those would all be dropped as repeats, and a word often reads alike in two
 * spellings. */
static bool repeated(Core *core, size_t start, size_t stop) {
    const Solved *solved = solved_of(core);
    const Match *one = solved->matches + start, *other = solved->matches + stop;
    if (start == stop || solved->match_count - stop != stop - start) return false;
    const Reading *first = one->reading, *second = other->reading;
    /* No other reading may add to the forms of the second. */
    bool echoed = true;
    for (size_t i = 0; i < core->reading_count; i++)
        echoed &= core->readings[i].shown == core->readings[i].spelling;
    if (first->word != second->word || !(echoed || first->shown == second->shown)) return false;
    for (; start < stop; start++, one++, other++)
        if (one->clauses.at != other->clauses.at || one->clauses.size != other->clauses.size ||
            memcmp(one->region.slots, other->region.slots, sizeof one->region.slots) ||
            memcmp(one->region.links, other->region.links, sizeof one->region.links))
            return false;
    return true;
}

static bool adds_nothing(const Match *found, const Match *other) {
    if (found->clauses.at != other->clauses.at || found->clauses.size != other->clauses.size ||
        found->reading->shown != other->reading->shown)
        return false;
    u64 beyond = 0;
    for (u32 i = 0; i < found->length; i++) beyond |= found->region.slots[i] & ~other->region.slots[i];
    for (u32 i = 0; i < LINK_WORDS; i++) beyond |= other->region.links[i] & ~found->region.links[i];
    return !beyond;
}

/* Drops the matches from `start` on that would only give earlier finds again, as those of a
 * spelling's looser reading mostly do. */
static void drop_covered(Solved *solved, size_t start) {
    Match *first = solved->matches + start, *kept = first;
    for (const Match *found = first; found < solved->matches + solved->match_count; found++) {
        const Match *other = solved->matches;
        while (other < first && !adds_nothing(found, other)) other++;
        if (other == first) *kept++ = *found;
    }
    solved->match_count = kept - solved->matches;
}

static void find_matches(Core *core, bool listed) {
    Solved *solved = solved_of(core);
    const Reading *end = core->readings + core->reading_count;
    solved->marked = false;
    for (const Reading *reading = core->readings; core->combining && reading < end; reading++)
        for (u32 i = 0; (reading == core->readings || reading->word != reading[-1].word) && i < reading->size; i++)
            solved->marked |= mark_class(core, reading->word[i]) != 0;
    size_t previous = solved->match_count = 0;
    solved->sifted = false;
    for (const Reading *reading = core->readings; reading < end; reading++) {
        size_t start = solved->match_count;
        if (listed) build_sieve(core, reading->spelling);
        if (listed && sift(core, reading)) solved->sifted = true;
        else match(core, reading);
        if (repeated(core, previous, start)) solved->match_count = start;
        size_t whole = solved->match_count;
        if (solved->sifted && start) drop_covered(solved, start);
        /* Only all of a reading's matches can stand for those of the next. */
        if (solved->match_count > start) previous = solved->match_count == whole ? start : solved->match_count;
    }
}

static void known(Core *core, enum guesses guesses) {
    const Solved *solved = solved_of(core);
    find_matches(core, guesses != ALL);
    for (const Match *found = solved->matches; found < solved->matches + solved->match_count; found++) {
        u32 blocks = 0;
        for (u32 i = 0; i < found->clauses.size; i++) {
            const Clause *clause = clause_at(&solved->tables, found->clauses.at[i]);
            blocks |= blocks_of(core, cells_at(core, clause->cells));
        }
        add_listed(core, found, blocks, empty_prefix(core), 0);
    }
}

/* ---- Guesses ---- */

static void add_unlisted(Core *core, const Match *found, Slot *letters, u32 slot) {
    Root root = {letters, found->length};
    if (slot == root.length) {
        if (!look_up(core, root)) add_finds(core, found, root, NULL);
        return;
    }
    EACH_BIT(letter, found->region.slots[slot]) {
        letters[slot] = (Slot)letter;
        add_unlisted(core, found, letters, slot + 1);
    }
}

static void guessed(Core *core) {
    const Solved *solved = solved_of(core);
    if (solved->sifted) find_matches(core, false);
    u64 roots = 0;
    for (const Match *found = solved->matches; found < solved->matches + solved->match_count; found++) {
        u64 size = 1;
        for (u32 i = 0; i < found->length && size >> 32 == 0; i++) size *= count_bits(found->region.slots[i]);
        if ((roots += size) > core->most_roots) give_up(core);
        Slot letters[MAX_SLOTS];
        add_unlisted(core, found, letters, 0);
    }
}

/* ---- Forms ---- */

static void forms(Core *core, Root root, Set cells, Entries *entries, u32 shown, bool sounds) {
    Find *find = core->finds + core->find_count;
    select_clauses(core, root, cells, entries);
    for (; find < core->finds + core->find_count; find++) {
        const Clause *clause = clause_at(tables_of(core), find->rank);
        find->form = spell(core, clause, shown, root);
        find->sound = shown && sounds ? spell(core, clause, 0, root) : find->form;
    }
}

const Source solved_clauses = {"clauses", open_tables, forget_cells, known, guessed, forms, NULL, NULL, NULL};
