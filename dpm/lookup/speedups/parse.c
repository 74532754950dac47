/* From the matches of a word to its results, as `Parser.parses` in parsing.py gives them. */
#include "conditions.h"

/* ---- Finds: each root of a match, with its form and its sound ---- */

static void add_finds(Core *core, const Root *root, Entries *entries, const void *context) {
    const Match *found = context;
    const Reading *reading = found->reading;
    if (!obeys(root, found->region.links)) return;
    for (u32 i = 0; i < found->clauses.size; i++) {
        const Clause *clause = clause_at(&core->tables, found->clauses.at[i]);
        Set cells = stored_set(core, clause->cells);
        if (entries && !listed_in(core, entries, cells)) continue;
        u32 spelling = reading->spelling, shown = reading->shown;
        Text form = shown == spelling ? reading->text : spell(core, clause, shown, root);
        Text sound = !shown ? form : !spelling ? reading->text : spell(core, clause, 0, root);
        *add_find(core) = (Find){*root, shown, entries, form, sound, cells};
    }
}

static void add_guessed(Core *core, const Root *root, Entries *entries, const void *context) {
    if (!look_up(core, root)) add_finds(core, root, entries, context);
}

static int by_form(const Find *one, const Find *other) {
    int order = compare_numbers(one->rank, other->rank);
    if (!order) order = compare_texts(one->form, other->form);
    return order ? order : compare_texts(one->sound, other->sound);
}

static int by_form_and_root(const void *a, const void *b) {
    const Find *one = a, *other = b;
    int order = by_form(one, other);
    return order ? order : memcmp(&one->root, &other->root, sizeof(Root));
}

/* Leaves one find for each form and root, with the forms that were typed first. */
static void merge_finds(Core *core) {
    for (Find *find = core->finds; find < core->finds + core->find_count; find++) {
        size_t i = 0;
        while (i < core->reading_count && !same_text(core->readings[i].text, find->form)) i++;
        if (i == core->reading_count) find->rank += MAX_SPELLINGS;
    }
    if (core->find_count < 2) return;
    qsort(core->finds, core->find_count, sizeof(Find), by_form_and_root);
    size_t kept = 0;
    for (size_t n = 0; n < core->find_count; n++) {
        Find *find = &core->finds[n], *last = kept ? &core->finds[kept - 1] : NULL;
        if (last && !by_form_and_root(last, find)) last->cells = join(core, last->cells, find->cells);
        else core->finds[kept++] = *find;
    }
    core->find_count = kept;
}

/* ---- Rows ---- */

/* As `Parser._hidden`. `heard` holds the texts of a letter, each ended by a NUL. */
static u32 hidden(Core *core, const Box *box, Text sound) {
    u32 count = 0;
    for (u32 i = 0; i < box->length; i++) {
        const char *end = NULL;
        EACH_BIT(letter, box->slots[i])
            for (Text rest = core->heard[letter], next; next_text(&rest, &next);) {
                const char *found = find_text(sound, next);
                if (found && (!end || found + next.size < end)) end = found + next.size;
            }
        if (end) sound = (Text){end, sound.at + sound.size - end};
        else count++;
    }
    return count;
}

static void add_rows(Core *core, const Find *find, const Box *box, Set cells, const Entry *entry) {
    Labels *labels = labels_of(core, cells, entry, find->entries);
    u32 plainness = find->entries ? 0 : box->length + hidden(core, box, find->sound);
    for (u32 n = 0; labels && n < labels->count; n++) {
        Label *label = &labels->at[n];
        const Row *row = core->rows, *end = row + core->row_count;
        /* A word that two spellings read alike is given once. */
        while (row < end && !(row->entry == entry && row->label->whole == label->whole &&
                              same_box(&row->box, box, 0) && same_text(row->sound, find->sound) &&
                              same_text(row->label->formula, label->formula)))
            row++;
        if (row < end) continue;
        u32 shown = find->rank % MAX_SPELLINGS;
        *add_row(core) = (Row){*box, entry, label, shown, plainness, find->form, find->sound, {0}};
    }
}

/* As `canonical` in guessed_roots.py, for sorted roots that agree before `slot`. Adds to the guesses. */
static void box_up(Core *core, const Find *start, const Find *end, u32 slot) {
    if (slot == start->root.length) {
        core->guesses[core->guess_count++] = (Guess){{slot, {0}}, start->cells};
        return;
    }
    size_t bounds[MAX_LETTERS + 1] = {core->guess_count}, groups = 0;
    for (const Find *stop; start < end; start = stop) {
        u32 letter = start->root.letters[slot];
        for (stop = start + 1; stop < end && stop->root.letters[slot] == letter;) stop++;
        box_up(core, start, stop, slot + 1);
        /* Letters go together when the same things may follow them. */
        const Guess *added = core->guesses + bounds[groups];
        size_t count = core->guess_count - bounds[groups], group;
        for (group = 0; group < groups; group++) {
            const Guess *known = core->guesses + bounds[group];
            size_t i = bounds[group + 1] - bounds[group] == count ? 0 : count + 1;
            while (i < count && known[i].cells == added[i].cells &&
                   same_box(&known[i].box, &added[i].box, slot + 1))
                i++;
            if (i == count) break;
        }
        if (group == groups) bounds[++groups] = core->guess_count;
        core->guess_count = bounds[groups];
        for (size_t i = bounds[group]; i < bounds[group + 1]; i++)
            core->guesses[i].box.slots[slot] |= (u64)1 << letter;
    }
}

static void add_known(Core *core) {
    for (const Match *found = core->matches; found < core->matches + core->match_count; found++) {
        u32 blocks = 0;
        for (u32 i = 0; i < found->clauses.size; i++) {
            const Clause *clause = clause_at(&core->tables, found->clauses.at[i]);
            blocks |= blocks_of(core, stored_set(core, clause->cells));
        }
        each_listed(core, found->region.slots, found->length, blocks, add_finds, found);
    }
    merge_finds(core);
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        Box box = box_of(&find->root);
        for (u32 i = 0; i < find->entries->count; i++)
            add_rows(core, find, &box, find->cells, &find->entries->at[i]);
    }
}

static void add_guesses(Core *core) {
    u64 roots = core->find_count = 0;
    for (const Match *found = core->matches; found < core->matches + core->match_count; found++) {
        roots += box_size(found->region.slots, found->length);
        if (!core->guessing || roots > core->most_roots) give_up(core);
        each_root(core, found->region.slots, found->length, add_guessed, found);
    }
    merge_finds(core);
    const Find *end = core->finds + core->find_count;
    for (const Find *start = core->finds, *stop; start < end; start = stop) {
        for (stop = start + 1; stop < end; stop++)
            if (by_form(start, stop) || start->root.length != stop->root.length) break;
        core->guess_count = 0;
        box_up(core, start, stop, 0);
        for (const Guess *guess = core->guesses; guess < core->guesses + core->guess_count; guess++)
            add_rows(core, start, &guess->box, guess->cells, &core->unlisted);
    }
}

/* As `Parser._order`. */
static int by_order(const void *a, const void *b) {
    const Row *one = *(Row *const *)a, *other = *(Row *const *)b;
    int order = compare_numbers(one->entry->order, other->entry->order);
    if (!order) order = compare_numbers(one->rank, other->rank);
    if (!order) order = compare_numbers(one->box.length, other->box.length);
    if (!order) order = compare_numbers(set_first(one->label->whole), set_first(other->label->whole));
    if (!order) order = compare_numbers(set_first(one->label->cells), set_first(other->label->cells));
    for (u32 i = 0; !order && i < one->box.length; i++) {
        u64 mine = one->box.slots[i], theirs = other->box.slots[i];
        order = compare_numbers(mine & -mine, theirs & -theirs);
        if (!order) order = compare_numbers(mine, theirs);
    }
    if (!order) order = compare_texts(one->sound, other->sound);
    if (!order) order = compare_texts(one->form, other->form);
    return order ? order : compare_texts(one->label->formula, other->label->formula);
}

/* Whether the matches from `start` to `stop`, of one reading, are repeated by those after them.
 * The results of those would all be dropped as repeats, and a word often reads alike in two
 * spellings. */
static bool repeated(Core *core, size_t start, size_t stop) {
    const Match *one = core->matches + start, *other = core->matches + stop;
    if (start == stop || core->match_count - stop != stop - start) return false;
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

void parse(Core *core, enum guesses guesses, bool lemmas) {
    const Reading *reading, *end = core->readings + core->reading_count;
    bool sifted = false;
    size_t previous = 0;
    for (reading = core->readings; reading < end; reading++) {
        size_t start = core->match_count;
        if (guesses != ALL) build_sieve(core, reading->spelling);
        if (guesses != ALL && sift(core, reading)) sifted = true;
        else match(core, reading);
        if (repeated(core, previous, start)) core->match_count = start;
        else previous = start;
    }
    add_known(core);
    if (guesses == ALL || (guesses == FALLBACK && !core->row_count)) {
        if (sifted) core->match_count = 0;
        for (reading = core->readings; sifted && reading < end; reading++) match(core, reading);
        add_guesses(core);
    }
    if (core->row_count > 1) qsort(core->sorted, core->row_count, sizeof(Row *), by_order);
    for (Row *row = core->rows; row < core->rows + core->row_count; row++) {
        row->form = composed(core, row->form);
        row->sound = composed(core, row->sound);
    }
    if (lemmas) add_lemmas(core);
}
