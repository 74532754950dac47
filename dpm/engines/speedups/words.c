/* Which spellings a text may be in, as `Parser.readings` and `Parser._nearest` have it. */
#include "core.h"

/* `characters` gives each code point a bit for each spelling that has it, and perhaps PLAIN. */
void read_characters(Core *core, PyObject *characters) {
    PyObject *code, *spellings;
    for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &code, &spellings);) {
        u64 key = PyLong_AsUnsignedLongLong(code) + 1;
        u64 value = PyErr_Occurred() ? 0 : PyLong_AsUnsignedLongLong(spellings);
        if (PyErr_Occurred() || !key) give_up(core);
        map_put(core, &core->characters, key, value);
    }
}

/* The printed spelling that has most of the word's characters. */
static u32 nearest(Core *core, const u64 *spellings, u32 size) {
    u32 best = 0, most = 0;
    EACH_BIT(spelling, core->printed) {
        u32 count = 0;
        for (u32 i = 0; i < size; i++) count += spellings[i] >> spelling & 1;
        if (count > most) best = spelling, most = count;
    }
    return best;
}

/* Adds the readings of a text and their matches. With `typed` it must stand for itself alone. */
void read_text(Core *core, PyObject *string, bool typed, u32 shown) {
    Text text = text_of(core, string);
    Py_ssize_t size = PyUnicode_GET_LENGTH(string);
    Py_UCS4 word[MAX_WORD];
    u64 spellings[MAX_WORD], common = ~(u64)0;
    if (!size || size > MAX_WORD || (typed && size > core->longest_word)) give_up(core);
    needed(core, PyUnicode_AsUCS4(string, word, MAX_WORD, 0));
    for (Py_ssize_t i = 0; i < size; i++) {
        u64 *known = map_find(&core->characters, (u64)word[i] + 1);
        common &= spellings[i] = known ? *known : 0;
    }
    if (typed && !(common & PLAIN)) give_up(core);
    for (Text rest = core->sequences, next; typed && next_text(&rest, &next);)
        if (find_text(text, next)) give_up(core);
    EACH_BIT(spelling, common & (((u64)1 << core->tables.spellings) - 1)) {
        if (core->reading_count == MAX_READINGS) give_up(core);
        Reading *reading = &core->readings[core->reading_count++];
        *reading = (Reading){spelling, shown, text};
        if (shown == NONE)
            reading->shown = core->printed >> spelling & 1 ? spelling : nearest(core, spellings, size);
        match(core, reading, word, size);
    }
}
