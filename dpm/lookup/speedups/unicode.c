/* Unicode's two normal forms, for the characters of one grammar.
 *
 * Python is asked once about each character and each pair, and about whole texts that hold a
 * character of which the grammar says nothing.
 */
#include "core.h"

#define CODE_BITS 21
#define CODE_MASK ((1u << CODE_BITS) - 1)
/* No character with a lower first byte changes what precedes it. */
#define FIRST_MARK_LEAD 0xCC

/* `characters` gives each code point its facts. */
void read_characters(Core *core, PyObject *characters) {
    PyObject *code, *facts;
    core->near = kept(core, NEAR_CODES * sizeof(u64));
    for (Py_ssize_t at = 0; PyDict_Next(characters, &at, &code, &facts);) {
        u64 key = PyLong_AsUnsignedLongLong(code);
        u64 value = PyErr_Occurred() ? 0 : PyLong_AsUnsignedLongLong(facts);
        if (PyErr_Occurred() || key > CODE_MASK) give_up(core);
        if (value & COMBINES || !(value & STABLE)) core->combining |= (u32)value;
        if (key < NEAR_CODES) core->near[key] = value;
        else map_put(core, &core->characters, key, value);
    }
    Py_UCS4 word[MAX_WORD];
    for (Text rest = core->sequences, next; next_text(&rest, &next);) {
        require(core, decode(core, next, word) > 1);
        core->pairs[word[0] % 64] |= (u64)1 << word[1] % 64;
    }
}

static inline Py_UCS4 next_code(Core *core, Text text, size_t *at) {
    unsigned char lead = text.at[(*at)++];
    if (lead < 0x80) return lead;
    u32 more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (more > text.size - *at) give_up(core);
    Py_UCS4 code = lead & 0x3F >> more;
    while (more--) code = code << 6 | (text.at[(*at)++] & 0x3F);
    return code;
}

/* The number of characters, which is at most MAX_WORD. */
u32 decode(Core *core, Text text, Py_UCS4 *word) {
    u32 size = 0;
    for (size_t at = 0; at < text.size;) {
        if (size == MAX_WORD) give_up(core);
        word[size++] = next_code(core, text, &at);
    }
    return size;
}

Text encode(Core *core, const Py_UCS4 *word, u32 size) {
    size_t start = core->text_size;
    for (u32 i = 0; i < size; i++) add_character(core, word[i]);
    return text_since(core, start);
}

/* The normal form of a character, or of two, as up to three code points in one number; else 0. */
static u64 ask(Core *core, const char *form, Py_UCS4 first, Py_UCS4 second) {
    u64 key = (u64)1 << 2 * CODE_BITS | (u64)second << CODE_BITS | first, answer = 0;
    const u64 *known = map_find(&core->normal_forms, key);
    if (known) return *known;
    if (!is_character(first) || !is_character(second)) give_up(core);
    Py_UCS4 codes[] = {first, second};
    PyObject *text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes, second ? 2 : 1);
    text = hold(core, PyObject_CallFunction(core->normalize, "sN", form, needed(core, text)));
    Py_ssize_t size = PyUnicode_GetLength(text);
    for (Py_ssize_t i = size <= 3 ? size : 0; i-- > 0;)
        answer = answer << CODE_BITS | PyUnicode_ReadChar(text, i);
    if (PyErr_Occurred()) give_up(core);
    map_put(core, &core->normal_forms, key, answer);
    return answer;
}

/* Decomposes a word in place, and tells whether that changed it. That is right for the words whose
 * characters are then all the grammar's. */
bool decompose(Core *core, Py_UCS4 *word, u32 *size) {
    Py_UCS4 typed[MAX_WORD];
    u32 count = 0;
    bool changed = false;
    memcpy(typed, word, *size * sizeof *word);
    for (u32 i = 0; i < *size; i++) {
        u64 parts = facts_of(core, typed[i]) ? typed[i] : ask(core, "NFD", typed[i], 0);
        changed |= parts != typed[i];
        if (!parts) give_up(core);
        for (; parts; parts >>= CODE_BITS) {
            if (count == MAX_WORD) give_up(core);
            changed |= put_in_order(core, word, count++, parts & CODE_MASK);
        }
    }
    *size = count;
    return changed;
}

static Text composed_by_python(Core *core, Text text) {
    PyObject *reply = PyObject_CallFunction(core->normalize, "ss#", "NFC", text.at, (Py_ssize_t)text.size);
    return add_text(core, text_of(core, hold(core, reply)));
}

Text composed(Core *core, Text text) {
    size_t at = 0;
    while (at < text.size && (unsigned char)text.at[at] < FIRST_MARK_LEAD) at++;
    if (at == text.size) return text;
    Py_UCS4 word[MAX_WORD];
    u32 size = 0, kept = 0, base = NONE;
    bool changed = false, combining = false;
    for (at = 0; at < text.size;) {
        Py_UCS4 code = next_code(core, text, &at);
        u64 facts = code < 0x80 ? STABLE : facts_of(core, code);
        if (!(facts & STABLE) || size == MAX_WORD) return composed_by_python(core, text);
        combining |= (facts & COMBINES) != 0;
        changed |= put_in_order(core, word, size++, code);
    }
    if (!combining) return text;
    for (u32 i = 0; i < size; i++) {
        u32 kind = mark_class(core, word[i]);
        /* A mark of the same class in between keeps this one from its base. */
        bool reaches = base != NONE && (base + 1 == kept || mark_class(core, word[kept - 1]) < kind);
        reaches = reaches && facts_of(core, word[i]) & COMBINES;
        u64 joined = reaches ? ask(core, "NFC", word[base], word[i]) : 0;
        if (joined && joined <= CODE_MASK) {
            word[base] = (Py_UCS4)joined;
            continue;
        }
        if (!kind) base = kept;
        word[kept++] = word[i];
    }
    return changed || kept < size ? encode(core, word, kept) : text;
}

void read_first_marks(Core *core, PyObject *texts) {
    require(core, PyTuple_Check(texts) && PyTuple_GET_SIZE(texts) == core->spellings);
    core->first_marks = texts;
    for (u32 n = 0; n < core->spellings; n++)
        if (text_of(core, PyTuple_GET_ITEM(texts, n)).size) core->ordered |= (u32)1 << n;
}

/* Whether composing made this character of a letter and its marks. */
static bool is_composite(Core *core, Py_UCS4 code) { return ask(core, "NFD", code, 0) > CODE_MASK; }

static u32 place_among(Py_UCS4 mark, const Py_UCS4 *first, u32 count) {
    u32 place = 0;
    while (place < count && first[place] != mark) place++;
    return place;
}

/* As `Marks.printed`, given a composed text. */
Text with_first_marks(Core *core, Text text, u32 spelling) {
    Py_UCS4 first[MAX_WORD], word[MAX_WORD];
    u32 count = decode(core, text_of(core, PyTuple_GET_ITEM(core->first_marks, spelling)), first);
    u32 size = decode(core, text, word);
    bool changed = false;
    for (u32 i = 1; i < size; i++) {
        Py_UCS4 mark = word[i];
        u32 place = place_among(mark, first, count), at = i;
        if (place == count) continue;
        for (; at && place_among(word[at - 1], first, count) > place; at--) {
            /* Only Python knows whether a character that the grammar lacks is a mark. */
            if (!facts_of(core, word[at - 1]) && !is_composite(core, word[at - 1])) give_up(core);
            if (!mark_class(core, word[at - 1])) break;
            word[at] = word[at - 1];
        }
        word[at] = mark;
        changed |= at < i;
    }
    return changed ? encode(core, word, size) : text;
}
