/* The rows as text by a `Template`. */
#include "core.h"

/* As `FIELDS` in templates.py. In a template, a field is the byte 0xFF and then its number. */
enum field { INPUT, FORM, ROOT, CATEGORY, GLOSS, KNOWN, LEMMA, SOUND, TAGS };
#define FIELD_MARK '\xFF'
/* The items of the tuple that `packed` in native.py makes of a layout: all are bytes. */
enum part { ROW, NOTHING, BEFORE, BETWEEN, AFTER, QUOTE, NO_VALUE, GUESSED, LISTED, DISTINCT,
            ESCAPED, ESCAPES };
/* Any further items are the sets of `LookupProfile.rare`, for running text. */
#define PARTS (ESCAPES + 128)

static inline Text part(Core *core, PyObject *layout, int index) {
    PyObject *item = PyTuple_GET_ITEM(layout, index);
    if (!PyBytes_Check(item)) give_up(core);
    return (Text){PyBytes_AS_STRING(item), PyBytes_GET_SIZE(item)};
}

/* Takes the fixed text before the next field, or is false at the end of the template. */
static inline bool next_field(Text *rest, Text *fixed, unsigned char *field) {
    size_t size = 0;
    while (size + 1 < rest->size && rest->at[size] != FIELD_MARK) size++;
    if (size + 1 >= rest->size) return false;
    *fixed = (Text){rest->at, size};
    *field = rest->at[size + 1];
    *rest = (Text){rest->at + size + 2, rest->size - size - 2};
    return true;
}

static bool names_field(Text template, enum field wanted) {
    Text fixed;
    for (unsigned char field; next_field(&template, &fixed, &field);)
        if (field == wanted) return true;
    return false;
}

bool wants_lemmas(Core *core, PyObject *layout) {
    if (layout == Py_None) return true;
    if (!PyTuple_Check(layout) || PyTuple_GET_SIZE(layout) < PARTS) give_up(core);
    if (part(core, layout, ESCAPED).size != 256) give_up(core);
    return names_field(part(core, layout, ROW), LEMMA);
}

static inline void put(Core *core, Text text) {
    if (!text.size) return;
    if (text.size > core->output_room - core->output_size) {
        size_t room = 2 * (core->output_size + text.size);
        core->output = needed(core, realloc(core->output, room));
        core->output_room = room;
    }
    if (text.size == 1) core->output[core->output_size] = *text.at;
    else memcpy(core->output + core->output_size, text.at, text.size);
    core->output_size += text.size;
}

static void put_value(Core *core, PyObject *layout, Text text) {
    if (!text.at) {
        put(core, part(core, layout, NO_VALUE));
        return;
    }
    Text quote = part(core, layout, QUOTE);
    const char *escaped = part(core, layout, ESCAPED).at;
    size_t start = 0;
    put(core, quote);
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = text.at[i];
        if (escaped[byte]) {
            if (byte >= 128) give_up(core);
            put(core, (Text){text.at + start, i - start});
            put(core, part(core, layout, ESCAPES + byte));
            start = i + 1;
        }
    }
    put(core, (Text){text.at + start, text.size - start});
    put(core, quote);
}

static void fill(Core *core, PyObject *layout, enum part which, const Text *values) {
    Text template = part(core, layout, which);
    Text fixed;
    for (unsigned char field; next_field(&template, &fixed, &field);) {
        if (field > TAGS) give_up(core);
        put(core, fixed);
        if (field == KNOWN) put(core, values[field]);
        else put_value(core, layout, values[field]);
    }
    put(core, template);
}

/* Adds a row, unless the layout gives equal rows once and this is one of the `count` so far. */
static bool put_row(Core *core, PyObject *layout, const Text *values, size_t count) {
    size_t before = core->output_size;
    if (count) put(core, part(core, layout, BETWEEN));
    size_t start = core->output_size;
    fill(core, layout, ROW, values);
    if (!part(core, layout, DISTINCT).size) return true;
    size_t size = core->output_size - start;
    for (const Span *span = core->spans; span < core->spans + count; span++)
        if (span->size == size && !memcmp(core->output + span->start, core->output + start, size)) {
            core->output_size = before;
            return false;
        }
    if (count == MAX_ROWS) give_up(core);
    core->spans[count] = (Span){start, size};
    return true;
}

/* As `TextReader._likeliest`. */
static void put_likeliest_first(Core *core, PyObject *layout) {
    u32 *rarities = scratch(core, core->row_count * sizeof *rarities);
    for (size_t n = 0, at; n < core->row_count && core->sorted[n]->entry != &core->unlisted; n++) {
        Row *row = core->sorted[n];
        Set cells = row->label->cells;
        u32 rarity = 0;
        for (Py_ssize_t i = PARTS; i < PyTuple_GET_SIZE(layout); i++)
            rarity += meet(core, cells, set_of(core, PyTuple_GET_ITEM(layout, i))) == cells;
        for (at = n; at && rarities[at - 1] > rarity; at--) {
            rarities[at] = rarities[at - 1];
            core->sorted[at] = core->sorted[at - 1];
        }
        rarities[at] = rarity;
        core->sorted[at] = row;
    }
}

/* `wants_lemmas` has checked the layout. */
PyObject *as_text(Core *core, PyObject *layout, PyObject *typed) {
    Text values[TAGS + 1] = {[INPUT] = text_of(core, typed)};
    bool tagged = names_field(part(core, layout, ROW), TAGS);
    size_t count = 0;
    if (core->row_count > 1 && PyTuple_GET_SIZE(layout) > PARTS) put_likeliest_first(core, layout);
    fill(core, layout, core->row_count ? BEFORE : NOTHING, values);
    for (size_t n = 0; n < core->row_count; n++) {
        const Row *row = core->sorted[n];
        values[FORM] = row->form;
        values[ROOT] = show_box(core, row->box);
        values[CATEGORY] = row->label->formula;
        values[GLOSS] = row->entry->gloss;
        values[KNOWN] = part(core, layout, row->entry == &core->unlisted ? GUESSED : LISTED);
        values[LEMMA] = row->lemma;
        values[SOUND] = row->sound;
        Text tags = tagged ? row->label->tags : LITERAL("\0");
        while (next_text(&tags, &values[TAGS])) count += put_row(core, layout, values, count);
    }
    if (core->row_count) fill(core, layout, AFTER, values);
    return PyBytes_FromStringAndSize(core->output, core->output_size);
}
