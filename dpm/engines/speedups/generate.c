/* The forms of one root, as `forms_of` in generation.py gives them, and lemmas. */
#include "core.h"

/* As `_MOST_LEMMAS` in language.py. */
#define MOST_LEMMAS 64

typedef struct { Set cited; u32 shown, count; Text found[MOST_LEMMAS]; } Citing;

static void cite(Core *core, const Root *root, Entries *entries, const void *context) {
    Citing *citing = (Citing *)context;
    core->find_count = 0;
    select_clauses(core, root, citing->cited, entries);
    if (!core->find_count) return;
    const Find *first = core->finds;
    for (const Find *find = first; find < core->finds + core->find_count; find++)
        if (set_first(find->cells) < set_first(first->cells)) first = find;
    Text form = spell(core, clause_at(&core->tables, first->rank), citing->shown, root);
    for (u32 i = 0; i < citing->count; i++)
        if (same_text(citing->found[i], form)) return;
    citing->found[citing->count++] = form;
}

static Text lemma_of(Core *core, const Row *row) {
    const Box *box = &row->box;
    if (!row->label->cited || box_size(box->slots, box->length) > MOST_LEMMAS) return (Text){0};
    Citing citing;
    citing.cited = row->label->cited;
    citing.shown = row->shown;
    citing.count = 0;
    each_root(core, box->slots, box->length, cite, &citing);
    size_t start = core->text_size;
    for (u32 i = 0; i < citing.count; i++) {
        if (i) add_text(core, LITERAL("/"));
        add_text(core, citing.found[i]);
    }
    return core->text_size > start ? composed(core, text_since(core, start)) : (Text){0};
}

/* Uses up the finds. */
void add_lemmas(Core *core) {
    for (size_t n = 0; n < core->row_count; n++) {
        Row *row = core->sorted[n], *last = n ? core->sorted[n - 1] : NULL;
        bool same = last && last->label->cited == row->label->cited && last->shown == row->shown &&
                    last->box.length == row->box.length &&
                    !memcmp(last->box.slots, row->box.slots, sizeof row->box.slots);
        row->lemma = same ? last->lemma : lemma_of(core, row);
    }
}

static int by_texts(const void *a, const void *b) {
    const Find *one = a, *other = b;
    int order = compare_texts(one->form, other->form);
    if (!order) order = compare_texts(one->sound, other->sound);
    return order ? order : compare_numbers(one->rank, other->rank);
}

static int by_cells(const void *a, const void *b) {
    const Row *one = *(Row *const *)a, *other = *(Row *const *)b;
    int order = compare_numbers(set_first(one->label->whole), set_first(other->label->whole));
    if (!order) order = compare_numbers(one->entry->order, other->entry->order);
    if (!order) order = compare_numbers(set_first(one->label->cells), set_first(other->label->cells));
    return order ? order : compare_numbers(one->rank, other->rank);
}

/* The finds from `start` to `stop` are the proofs of one form. */
static void add_form(Core *core, const Find *start, const Find *stop, Entries *entries,
                     u32 shown) {
    Set held = 0;
    for (const Find *find = start; find < stop; find++) held = join(core, held, find->cells);
    Text form = composed(core, start->form), sound = shown ? composed(core, start->sound) : form;
    for (u32 i = 0; i < (entries ? entries->count : 1); i++) {
        const Entry *entry = entries ? &entries->at[i] : &core->unlisted;
        Labels *labels = labels_of(core, held, entry, entries);
        for (u32 n = 0; labels && n < labels->count; n++) {
            Label *label = &labels->at[n];
            const Find *proof = start;
            while (proof + 1 < stop && !has_cell(core, proof->cells, set_first(label->cells))) proof++;
            *add_row(core) =
                (Row){box_of(&start->root), entry, label, shown, proof->rank, form, sound, {0}};
        }
    }
}

static bool repeats(const Row *one, const Row *other) {
    return same_text(one->form, other->form) && same_text(one->sound, other->sound) &&
           same_text(one->label->formula, other->label->formula) &&
           same_text(one->entry->gloss, other->entry->gloss) && same_text(one->lemma, other->lemma);
}

/* Equal results have one formula, so they lie in one run of `by_cells`. */
static void drop_repeats(Core *core) {
    size_t kept = 0;
    for (size_t n = 0; n < core->row_count; n++) {
        Row *row = core->sorted[n];
        bool seen = false;
        u32 order = set_first(row->label->whole);
        for (size_t i = kept; !seen && i-- && set_first(core->sorted[i]->label->whole) == order;)
            seen = repeats(core->sorted[i], row);
        if (!seen) core->sorted[kept++] = row;
    }
    core->row_count = kept;
}

void generate(Core *core, const Root *root, Set cells, u32 shown, enum guesses guesses,
              bool lemmas) {
    Entries *entries = look_up(core, root);
    if (!entries && guesses == NO_GUESSES) return;
    if (!entries && !core->guessing) give_up(core);
    select_clauses(core, root, cells, entries);
    Find *end = core->finds + core->find_count;
    for (Find *find = core->finds; find < end; find++) {
        const Clause *clause = clause_at(&core->tables, find->rank);
        find->form = spell(core, clause, shown, root);
        find->sound = shown ? spell(core, clause, 0, root) : find->form;
    }
    qsort(core->finds, core->find_count, sizeof(Find), by_texts);
    for (Find *start = core->finds, *stop; start < end; start = stop) {
        for (stop = start + 1; stop < end; stop++)
            if (!same_text(stop->form, start->form) || !same_text(stop->sound, start->sound)) break;
        add_form(core, start, stop, entries, shown);
    }
    qsort(core->sorted, core->row_count, sizeof(Row *), by_cells);
    if (lemmas) add_lemmas(core);
    drop_repeats(core);
}
