/* The bans and links of table_format.py, tested on a root or added to a region. */
#include "clauses.h"

static inline u64 banned_by(const u32 *test) { return (u64)test[2] << 32 * test[1]; }

static inline bool obeys(Root root, const u32 *links) {
    for (u32 word = 0; word < LINK_WORDS; word++)
        EACH_BIT(bit, links[word]) {
            u32 low = (32 * word + bit) / 2, high = 1;
            while (low >= high) low -= high++;
            if (high >= root.length) return false;
            if ((root.at[low] != root.at[high]) != (bit & 1)) return false;
        }
    return true;
}

static inline bool holds(const Tables *tables, u32 condition, Root root) {
    Numbers tests = row(tables->conditions, condition);
    for (const u32 *test = tests.at; test < tests.at + tests.size; test += 3) {
        if (test[0]) {
            if (banned_by(test) >> root.at[test[0] - 1] & 1) return false;
        } else {
            u32 links[LINK_WORDS] = {0};
            links[test[1]] = test[2];
            if (!obeys(root, links)) return false;
        }
    }
    return true;
}

/* Whether each ban by itself leaves a letter in its slot. */
static inline bool may_hold(const Tables *tables, u32 condition, const Region *region) {
    Numbers tests = row(tables->conditions, condition);
    for (const u32 *test = tests.at; test < tests.at + tests.size; test += 3)
        if (test[0] && !(region->slots[test[0] - 1] & ~banned_by(test))) return false;
    return true;
}

/* The region with a condition added, in `room` if that changes it; NULL if a slot is left empty. */
static inline const Region *narrowed(const Tables *tables, u32 condition, const Region *region,
                                     Region *room) {
    Numbers tests = row(tables->conditions, condition);
    if (!tests.size) return region;
    if (!may_hold(tables, condition, region)) return NULL;
    *room = *region;
    for (const u32 *test = tests.at; test < tests.at + tests.size; test += 3) {
        if (!test[0]) room->links[test[1]] |= test[2];
        else if (!(room->slots[test[0] - 1] &= ~banned_by(test))) return NULL;
    }
    return room;
}

/* The size of a text if the reading has it at `offset`, else NONE. */
static inline u32 text_at(const Tables *tables, u32 number, const Reading *reading, u32 offset) {
    Numbers text = row(tables->texts, number);
    if (text.size > reading->size - offset) return NONE;
    for (u32 i = 0; i < text.size; i++)
        if (text.at[i] != reading->word[offset + i]) return NONE;
    return text.size;
}
