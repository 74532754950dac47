/* The solved clauses that match a word, by a walk of the tree, as in `Patterns.analyse`. */
#include "conditions.h"

typedef struct {
    Core *core;
    const Reading *reading;
    const TreeNode *nodes;
    const Py_UCS4 *word;
    u32 size, last;
    u32 remaining[MAX_WORD + 1]; /* the buckets of the characters from each offset on */
} Walk;

static void arrive(const Walk *walk, const TreeNode *node, const Region *region) {
    Core *core = walk->core;
    const Tables *tables = tables_of(core);
    const u32 *ends = tables->ends[walk->reading->spelling].at;
    for (u32 start = node->ends, stop; start < node[1].ends; start = stop) {
        const Clause *clause = clause_at(tables, ends[start]);
        for (stop = start + 1; stop < node[1].ends; stop++) {
            const Clause *next = clause_at(tables, ends[stop]);
            if (next->condition != clause->condition || next->length != clause->length) break;
        }
        Region room;
        const Region *roots = narrowed(tables, clause->condition, region, &room);
        Numbers clauses = {ends + start, stop - start};
        if (roots) *add_match(core) = (Match){*roots, clauses, clause->length, walk->reading};
    }
}

static void advance(const Walk *walk, const TreeNode *node, u32 offset, const Region *region, u32 depth);

static inline void try_cases(const Walk *walk, const TreeNode *node, u32 bucket, u32 offset,
                             const Region *region, u32 depth) {
    const Tables *tables = tables_of(walk->core);
    const u32 *piece = row(tables->pieces, node->step >> 1).at, *cases = piece + BUCKETS + 2;
    for (u32 n = piece[bucket]; n < piece[bucket + 1]; n++) {
        u32 size = text_at(tables, cases[2 * n], walk->reading, offset);
        if (size == NONE) continue;
        Region room;
        const Region *roots = narrowed(tables, cases[2 * n + 1], region, &room);
        if (roots) advance(walk, node, offset + size, roots, depth);
    }
}

static void advance(const Walk *walk, const TreeNode *node, u32 offset, const Region *region, u32 depth) {
    u32 left = walk->size - offset, bucket = left ? walk->word[offset] % BUCKETS : BUCKETS;
    u32 length = 1u << (left < 31 ? left : 31), absent = ~walk->remaining[offset];
    if (depth > MAX_DEPTH) give_up(walk->core);
    if (!left) arrive(walk, node, region);
    const TreeNode *stop = walk->nodes + node[1].children;
    for (const TreeNode *child = walk->nodes + node->children; child < stop; child++) {
        bool fits = (child->lengths & length) != 0;
        if (left)
            fits &= (child->firsts >> bucket) & (child->lasts >> walk->last) &
                    !(child->needs & absent);
        if (!fits) continue;
        Region room;
        const Region *roots = narrowed(tables_of(walk->core), child->condition, region, &room);
        if (!roots) continue;
        if (child->step & 1) {
            if (left) try_cases(walk, child, bucket, offset, roots, depth + 1);
            try_cases(walk, child, BUCKETS, offset, roots, depth + 1);
        } else if (left && child->step >> 1 == walk->word[offset]) {
            advance(walk, child, offset + 1, roots, depth + 1);
        }
    }
}

/* Adds to the matches. */
void match(Core *core, const Reading *reading) {
    const Py_UCS4 *word = reading->word;
    u32 size = reading->size;
    Walk walk;
    walk.core = core;
    walk.reading = reading;
    walk.nodes = trie_of(core, &solved_of(core)->tables, reading->spelling);
    walk.word = word;
    walk.size = size;
    walk.last = word[size - 1] % BUCKETS;
    walk.remaining[size] = 0;
    for (u32 i = size; i--;) walk.remaining[i] = walk.remaining[i + 1] | 1u << word[i] % BUCKETS;
    Region anything = {{0}, {0}};
    for (u32 i = 0; i < MAX_SLOTS; i++) anything.slots[i] = ~(u64)0 >> (64 - tables_of(core)->letters);
    advance(&walk, walk.nodes, 0, &anything, 0);
}
