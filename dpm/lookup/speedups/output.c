/* The rows as text by a `Template`. */
#include "core.h"

#define FIELD_MARK '\xFF'
/* The items of the tuple that `packed` in native.py makes of a layout: all are bytes. */
enum part { ROW, NOTHING, BEFORE, BETWEEN, AFTER, QUOTE, NO_VALUE, GUESSED, LISTED, DISTINCT,
            ESCAPED, ESCAPES };
/* A further item asks for the order of running text. */
#define PARTS (ESCAPES + 128)

static inline Text part(Core *core, PyObject *layout, int index) {
    PyObject *item = PyTuple_GET_ITEM(layout, index);
    if (!PyBytes_Check(item)) give_up(core);
    return (Text){PyBytes_AS_STRING(item), PyBytes_GET_SIZE(item)};
}

/* Some fixed text, and then a field unless it is the last step of its template. */
typedef struct { Text fixed; u32 field; } Step;
/* A tuple of parts, taken apart once. */
typedef struct {
    PyObject *parts;
    const Step *templates[AFTER + 1];
    Text quote, no_value, truth[2];
    const char *escaped;
    u32 row_fields;
    bool distinct;
} Layout;

static const Step *steps_of(Core *core, Text template, u32 *fields) {
    Step *steps = remembered(core, (template.size / 2 + 1) * sizeof(Step));
    for (Step *step = steps;; step++) {
        const char *mark = memchr(template.at, FIELD_MARK, template.size);
        size_t size = mark ? (size_t)(mark - template.at) : template.size;
        *step = (Step){{template.at, size}, NONE};
        if (!mark) return steps;
        if (size + 1 == template.size || (unsigned char)mark[1] > FIELD_MORE) give_up(core);
        step->field = (unsigned char)mark[1];
        *fields |= 1u << step->field;
        template = (Text){mark + 2, template.size - size - 2};
    }
}

/* Python hands over the same tuple again and again, so it is known by its address. */
static const Layout *layout_of(Core *core, PyObject *parts) {
    if (!PyTuple_Check(parts)) give_up(core);
    const u64 *known = map_find(&core->layouts, (uintptr_t)parts);
    if (known) return (const Layout *)(uintptr_t)*known;
    if (PyTuple_GET_SIZE(parts) < PARTS || part(core, parts, ESCAPED).size != 256) give_up(core);
    Layout *layout = remembered(core, sizeof *layout);
    layout->parts = remember(core, Py_NewRef(parts), PARTS * sizeof(PyObject *));
    u32 others = 0;
    for (int i = ROW; i <= AFTER; i++)
        layout->templates[i] = steps_of(core, part(core, parts, i), i == ROW ? &layout->row_fields : &others);
    if (others & ~(1u << FIELD_INPUT)) give_up(core);
    layout->quote = part(core, parts, QUOTE);
    layout->no_value = part(core, parts, NO_VALUE);
    layout->truth[0] = part(core, parts, GUESSED);
    layout->truth[1] = part(core, parts, LISTED);
    layout->escaped = part(core, parts, ESCAPED).at;
    layout->distinct = part(core, parts, DISTINCT).size;
    map_put(core, &core->layouts, (uintptr_t)parts, (uintptr_t)layout);
    return layout;
}

bool wants_field(Core *core, PyObject *parts, enum field field) {
    return layout_of(core, parts)->row_fields >> field & 1;
}

bool wants_lemmas(Core *core, PyObject *parts) {
    return parts == Py_None || wants_field(core, parts, FIELD_LEMMA);
}

/* Where the output ends, with room for so many more bytes. */
static inline char *room_for(Core *core, size_t size) {
    if (size >= core->output_room - core->output_size) {
        size_t room = 2 * (core->output_size + size + 1);
        core->output = needed(core, realloc(core->output, room));
        core->output_room = room;
    }
    return core->output + core->output_size;
}

static inline void put(Core *core, Text text) {
    copy_text(room_for(core, text.size), text);
    core->output_size += text.size;
}

static void put_escaped(Core *core, const Layout *layout, Text text) {
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = text.at[i];
        if (layout->escaped[byte] && byte >= 128) give_up(core);
        put(core, layout->escaped[byte] ? part(core, layout->parts, ESCAPES + byte) : (Text){text.at + i, 1});
    }
}

/* Whether a text needs no escape. */
static inline bool is_clean(const Layout *layout, Text text) {
    const unsigned char *at = (const unsigned char *)text.at, *end = at + text.size;
    const char *escaped = layout->escaped;
    char any = 0;
    for (; end - at >= 4; at += 4) any |= escaped[at[0]] | escaped[at[1]] | escaped[at[2]] | escaped[at[3]];
    while (at < end) any |= escaped[*at++];
    return !any;
}

static inline void put_value(Core *core, const Layout *layout, Text text) {
    if (layout->quote.size) put(core, layout->quote);
    if (is_clean(layout, text)) put(core, text);
    else put_escaped(core, layout, text);
    if (layout->quote.size) put(core, layout->quote);
}

static void fill(Core *core, const Layout *layout, enum part which, const Text *values) {
    for (const Step *step = layout->templates[which];; step++) {
        if (step->fixed.size) put(core, step->fixed);
        if (step->field == NONE) return;
        Text value = values[step->field];
        if (value.at && step->field != FIELD_KNOWN && step->field != FIELD_MORE) put_value(core, layout, value);
        else put(core, value.at ? value : layout->no_value);
    }
}

/* Adds a row, unless the layout gives equal rows once and this is one of the `count` so far. */
static bool put_row(Core *core, const Layout *layout, const Text *values, size_t count) {
    size_t before = core->output_size;
    if (count) fill(core, layout, BETWEEN, values);
    size_t start = core->output_size;
    fill(core, layout, ROW, values);
    if (!layout->distinct) return true;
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
static void put_likeliest_first(Core *core) {
    u32 *rarities = scratch(core, core->row_count * sizeof *rarities);
    for (size_t n = 0, at; n < core->row_count && core->sorted[n]->entry != &core->unlisted; n++) {
        Row *row = core->sorted[n];
        u32 rarity = rarity_of(core, row);
        for (at = n; at && rarities[at - 1] > rarity; at--) {
            rarities[at] = rarities[at - 1];
            core->sorted[at] = core->sorted[at - 1];
        }
        rarities[at] = rarity;
        core->sorted[at] = row;
    }
}

static inline void set_values(Core *core, const Layout *layout, const Row *row, Text *values) {
    values[FIELD_FORM] = row->form;
    values[FIELD_CATEGORY] = row->label->formula;
    values[FIELD_GLOSS] = row->entry->gloss;
    values[FIELD_KNOWN] = layout->truth[row->entry != &core->unlisted];
    values[FIELD_LEMMA] = row->lemma;
    values[FIELD_SOUND] = row->sound;
}

/* All but the input, the tags and `more`. */
void row_values(Core *core, PyObject *parts, const Row *row, Text *values) {
    values[FIELD_ROOT] = show_box(core, row->box);
    set_values(core, layout_of(core, parts), row, values);
}

/* One row by itself. It lasts until the next is made. */
Text as_line(Core *core, PyObject *parts, const Text *values) {
    core->output_size = 0;
    fill(core, layout_of(core, parts), ROW, values);
    return (Text){room_for(core, 0) - core->output_size, core->output_size};
}

/* The whole answer to an input, from rows that have been made. */
PyObject *as_answer(Core *core, PyObject *parts, Text typed, const Lines *lines) {
    const Layout *layout = layout_of(core, parts);
    Text values[FIELD_COUNT];
    values[FIELD_INPUT] = typed;
    fill(core, layout, lines->count ? BEFORE : NOTHING, values);
    for (const Line *line = lines->at; line < lines->at + lines->count; line++) {
        const Line *same = layout->distinct ? lines->at : line;
        while (!same_text(same->text, line->text)) same++;
        if (same < line) continue;
        if (line > lines->at) fill(core, layout, BETWEEN, values);
        put(core, line->text);
    }
    if (lines->count) fill(core, layout, AFTER, values);
    return PyBytes_FromStringAndSize(core->output, core->output_size);
}

PyObject *as_text(Core *core, PyObject *parts, PyObject *typed) {
    const Layout *layout = layout_of(core, parts);
    Text values[FIELD_COUNT];
    values[FIELD_INPUT] = text_of(core, typed);
    size_t count = 0;
    if (core->row_count > 1 && PyTuple_GET_SIZE(parts) > PARTS) put_likeliest_first(core);
    fill(core, layout, core->row_count ? BEFORE : NOTHING, values);
    for (size_t n = 0; n < core->row_count; n++) {
        const Row *row = core->sorted[n];
        if (!n || !same_box(row->box, core->sorted[n - 1]->box)) values[FIELD_ROOT] = show_box(core, row->box);
        set_values(core, layout, row, values);
        if (layout->row_fields >> FIELD_MORE & 1) values[FIELD_MORE] = more_of(core, row->label);
        if (!(layout->row_fields >> FIELD_TAGS & 1)) count += put_row(core, layout, values, count);
        else
            for (Text tags = row->label->tags; next_text(&tags, &values[FIELD_TAGS]);)
                count += put_row(core, layout, values, count);
    }
    if (core->row_count) fill(core, layout, AFTER, values);
    return PyBytes_FromStringAndSize(core->output, core->output_size);
}
