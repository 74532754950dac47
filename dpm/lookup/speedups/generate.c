/* The forms of one root, as `forms_of` in generation.py gives them, and lemmas. */
#include "core.h"

/* As `_MOST_LEMMAS` in resources.py. */
#define MOST_LEMMAS 64

typedef struct { Set cited; u32 shown, count; Text found[MOST_LEMMAS]; } Citing;

static void cite(Core *core, Root root, Entries *entries, void *context) {
    Citing *citing = context;
    core->find_count = 0;
    core->source->forms(core, root, citing->cited, entries, citing->shown, false);
    if (!core->find_count) return;
    const Find *first = core->finds;
    for (const Find *find = first; find < core->finds + core->find_count; find++)
        if (first_cell(core, find->cells) < first_cell(core, first->cells)) first = find;
    Text form = first->form;
    for (u32 i = 0; i < citing->count; i++)
        if (same_text(citing->found[i], form)) return;
    citing->found[citing->count++] = form;
}

static Text lemma_anew(Core *core, const Row *row, Set cited) {
    if (box_size(core, row->box) > MOST_LEMMAS) return NO_TEXT;
    Citing citing;
    citing.cited = cited;
    citing.shown = row->shown;
    citing.count = 0;
    each_root(core, row->box, cite, &citing);
    size_t start = core->text_size;
    for (u32 i = 0; i < citing.count; i++) {
        if (i) add_text(core, LITERAL("/"));
        add_text(core, citing.found[i]);
    }
    Text lemma = text_since(core, start);
    return lemma.size ? composed_in(core, lemma, row->shown, &core->unlisted) : NO_TEXT;
}

/* An entry lists the lemmas that it has had. */
struct Lemma { struct Lemma *next; Set cited; u32 shown, size; char text[]; };

static Text lemma_of(Core *core, const Row *row, Set cited) {
    if (!cited) return NO_TEXT;
    if (!row->entries) return lemma_anew(core, row, cited);
    Entry *entry = row->entries->at + (row->entry - row->entries->at);
    struct Lemma *lemma = entry->lemmas;
    while (lemma && (lemma->cited != cited || lemma->shown != row->shown)) lemma = lemma->next;
    if (!lemma) {
        Text text = lemma_anew(core, row, cited);
        lemma = remembered(core, sizeof *lemma + text.size);
        lemma->next = entry->lemmas;
        lemma->cited = cited;
        lemma->shown = row->shown;
        lemma->size = (u32)text.size;
        copy_text(lemma->text, text);
        entry->lemmas = lemma;
    }
    return lemma->size ? (Text){lemma->text, lemma->size} : NO_TEXT;
}

static Text lemma_among_irregular(Core *core, const Row *row) {
    const Entry *source = citing(core, row);
    if (!source) return NO_TEXT;
    if (source->texts) return composed_in(core, packed_text(core, source->texts + 2 * row->shown), row->shown, source);
    return lemma_of(core, row, meet(core, row->label->citation, source->cells));
}

/* Uses up the finds. */
void add_lemmas(Core *core) {
    for (size_t n = 0; n < core->row_count; n++) {
        Row *row = core->sorted[n], *last = n ? core->sorted[n - 1] : NULL;
        bool same = last && last->label->cited == row->label->cited && last->shown == row->shown &&
                    same_box(last->box, row->box);
        if (!row->entries || !row->entries->irregular)
            row->lemma = same ? last->lemma : lemma_of(core, row, row->label->cited);
        else if (same && last->entry == row->entry && last->label->citation == row->label->citation)
            row->lemma = last->lemma;
        else row->lemma = lemma_among_irregular(core, row);
    }
}

/* Chains each find to the next with its form and sound, or to 0, and marks those that follow. */
static void chain_forms(Core *core, uint16_t *next, bool *follows) {
    size_t size = 2;
    while (size < 2 * core->find_count) size *= 2;
    /* One more than the number of the last find of each form. */
    uint16_t *lasts = memset(scratch(core, size * sizeof *lasts), 0, size * sizeof *lasts);
    for (size_t n = 0; n < core->find_count; n++) {
        const Find *find = &core->finds[n];
        u64 hash = 0;
        for (size_t i = 0; i < find->form.size; i++)
            hash = hash << 7 ^ hash >> 57 ^ (uint8_t)find->form.at[i];
        size_t at = hash * 0x9E3779B97F4A7C15u >> 40 & (size - 1);
        for (; lasts[at]; at = (at + 1) & (size - 1)) {
            const Find *last = &core->finds[lasts[at] - 1];
            if (same_text(last->form, find->form) && same_text(last->sound, find->sound)) break;
        }
        if ((follows[n] = lasts[at])) next[lasts[at] - 1] = n;
        next[n] = 0;
        lasts[at] = n + 1;
    }
}

/* The chain of finds from `first` holds the proofs of one form within `run`, a part of `cells`. */
static void add_form(Core *core, u32 first, const uint16_t *next, Entries *entries, Set cells, Set run,
                     u32 shown) {
    const Find *finds = core->finds, *start = &finds[first];
    Set held = start->cells;
    for (u32 n = next[first]; n; n = next[n]) held = join(core, held, finds[n].cells);
    bool whole = run == cells;
    if (!whole && entries) cells = meet(core, cells, entries->cells);
    if (!whole) held = core->source->cells_with(core, start, cells, shown);
    Text form = composed_in(core, start->form, shown, &core->unlisted);
    Text sound = shown ? composed_in(core, start->sound, 0, &core->unlisted) : form;
    for (u32 i = 0; i < (entries ? entries->count : 1); i++) {
        const Entry *entry = entries ? &entries->at[i] : &core->unlisted;
        Labels *labels = labels_of(core, held, entry, entries);
        for (u32 n = 0; labels && n < labels->count; n++) {
            Label *label = &labels->at[n];
            if (!whole && !has_first_of(core, run, label->cells)) continue;
            u32 proof = first;
            while (next[proof] && !has_first_of(core, finds[proof].cells, label->cells))
                proof = next[proof];
            Row *row = add_row(core);
            row->box = start->root;
            row->entries = entries;
            row->entry = entry;
            row->label = label;
            row->shown = shown;
            row->rank = finds[proof].rank;
            row->form = form;
            row->sound = sound;
            row->lemma = NO_TEXT;
        }
    }
}

static inline bool precedes(const Row *one, const Row *other) {
    int order = compare_numbers(one->entry->order, other->entry->order);
    if (!order) order = !one->entry->texts - !other->entry->texts;
    if (!order && !one->entry->texts) order = compare_numbers(one->label->first, other->label->first);
    return order ? order < 0 : one->rank < other->rank;
}

/* By their first cells, and then by `precedes`. */
static void sort_rows(Core *core) {
    struct Key { u64 cell; u32 row; } *keys = scratch(core, core->row_count * sizeof *keys);
    const Row *rows = core->rows;
    for (u32 n = 0; n < core->row_count; n++) keys[n] = (struct Key){rows[n].label->order, n};
    for (size_t gap = first_gap(core->row_count); gap; gap /= 3)
        for (size_t n = gap, at; n < core->row_count; n++) {
            struct Key key = keys[n];
            for (at = n; at >= gap; at -= gap) {
                struct Key last = keys[at - gap];
                if (key.cell > last.cell) break;
                if (key.cell == last.cell && !precedes(&rows[key.row], &rows[last.row])) break;
                keys[at] = last;
            }
            keys[at] = key;
        }
    for (size_t n = 0; n < core->row_count; n++) core->sorted[n] = &core->rows[keys[n].row];
}

bool repeats(const Row *one, const Row *other) {
    return same_text(one->form, other->form) && same_text(one->sound, other->sound) &&
           same_text(one->label->formula, other->label->formula) &&
           same_text(one->entry->gloss, other->entry->gloss) && same_text(one->lemma, other->lemma);
}

/* Equal results have one formula, so they lie in one run of first cells. */
static void drop_repeats(Core *core) {
    size_t kept = 0;
    for (size_t n = 0; n < core->row_count; n++) {
        Row *row = core->sorted[n];
        bool seen = false;
        u64 order = row->label->order;
        for (size_t i = kept; !seen && i-- && core->sorted[i]->label->order == order;)
            seen = repeats(core->sorted[i], row);
        if (!seen) core->sorted[kept++] = row;
    }
    core->row_count = kept;
}

static void keep_rows_of(Core *core, Set run) {
    size_t kept = 0;
    for (const Row *row = core->rows; row < core->rows + core->row_count; row++)
        if (has_first_of(core, run, row->label->cells)) core->rows[kept++] = *row;
    core->row_count = kept;
}

void generate(Core *core, Root root, Set cells, Set run, u32 shown, enum guesses guesses, bool lemmas) {
    Entries *entries = look_up(core, root);
    if (!entries && guesses == NO_GUESSES) return;
    if (!entries && !core->guessing) give_up(core);
    if (run != cells && !core->source->cells_with) give_up(core);
    core->source->forms(core, root, run, entries, shown, true);
    uint16_t *next = scratch(core, core->find_count * sizeof *next);
    bool *follows = scratch(core, core->find_count * sizeof *follows);
    chain_forms(core, next, follows);
    for (u32 n = 0; n < core->find_count; n++)
        if (!follows[n]) add_form(core, n, next, entries, cells, run, shown);
    if (entries) add_irregular_forms(core, entries, cells, shown);
    if (run != cells) keep_rows_of(core, run);
    sort_rows(core);
    if (lemmas) add_lemmas(core);
    drop_repeats(core);
}
