/* Which spellings a text may be in, as `Parser.readings` and `Parser._nearest` have it,
 * and the form in which texts are printed. */
#include "core.h"

/* `characters` gives each code point a bit for each spelling that has it, perhaps PLAIN, and
 * its combining class. */
void read_characters(Core *core, PyObject *characters) {
    PyObject *code, *spellings;
    for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &code, &spellings);) {
        u64 key = PyLong_AsUnsignedLongLong(code) + 1;
        u64 value = PyErr_Occurred() ? 0 : PyLong_AsUnsignedLongLong(spellings);
        if (PyErr_Occurred() || !key) give_up(core);
        map_put(core, &core->characters, key, value);
    }
}

static u64 spellings_of(Core *core, Py_UCS4 code) {
    const u64 *known = map_find(&core->characters, (u64)code + 1);
    return known ? *known : 0;
}

/* The reading's own spelling if that is printed, or else the one with most of its characters. */
u32 shown_for(Core *core, const Reading *reading) {
    if (core->printed >> reading->spelling & 1) return reading->spelling;
    u32 best = 0, most = 0, size = reading->size;
    u64 spellings[MAX_WORD];
    for (u32 i = 0; i < size; i++) spellings[i] = spellings_of(core, reading->word[i]);
    EACH_BIT(spelling, core->printed) {
        u32 count = 0;
        for (u32 i = 0; i < size; i++) count += spellings[i] >> spelling & 1;
        if (count > most) best = spelling, most = count;
    }
    return best;
}

/* The number of characters. */
u32 decode(Core *core, Text text, Py_UCS4 *word) {
    u32 size = 0;
    for (size_t at = 0; at < text.size; size++) {
        unsigned char lead = text.at[at++];
        u32 more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        if (size == MAX_WORD || more > text.size - at) give_up(core);
        word[size] = more ? lead & 0x3F >> more : lead;
        while (more--) word[size] = word[size] << 6 | (text.at[at++] & 0x3F);
    }
    return size;
}

/* Adds the readings of a text. With `typed` it must stand for itself alone. */
void read_text(Core *core, Text text, bool typed, u32 shown) {
    if (core->reading_count == MAX_READINGS) give_up(core);
    Py_UCS4 *word = core->words + core->reading_count * MAX_WORD;
    u32 size = decode(core, text, word);
    u64 common = ~(u64)0;
    if (!size || (typed && size > core->longest_word)) give_up(core);
    for (u32 i = 0; i < size; i++) common &= spellings_of(core, word[i]);
    if (typed && !(common & PLAIN)) give_up(core);
    for (Text rest = core->sequences, next; typed && next_text(&rest, &next);)
        if (find_text(text, next)) give_up(core);
    EACH_BIT(spelling, common & core->read) {
        if (core->reading_count == MAX_READINGS) give_up(core);
        Reading *reading = &core->readings[core->reading_count++];
        *reading = (Reading){spelling, shown, text, word, size};
        if (shown == NONE) reading->shown = shown_for(core, reading);
    }
}

Text composed(Core *core, Text text) {
    if (!core->composed || !text.at) return text;
    unsigned char all = 0;
    for (size_t i = 0; i < text.size; i++) all |= text.at[i];
    if (all < 0x80) return text;
    PyObject *reply = PyObject_CallFunction(core->composed, "s#", text.at, (Py_ssize_t)text.size);
    return add_text(core, text_of(core, hold(core, reply)));
}
