/* Which spellings a text may be in, as `Parser.readings` and `Parser._nearest` have it. */
#include "core.h"

/* The reading's own spelling if that is printed, or else the one with most of its characters. */
u32 shown_for(Core *core, const Reading *reading) {
    if (core->printed >> reading->spelling & 1) return reading->spelling;
    u32 best = 0, most = 0, size = reading->size;
    u64 spellings[MAX_WORD], covering = core->printed;
    for (u32 i = 0; i < size; i++) covering &= spellings[i] = facts_of(core, reading->word[i]);
    if (covering) return lowest_bit(covering);
    EACH_BIT(spelling, core->printed) {
        u32 count = 0;
        for (u32 i = 0; i < size; i++) count += spellings[i] >> spelling & 1;
        if (count > most) best = spelling, most = count;
    }
    return best;
}

static inline u64 common_facts(const Core *core, const Py_UCS4 *word, u32 size, u64 *any) {
    u64 all = ~(u64)0, some = 0;
    for (u32 i = 0; i < size; i++) {
        u64 facts = facts_of(core, word[i]);
        all &= facts;
        some |= facts;
    }
    *any = some;
    return all;
}

static bool has_sequence(const Core *core, Text text, const Py_UCS4 *word, u32 size) {
    u64 maybe = 0;
    for (u32 i = 1; core->sequences.size && i < size; i++) maybe |= core->pairs[word[i - 1] % 64] >> word[i] % 64;
    for (Text rest = core->sequences, next; maybe & 1 && next_text(&rest, &next);)
        if (find_text(text, next)) return true;
    return false;
}

/* Adds the readings of a text. With `typed` it must stand for itself alone. */
void read_text(Core *core, Text text, bool typed, u32 shown) {
    if (core->reading_count == MAX_READINGS) give_up(core);
    Py_UCS4 *word = core->words + core->reading_count * MAX_WORD;
    u32 size = decode(core, text, word);
    if (!size || (typed && size > core->longest_word)) give_up(core);
    u64 any, common = common_facts(core, word, size, &any);
    if (typed && (!common || any >> MARK_CLASS_SHIFT) && decompose(core, word, &size)) {
        text = encode(core, word, size);
        common = common_facts(core, word, size, &any);
    }
    core->marked |= any >> MARK_CLASS_SHIFT != 0;
    core->kept_mark |= typed && any & KEPT_MARK;
    if (typed && !(common & PLAIN)) give_up(core);
    if (typed && has_sequence(core, text, word, size)) give_up(core);
    EACH_BIT(spelling, common & core->read) {
        if (core->reading_count == MAX_READINGS) give_up(core);
        Reading *reading = &core->readings[core->reading_count++];
        *reading = (Reading){spelling, shown, text, word, size};
        if (shown == NONE) reading->shown = shown_for(core, reading);
    }
}

static bool has_two_marks(const Core *core, const Reading *reading) {
    for (u32 i = 1; i < reading->size; i++)
        if (mark_class(core, reading->word[i]) && mark_class(core, reading->word[i - 1])) return true;
    return false;
}

/* As `Parser.reordered`. Few words need it, so Python works out the orders. */
void add_orders(Core *core) {
    for (size_t n = 0, count = core->marked ? core->reading_count : 0; n < count; n++) {
        Reading reading = core->readings[n];
        if (!has_two_marks(core, &reading)) continue;
        PyObject *others = hold(core, PyObject_CallFunction(core->orders, "Is#", reading.spelling,
                                                            reading.text.at, (Py_ssize_t)reading.text.size));
        if (!PyList_Check(others)) give_up(core);
        for (Py_ssize_t i = 0; i < PyList_GET_SIZE(others); i++) {
            Py_UCS4 *word = scratch(core, MAX_WORD * sizeof *word);
            reading.text = add_text(core, text_of(core, PyList_GET_ITEM(others, i)));
            reading.size = decode(core, reading.text, word);
            reading.word = word;
            if (core->reading_count == MAX_READINGS) give_up(core);
            core->readings[core->reading_count++] = reading;
        }
    }
}
