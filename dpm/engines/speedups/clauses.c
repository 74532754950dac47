/* Selecting solved clauses by text or by root, and spelling them, as patterns.py does. */
#include "core.h"

/* ---- Conditions ---- */

bool obeys(const Root *root, const u32 *links) {
    for (u32 word = 0; word < LINK_WORDS; word++)
        EACH_BIT(bit, links[word]) {
            u32 low = (32 * word + bit) / 2, high = 1;
            while (low >= high) low -= high++;
            if (high >= root->length) return false;
            if ((root->letters[low] != root->letters[high]) != (bit & 1)) return false;
        }
    return true;
}

static inline bool holds(const Tables *tables, u32 condition, const Root *root) {
    Numbers tests = row(tables->conditions, condition);
    for (const Number *test = tests.at; test < tests.at + tests.size; test += 3) {
        if (test[0]) {
            if (((u64)test[2] << 32 * test[1]) >> root->letters[test[0] - 1] & 1) return false;
        } else {
            u32 links[LINK_WORDS] = {0};
            links[test[1]] = test[2];
            if (!obeys(root, links)) return false;
        }
    }
    return true;
}

/* The region with a condition added, in `room` if that changes it; NULL if a slot is left empty. */
static inline const Region *narrowed(const Tables *tables, u32 condition, const Region *region,
                                     Region *room) {
    Numbers tests = row(tables->conditions, condition);
    const Number *end = tests.at + tests.size;
    if (!tests.size) return region;
    for (const Number *test = tests.at; test < end; test += 3)
        if (test[0] && !(region->slots[test[0] - 1] & ~((u64)test[2] << 32 * test[1]))) return NULL;
    *room = *region;
    for (const Number *test = tests.at; test < end; test += 3) {
        if (!test[0]) room->links[test[1]] |= test[2];
        else if (!(room->slots[test[0] - 1] &= ~((u64)test[2] << 32 * test[1]))) return NULL;
    }
    return room;
}

/* ---- By text ---- */

typedef struct {
    Core *core;
    const Reading *reading;
    const Node *nodes;
    const Py_UCS4 *word;
    u32 size, last;
    u32 remaining[MAX_WORD + 1]; /* the buckets of the characters from each offset on */
} Walk;

static void arrive(const Walk *walk, const Node *node, const Region *region) {
    Core *core = walk->core;
    const Tables *tables = &core->tables;
    const Number *ends = tables->ends[walk->reading->spelling].at;
    for (u32 start = node->ends, stop; start < node[1].ends; start = stop) {
        const Clause *clause = clause_at(tables, ends[start]);
        for (stop = start + 1; stop < node[1].ends; stop++) {
            const Clause *next = clause_at(tables, ends[stop]);
            if (next->condition != clause->condition || next->length != clause->length) break;
        }
        if (core->match_count == MAX_MATCHES) give_up(core);
        Match *found = &core->matches[core->match_count];
        const Region *roots = narrowed(tables, clause->condition, region, &found->region);
        if (!roots) continue;
        if (roots == region) found->region = *region;
        found->clauses = (Numbers){ends + start, stop - start};
        found->length = clause->length;
        found->reading = walk->reading;
        core->match_count++;
    }
}

static void advance(const Walk *walk, const Node *node, u32 offset, const Region *region, u32 depth);

static inline void try_cases(const Walk *walk, const Node *node, u32 bucket, u32 offset,
                             const Region *region, u32 depth) {
    const Tables *tables = &walk->core->tables;
    const Number *piece = row(tables->pieces, node->step >> 1).at, *cases = piece + BUCKETS + 2;
    for (u32 n = piece[bucket]; n < piece[bucket + 1]; n++) {
        Numbers text = row(tables->texts, cases[2 * n]);
        if (text.size > walk->size - offset) continue;
        u32 i = 0;
        while (i < text.size && text.at[i] == walk->word[offset + i]) i++;
        if (i < text.size) continue;
        Region room;
        const Region *roots = narrowed(tables, cases[2 * n + 1], region, &room);
        if (roots) advance(walk, node, offset + i, roots, depth);
    }
}

static void advance(const Walk *walk, const Node *node, u32 offset, const Region *region, u32 depth) {
    u32 left = walk->size - offset, bucket = left ? walk->word[offset] % BUCKETS : BUCKETS;
    u32 length = 1u << (left < 31 ? left : 31), absent = ~walk->remaining[offset];
    if (depth > MAX_DEPTH) give_up(walk->core);
    if (!left) arrive(walk, node, region);
    const Node *stop = walk->nodes + node[1].children;
    for (const Node *child = walk->nodes + node->children; child < stop; child++) {
        bool fits = (child->lengths & length) != 0;
        if (left)
            fits &= (child->firsts >> bucket) & (child->lasts >> walk->last) &
                    !(child->needs & absent);
        if (!fits) continue;
        Region room;
        const Region *roots = narrowed(&walk->core->tables, child->condition, region, &room);
        if (!roots) continue;
        if (child->step & 1) {
            if (left) try_cases(walk, child, bucket, offset, roots, depth + 1);
            try_cases(walk, child, BUCKETS, offset, roots, depth + 1);
        } else if (left && child->step >> 1 == walk->word[offset]) {
            advance(walk, child, offset + 1, roots, depth + 1);
        }
    }
}

/* Adds to the matches. The word has from 1 to MAX_WORD characters. */
void match(Core *core, const Reading *reading, const Py_UCS4 *word, u32 size) {
    Walk walk;
    walk.core = core;
    walk.reading = reading;
    walk.nodes = (const Node *)core->tables.tries[reading->spelling].at;
    walk.word = word;
    walk.size = size;
    walk.last = word[size - 1] % BUCKETS;
    walk.remaining[size] = 0;
    for (u32 i = size; i--;) walk.remaining[i] = walk.remaining[i + 1] | 1u << word[i] % BUCKETS;
    Region anything = {{0}, {0}};
    for (u32 i = 0; i < MAX_SLOTS; i++) anything.slots[i] = ~(u64)0 >> (64 - core->tables.letters);
    advance(&walk, walk.nodes, 0, &anything, 0);
}

/* ---- By root ---- */

/* Adds a find, without its texts, for each clause that wins for the root in some of the cells,
 * and in one of `entries` if they are given. */
void select_clauses(Core *core, const Root *root, Set cells, const Entries *entries) {
    const Tables *tables = &core->tables;
    if (tables->first_row[root->length] == NONE) return;
    Numbers wanted = clauses_for(core, cells), rows[MAX_SLOTS];
    u32 start = 0, stop = wanted.size, *restrict bits = core->clause_bits;
    for (u32 i = 0; i < root->length; i++) {
        u32 number = tables->first_row[root->length] + i * tables->letters + root->letters[i];
        rows[i] = row(tables->by_root, number);
        if (start < rows[i].at[0]) start = rows[i].at[0];
        if (stop > rows[i].at[0] + rows[i].size - 1) stop = rows[i].at[0] + rows[i].size - 1;
    }
    if (start >= stop) return;
    size_t count = stop - start;
    memcpy(bits, wanted.at + start, 4 * count);
    for (u32 i = 0; i < root->length; i++) {
        const Number *restrict allowed = rows[i].at + 1 + (start - rows[i].at[0]);
        for (size_t word = 0; word < count; word++) bits[word] &= allowed[word];
    }
    bits[count] = 0;
    for (size_t word = 0; word < count; word += 2)
        EACH_BIT(bit, bits[word] | (u64)bits[word + 1] << 32) {
            u64 number = 32 * (start + word) + bit;
            if (number >= tables->clause_count) return;
            const Clause *clause = clause_at(tables, number);
            Set held = cells_of(core, clause);
            if (entries && !listed_in(core, entries, held)) continue;
            held = meet(core, held, cells);
            if (held && holds(tables, clause->condition, root))
                *add_find(core) = (Find){.root = *root, .rank = number, .cells = held};
        }
}

static inline void add_character(Core *core, u32 code) {
    if (core->text_size + 4 > MAX_TEXT) give_up(core);
    char *at = core->text + core->text_size;
    u32 more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    for (u32 i = more; i; i--, code >>= 6) at[i] = 0x80 | (code & 0x3F);
    at[0] = leads[more] | code;
    core->text_size += more + 1;
}

Text spell(Core *core, const Clause *clause, u32 spelling, const Root *root) {
    const Tables *tables = &core->tables;
    Numbers steps = row(tables->skeletons, clause->skeletons[spelling]);
    size_t start = core->text_size;
    for (u32 n = 0; n < steps.size; n++) {
        if (!(steps.at[n] & 1)) {
            add_character(core, steps.at[n] >> 1);
            continue;
        }
        Numbers piece = row(tables->pieces, steps.at[n] >> 1);
        u32 at = BUCKETS + 2;
        while (at < piece.size && !holds(tables, piece.at[at + 1], root)) at += 2;
        if (at == piece.size) give_up(core);
        Numbers text = row(tables->texts, piece.at[at]);
        for (u32 i = 0; i < text.size; i++) add_character(core, text.at[i]);
    }
    return text_since(core, start);
}
