/* From the finds of a word to its results, as `Parser.parses` in parsing.py gives them. */
#include "core.h"

static inline int by_form(const Find *one, const Find *other) {
    int order = compare_numbers(one->rank, other->rank);
    if (!order) order = compare_texts(one->form, other->form);
    return order ? order : compare_texts(one->sound, other->sound);
}

static inline int by_form_and_root(const Find *one, const Find *other) {
    int order = by_form(one, other);
    return order ? order : compare_roots(one->root, other->root);
}

/* Leaves one find for each form and root, with the forms that were typed first. */
static void merge_finds(Core *core) {
    size_t count = core->find_count, mark = core->scratch_size;
    for (Find *find = core->finds; find < core->finds + count; find++) {
        size_t i = 0;
        while (i < core->reading_count && !same_text(core->readings[i].text, find->form)) i++;
        if (i == core->reading_count) find->rank += MAX_SPELLINGS;
    }
    if (count < 2) return;
    const Find *copies = memcpy(scratch(core, count * sizeof(Find)), core->finds, count * sizeof(Find));
    const Find **sorted = scratch(core, count * sizeof *sorted);
    for (size_t n = 0; n < count; n++) sorted[n] = &copies[n];
    for (size_t gap = first_gap(count); gap; gap /= 3)
        for (size_t n = gap, at; n < count; n++) {
            const Find *find = sorted[n];
            for (at = n; at >= gap && by_form_and_root(find, sorted[at - gap]) < 0; at -= gap)
                sorted[at] = sorted[at - gap];
            sorted[at] = find;
        }
    Find *last = core->finds;
    *last = *sorted[0];
    for (size_t n = 1; n < count; n++)
        if (by_form_and_root(last, sorted[n])) *++last = *sorted[n];
        else last->cells = join(core, last->cells, sorted[n]->cells);
    core->find_count = last + 1 - core->finds;
    core->scratch_size = mark;
}

/* ---- Rows ---- */

/* As `Parser._hidden`. `heard` holds the texts of a letter, each ended by a NUL. */
static u32 hidden(Core *core, Box box, Text sound) {
    u32 count = 0;
    for (u32 i = 0; i < box.length; i++) {
        const char *end = NULL;
        /* Mostly a letter's first text is the next byte, and none can end sooner. */
        Text own = is_open(box.at[i]) ? NO_TEXT : core->heard[box.at[i]];
        if (own.size > 1 && !own.at[1] && sound.size && sound.at[0] == own.at[0]) {
            sound = (Text){sound.at + 1, sound.size - 1};
            continue;
        }
        EACH_LETTER(letter, box.at[i])
            for (Text rest = core->heard[letter], next; next_text(&rest, &next);) {
                const char *found = find_text(end ? (Text){sound.at, end - sound.at} : sound, next);
                if (found && (!end || found + next.size < end)) end = found + next.size;
            }
        if (end) sound = (Text){end, sound.at + sound.size - end};
        else count++;
    }
    return count;
}

/* As `Parser._is_late`. */
bool is_late(Core *core, const Label *label) {
    return meet(core, label->cells, set_of(core, core->read_last)) == label->cells;
}

static void add_rows(Core *core, const Find *find, Box box, Set cells, const Entry *entry) {
    Labels *labels = labels_of(core, cells, entry, find->entries);
    u32 plainness = find->entries ? 0 : box.length + hidden(core, box, find->sound);
    for (u32 n = 0; labels && n < labels->count; n++) {
        Label *label = &labels->at[n];
        const Row *row = core->rows + core->first_row, *end = core->rows + core->form_row;
        /* A word that two spellings read alike is given once. */
        while (row < end && !(row->entry == entry && row->label->whole == label->whole &&
                              same_box(row->box, box) && same_text(row->sound, find->sound) &&
                              same_text(row->label->formula, label->formula)))
            row++;
        if (row < end) continue;
        u32 shown = find->rank % MAX_SPELLINGS;
        *add_row(core) = (Row){box, entry, find->entries, label, shown, plainness, find->form, find->sound,
                               NO_TEXT, is_late(core, label)};
    }
}

static void keep_finds_within(Core *core, Set cells) {
    if (cells == core->unlisted.cells) return;
    size_t kept = 0;
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        core->finds[kept] = *find;
        kept += (core->finds[kept].cells = meet(core, find->cells, cells)) != 0;
    }
    core->find_count = kept;
}

/* The listed roots among the finds, and the irregular forms, within the words of `cells`. */
static void add_known(Core *core, Set cells) {
    cells = meet(core, cells, set_of(core, core->scheme.in_words));
    keep_finds_within(core, cells);
    merge_finds(core);
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        core->form_row = core->row_count;
        for (u32 i = 0; i < find->entries->count; i++)
            add_rows(core, find, find->root, find->cells, &find->entries->at[i]);
    }
    add_irregular_words(core, cells);
}

static void add_guess(Core *core, const Find *first, Box box, Set cells) {
    add_rows(core, first, box, cells, &core->unlisted);
}

/* The finds of the unlisted roots, from the readings in the spellings where those are sought. */
static void guess(Core *core) {
    size_t count = core->reading_count, size = count * sizeof(Reading);
    Reading *all = memcpy(scratch(core, size), core->readings, size);
    core->reading_count = 0;
    for (size_t n = 0; n < count; n++)
        if (core->guessed >> all[n].spelling & 1) core->readings[core->reading_count++] = all[n];
    if (core->reading_count && !core->guessing) give_up(core);
    /* A source guesses from what it found for the same readings. */
    if (core->reading_count && core->reading_count < count) core->source->known(core, ALL);
    core->find_count = 0;
    if (core->reading_count) core->source->guessed(core);
    memcpy(core->readings, all, size);
    core->reading_count = count;
}

static void add_guesses(Core *core, Set cells) {
    guess(core);
    keep_finds_within(core, meet(core, cells, set_of(core, core->scheme.guessable)));
    keep_likely_finds(core);
    merge_finds(core);
    const Find *end = core->finds + core->find_count;
    for (const Find *start = core->finds, *stop; start < end; start = stop) {
        if (start == core->finds || by_form(start - 1, start)) core->form_row = core->row_count;
        for (stop = start + 1; stop < end; stop++)
            if (by_form(start, stop) || start->root.length != stop->root.length) break;
        box_up(core, start, stop, add_guess);
    }
}

static Text gloss_of(const Row *row) { return row->entry->gloss.at ? row->entry->gloss : LITERAL(""); }

/* As `Parser._order`. */
static int by_order(const Core *core, const Row *one, const Row *other) {
    int order = compare_numbers(!one->entries, !other->entries);
    if (!order) order = compare_numbers(one->late, other->late);
    if (!order) order = compare_numbers(one->entry->order, other->entry->order);
    if (!order) order = compare_numbers(one->rank, other->rank);
    if (!order) order = compare_numbers(one->box.length, other->box.length);
    if (!order) order = compare_numbers(one->label->order, other->label->order);
    if (!order) order = compare_numbers(one->label->first, other->label->first);
    for (u32 i = 0; !order && i < one->box.length; i++)
        order = compare_slots(core, one->box.at[i], other->box.at[i]);
    if (!order) order = compare_texts(one->sound, other->sound);
    if (!order) order = compare_texts(one->form, other->form);
    if (!order) order = compare_texts(gloss_of(one), gloss_of(other));
    return order ? order : compare_texts(one->label->formula, other->label->formula);
}

static void sort_rows(Core *core, size_t first) {
    Row **rows = core->sorted + first;
    size_t count = core->row_count - first;
    for (size_t gap = first_gap(count); gap; gap /= 3)
        for (size_t n = gap, at; n < count; n++) {
            Row *row = rows[n];
            for (at = n; at >= gap && by_order(core, row, rows[at - gap]) < 0; at -= gap)
                rows[at] = rows[at - gap];
            rows[at] = row;
        }
}

/* ---- Words with clitics, as in `Parser.parse` ---- */

static bool same_readings(const Split *one, const Split *other) {
    for (u32 i = 0; i < one->count && one->count == other->count; i++)
        if (one->readings[i].word != other->readings[i].word ||
            one->readings[i].spelling != other->readings[i].spelling)
            return false;
    return one->count == other->count;
}

/* The finds of some readings, which all the splits that have those readings share. */
typedef struct { const Find *at; size_t count; } Found;

static void add_split(Core *core, const Split *split, Found *found, bool guessing) {
    size_t first = core->first_row = core->row_count;
    memcpy(core->readings, split->readings, split->count * sizeof(Reading));
    core->reading_count = split->count;
    if (split->cluster) add_orders(core);
    core->find_count = found->count;
    if (found->at) {
        memcpy(core->finds, found->at, found->count * sizeof(Find));
    } else {
        core->source->known(core, guessing ? ALL : NO_GUESSES);
        size_t size = core->find_count * sizeof(Find);
        *found = (Found){memcpy(scratch(core, size), core->finds, size), core->find_count};
    }
    add_known(core, split->cells);
    if (guessing) add_guesses(core, split->cells);
    sort_rows(core, first);
    for (Row *row = core->rows + first; split->cluster && row < core->rows + core->row_count; row++)
        cliticize(core, row, split->cluster);
}

static u32 clitics_of(const Row *row) {
    return row->label->clitics ? (u32)PyTuple_GET_SIZE(row->label->clitics) : 0;
}

/* As `LookupProfile.rarity`. */
u32 rarity_of(Core *core, const Row *row) {
    Set cells = row->label->cells;
    u32 rarity = 0;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(core->rare); i++)
        rarity += meet(core, cells, set_of(core, PyTuple_GET_ITEM(core->rare, i))) == cells;
    return rarity;
}

typedef struct { u32 plainness, rarity; u64 rank; } Place;

static bool goes_before(Place one, Place other) {
    if (one.plainness != other.plainness) return one.plainness < other.plainness;
    return one.rarity != other.rarity ? one.rarity < other.rarity : one.rank < other.rank;
}

/* As `Parser._likeliest`. */
static void sort_splits(Core *core) {
    u32 commonest = NONE;
    for (const Row *row = core->rows; commonest && row < core->rows + core->row_count; row++) {
        u32 rarity = row->entries && !row->label->clitics ? rarity_of(core, row) : NONE;
        if (rarity < commonest) commonest = rarity;
    }
    Place *places = scratch(core, core->row_count * sizeof *places);
    for (size_t n = 0, at; n < core->row_count; n++) {
        Row *row = core->sorted[n];
        Place place = {row->rank, 0, clitics_of(row)};
        if (row->entries && !row->label->clitics) place = (Place){0, commonest, row->entry->order + 1};
        else if (row->entries)
            place = (Place){0, rarity_of(core, row), (row->entry->order + 1) << row->label->doublings};
        if (row->entries && row->late) place.rarity = NONE;
        for (at = n; at && goes_before(place, places[at - 1]); at--) {
            places[at] = places[at - 1];
            core->sorted[at] = core->sorted[at - 1];
        }
        places[at] = place;
        core->sorted[at] = row;
    }
}

static void add_splits(Core *core, const Split *splits, u32 count, bool guessing) {
    Found *found = memset(scratch(core, count * sizeof *found), 0, count * sizeof *found);
    for (u32 n = 0; n < count; n++) {
        /* Clitics that are written alike leave the same host. Each guess follows its own `known`. */
        u32 first = guessing ? n : 0;
        while (!same_readings(splits + first, splits + n)) first++;
        core->wanted = splits[n].cells;
        for (u32 i = n + 1; first == n && !guessing && i < count; i++)
            if (same_readings(splits + n, splits + i)) core->wanted = join(core, core->wanted, splits[i].cells);
        add_split(core, splits + n, found + first, guessing);
    }
    if (core->row_count > 1 && clitics_of(core->rows + core->row_count - 1)) sort_splits(core);
}

static void add_word(Core *core, enum guesses guesses) {
    core->source->known(core, guesses);
    add_known(core, core->unlisted.cells);
    if (guesses == ALL || (guesses == FALLBACK && !core->row_count)) add_guesses(core, core->unlisted.cells);
    sort_rows(core, 0);
}

/* As `Parser._once`. */
static void drop_repeated_entries(Core *core) {
    size_t kept = 0;
    for (size_t n = 0; n < core->row_count; n++) {
        Row *row = core->sorted[n];
        bool seen = false;
        for (size_t i = 0; row->entries && !seen && i < kept; i++)
            seen = core->sorted[i]->entries == row->entries && repeats(core->sorted[i], row);
        if (!seen) core->sorted[kept++] = row;
    }
    core->row_count = kept;
}

static inline bool is_text(Text one, Text other) { return one.at == other.at && one.size == other.size; }

void parse(Core *core, u32 shown, enum guesses guesses, bool lemmas) {
    u32 count = 0;
    core->first_row = 0;
    core->shown = shown;
    core->wanted = core->unlisted.cells;
    add_orders(core);
    const Split *splits = core->clitics ? split_word(core, shown, &count) : NULL;
    if (!splits) add_word(core, guesses);
    else add_splits(core, splits, count, guesses == ALL);
    if (splits && guesses == FALLBACK && !core->row_count) add_splits(core, splits, count, true);
    /* Most rows have the very texts of the row before. */
    Text form = NO_TEXT, sound = NO_TEXT;
    for (Row *row = core->rows; row < core->rows + core->row_count; row++) {
        bool again = row > core->rows && is_text(row->form, form) && is_text(row->sound, sound);
        if (again && core->ordered) again = row->shown == row[-1].shown;
        form = row->form;
        sound = row->sound;
        row->form = again ? row[-1].form : composed_in(core, form, row->shown, row->entry);
        if (again || (is_text(sound, form) && !core->ordered)) row->sound = again ? row[-1].sound : row->form;
        else row->sound = composed_in(core, sound, 0, row->entry);
    }
    if (lemmas) add_lemmas(core);
    drop_repeated_entries(core);
}
