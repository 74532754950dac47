/* Boxes: roots whose slots may be open. Within a call, equal open slots have equal names. */
#include "core.h"

static inline size_t slot_words(const Core *core) { return (core->letters + 63) / 64; }

static inline const u64 *letters_of(const Core *core, Slot slot) {
    return core->open_slots + (slot - MAX_LETTERS) * slot_words(core);
}

static Slot name_slot(Core *core, const u64 *letters) {
    size_t words = slot_words(core), n = 0;
    while (n < core->open_count && memcmp(core->open_slots + n * words, letters, 8 * words)) n++;
    if (n == MAX_OPEN_SLOTS) give_up(core);
    if (n == core->open_count) memcpy(core->open_slots + core->open_count++ * words, letters, 8 * words);
    return (Slot)(MAX_LETTERS + n);
}

/* The slot's first letter that is not below `from`, or NONE. */
u32 next_letter(const Core *core, Slot slot, u32 from) {
    if (!is_open(slot)) return slot >= from ? slot : NONE;
    for (; from < core->letters; from = (from | 63) + 1) {
        u64 rest = letters_of(core, slot)[from / 64] >> from % 64;
        if (rest) return from + lowest_bit(rest);
    }
    return NONE;
}

/* By their first letters, and then as Python's integers. */
int compare_slots(const Core *core, Slot one, Slot other) {
    if (one == other) return 0;
    int order = compare_numbers(next_letter(core, one, 0), next_letter(core, other, 0));
    if (!order) order = is_open(one) - is_open(other);
    for (size_t i = slot_words(core); !order && i--;)
        order = compare_numbers(letters_of(core, one)[i], letters_of(core, other)[i]);
    return order;
}

/* The number of the one bit of a Python integer, or NONE. */
static u32 only_bit(Core *core, PyObject *number) {
    u64 bits = PyLong_AsUnsignedLongLong(number);
    if (bits != UINT64_MAX) return bits && !(bits & (bits - 1)) ? lowest_bit(bits) : NONE;
    if (PyErr_Occurred() && !PyErr_ExceptionMatches(PyExc_OverflowError)) give_up(core);
    PyErr_Clear();
    if (PyLong_AsLong(hold(core, PyObject_CallMethod(number, "bit_count", NULL))) != 1) return NONE;
    return (u32)PyLong_AsLong(hold(core, PyObject_CallMethod(number, "bit_length", NULL))) - 1;
}

/* A box of Python's, in `room` for MAX_ROOT slots. It has no length if it is open or too long. */
Root root_of(Core *core, PyObject *box, Slot *room) {
    if (!PyTuple_Check(box) || PyTuple_GET_SIZE(box) > MAX_ROOT) return (Root){room, 0};
    u32 length = (u32)PyTuple_GET_SIZE(box);
    for (u32 i = 0; i < length; i++) {
        u32 letter = only_bit(core, PyTuple_GET_ITEM(box, i));
        if (letter >= core->letters) return (Root){room, 0};
        room[i] = (Slot)letter;
    }
    return (Root){room, length};
}

/* The number of roots, or some number past 2^32. */
u64 box_size(const Core *core, Box box) {
    u64 size = 1;
    for (u32 i = 0; i < box.length && size >> 32 == 0; i++) {
        if (!is_open(box.at[i])) continue;
        u32 count = 0;
        for (size_t n = 0; n < slot_words(core); n++) count += count_bits(letters_of(core, box.at[i])[n]);
        size *= count;
    }
    return size;
}

/* In the order of `roots_in`, and without their entries. Each root lasts only for its visit. */
void each_root(Core *core, Box box, Visit *visit, void *context) {
    Slot letters[MAX_ROOT];
    for (u32 from = 0;;) {
        for (; from < box.length; from++) letters[from] = (Slot)next_letter(core, box.at[from], 0);
        visit(core, (Root){letters, box.length}, NULL, context);
        u32 next = NONE;
        while (from && (next = next_letter(core, box.at[from - 1], letters[from - 1] + 1)) == NONE)
            from--;
        if (!from) return;
        letters[from - 1] = (Slot)next;
    }
}

/* It leaves room for two more bytes. */
static inline char *put_name(Core *core, char *at, u32 letter, char after) {
    Text name = core->names[letter];
    if (name.size + 3 > (size_t)(core->text + MAX_TEXT - at)) give_up(core);
    at = copy_text(at, name);
    *at = after;
    return at + 1;
}

Text show_box(Core *core, Box box) {
    if (core->text_size == MAX_TEXT) give_up(core);
    char *start = core->text + core->text_size, *at = start;
    for (u32 i = 0; i < box.length; i++) {
        if (!is_open(box.at[i])) {
            at = put_name(core, at, box.at[i], '.');
            continue;
        }
        *at++ = '(';
        EACH_LETTER(letter, box.at[i]) at = put_name(core, at, letter, ';');
        at[-1] = ')';
        *at++ = '.';
    }
    core->text_size += at - start;
    return (Text){start, at - start - (at > start)};
}

/* ---- From roots to boxes, as `canonical` in guessed_roots.py ---- */

typedef struct { Slot *slots; Set cells; } Guess;
typedef struct { Guess *at; size_t count; u32 length; } Guesses;
/* Letters of one slot that the same guesses follow. `letters` is NULL while there is only one. */
typedef struct { size_t start, count; u64 *letters; } Group;

static bool same_ends(const Guess *one, const Guess *other, size_t count, u32 from, u32 length) {
    for (; count--; one++, other++)
        if (one->cells != other->cells ||
            memcmp(one->slots + from, other->slots + from, (length - from) * sizeof(Slot)))
            return false;
    return true;
}

static void add_letter(Core *core, Group *group, Slot first, Slot letter) {
    if (!group->letters) {
        group->letters = memset(scratch(core, 8 * slot_words(core)), 0, 8 * slot_words(core));
        group->letters[first / 64] = (u64)1 << first % 64;
    }
    group->letters[letter / 64] |= (u64)1 << letter % 64;
}

/* The roots agree before `slot`. */
static void add_guesses(Core *core, Guesses *guesses, const Find *start, const Find *end, u32 slot) {
    if (start + 1 == end) {
        guesses->at[guesses->count++] = (Guess){(Slot *)lasting(core, start->root).at, start->cells};
        return;
    }
    while (start->root.at[slot] == end[-1].root.at[slot]) slot++;
    size_t most = Py_MIN((size_t)(end - start), core->letters);
    Group *groups = scratch(core, most * sizeof(Group)), *last = groups;
    for (const Find *stop; start < end; start = stop) {
        Slot letter = start->root.at[slot];
        for (stop = start + 1; stop < end && stop->root.at[slot] == letter;) stop++;
        size_t first = guesses->count;
        add_guesses(core, guesses, start, stop, slot + 1);
        size_t count = guesses->count - first;
        Group *group = groups;
        while (group < last && !(group->count == count &&
                                 same_ends(guesses->at + group->start, guesses->at + first, count,
                                           slot + 1, guesses->length)))
            group++;
        if (group == last) {
            *last++ = (Group){first, count, NULL};
            continue;
        }
        guesses->count = first;
        add_letter(core, group, guesses->at[group->start].slots[slot], letter);
    }
    for (const Group *group = groups; group < last; group++) {
        if (!group->letters) continue;
        Slot name = name_slot(core, group->letters);
        for (size_t n = 0; n < group->count; n++) guesses->at[group->start + n].slots[slot] = name;
    }
}

/* The finds have distinct roots of one length, in order. */
void box_up(Core *core, const Find *start, const Find *end, TakeBox *take) {
    if (start + 1 == end) {
        take(core, start, start->root, start->cells);
        return;
    }
    Guesses guesses = {scratch(core, (end - start) * sizeof(Guess)), 0, start->root.length};
    add_guesses(core, &guesses, start, end, 0);
    for (const Guess *guess = guesses.at; guess < guesses.at + guesses.count; guess++)
        take(core, start, (Box){guess->slots, guesses.length}, guess->cells);
}
