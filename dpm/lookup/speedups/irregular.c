/* The lexicon's irregular forms, as dpm/lookup/irregular.py and its callers have them. */
#include "core.h"

/* A row of `words` in lexicons/packed.py. Those with one text lie together. */
struct Word { u32 text[2], root, form, spelling; };

/* The key of a text in `by_text`: the first that is free or already its own. */
static u64 key_of(Core *core, Text text, const struct Word **found) {
    const Lexicon *lexicon = &core->lexicon;
    for (u64 key = hash_text(text) | 1;; key += 2) {
        const u64 *known = map_find(&lexicon->by_text, key);
        *found = known ? lexicon->words + *known : NULL;
        if (!known || same_text(packed_text(core, (*found)->text), text)) return key;
    }
}

void read_irregular_words(Core *core, Numbers words) {
    Lexicon *lexicon = &core->lexicon;
    require(core, words.size % 5 == 0);
    lexicon->words = (const struct Word *)words.at;
    lexicon->word_count = words.size / 5;
    for (u32 n = 0; n < lexicon->word_count; n++) {
        const struct Word *word = lexicon->words + n, *found;
        require(core, word->root < lexicon->count && word->spelling < core->spellings);
        u64 key = key_of(core, packed_text(core, word->text), &found);
        if (!found) map_put(core, &lexicon->by_text, key, n);
    }
}

static Text text_in(Core *core, const Entry *form, u32 spelling) {
    return packed_text(core, form->texts + 2 * spelling);
}

/* As `Resources.irregular_labels`, or NULL. */
static Labels *labels_of_form(Core *core, const Entries *entries, const Entry *form, Set cells) {
    if (!(cells = meet(core, cells, form->cells))) return NULL;
    Set scope = entries->cells;
    for (u32 n = 0; n < entries->irregular; n++)
        scope = join(core, scope, entries->at[entries->count + n].cells);
    return labels_within(core, cells, form->cells, scope);
}

static Row row_of(Core *core, Entries *entries, const Entry *form, Label *label, u32 shown, u32 rank) {
    Text text = text_in(core, form, shown), sound = text_in(core, form, 0);
    return (Row){entries->root, form, entries, label, shown, rank, text, sound, NO_TEXT, is_late(core, label)};
}

static bool is_given(const Core *core, const Row *row) {
    const Entry *entry = row->entry;
    for (const Row *old = core->rows + core->first_row; old < core->rows + core->row_count; old++)
        if (old->entries == row->entries && old->entry->order == entry->order &&
            old->entry->cells == entry->cells && same_text(old->entry->gloss, entry->gloss) &&
            same_text(old->label->formula, row->label->formula) && same_text(old->sound, row->sound))
            return true;
    return false;
}

/* Adds a row for each irregular form that is one of the readings. */
void add_irregular_words(Core *core, Set cells) {
    const Lexicon *lexicon = &core->lexicon;
    const struct Word *end = lexicon->words + lexicon->word_count, *word;
    for (size_t n = 0; lexicon->word_count && n < core->reading_count; n++) {
        Reading reading = core->readings[n];
        if (n && reading.word == core->readings[n - 1].word) continue;
        key_of(core, reading.text, &word);
        for (; word && word < end && same_text(packed_text(core, word->text), reading.text); word++) {
            Entries *entries = entries_of(core, word->root);
            require(core, word->form < entries->irregular);
            const Entry *form = &entries->at[entries->count + word->form];
            Labels *labels = labels_of_form(core, entries, form, cells);
            reading.spelling = word->spelling;
            reading.shown = core->shown == NONE ? shown_for(core, &reading) : core->shown;
            for (u32 i = 0; labels && i < labels->count; i++) {
                Row row = row_of(core, entries, form, &labels->at[i], reading.shown, 0);
                if (!is_given(core, &row)) *add_row(core) = row;
            }
        }
    }
}

/* Writes the irregular forms that have a text, each with its root's entries, and counts them. */
u32 find_irregular(Core *core, Text text, const Entries **owners, const Entry **forms, u32 room) {
    const struct Word *end = core->lexicon.words + core->lexicon.word_count, *word;
    u32 count = 0;
    key_of(core, text, &word);
    for (; word && word < end && same_text(packed_text(core, word->text), text); word++) {
        if (count == room) give_up(core);
        const Entries *entries = owners[count] = entries_of(core, word->root);
        require(core, word->form < entries->irregular);
        forms[count++] = &entries->at[entries->count + word->form];
    }
    return count;
}

/* As `_irregular` in generation.py. */
void add_irregular_forms(Core *core, Entries *entries, Set cells, u32 shown) {
    for (u32 n = 0; n < entries->irregular; n++) {
        const Entry *form = &entries->at[entries->count + n];
        Labels *labels = labels_of_form(core, entries, form, cells);
        for (u32 i = 0; labels && i < labels->count; i++) {
            Row row = row_of(core, entries, form, &labels->at[i], shown, n);
            row.form = composed_in(core, row.form, shown, form);
            row.sound = composed_in(core, row.sound, 0, form);
            *add_row(core) = row;
        }
    }
}

/* As `IrregularForms.citing`: what gives the row its lemma, or NULL. */
const Entry *citing(Core *core, const Row *row) {
    const Entries *entries = row->entries;
    const Entry *entry = row->entry, *best = NULL;
    u64 least = UINT64_MAX;
    for (u32 n = 0, total = entries->count + entries->irregular; n < total; n++) {
        const Entry *other = &entries->at[(entries->count + n) % total];
        if (!other->texts && !entry->texts && other != entry) continue;
        Set cited = meet(core, other->cells, row->label->citation);
        u64 distance = (u64)!same_text(other->gloss, entry->gloss) << 63 |
                       (u64)(other->order != entry->order) << 62 | first_cell(core, cited);
        if (cited && distance < least) best = other, least = distance;
    }
    return best;
}
