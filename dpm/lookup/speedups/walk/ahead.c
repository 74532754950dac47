/* The states from which the rest of a word can still be written, whatever the root and the cells.
 *
 * Most paths would fail a few letters on, and a guess has no lexicon to cut them short. These
 * sets come from reading the word backwards. Words end alike, so each step is worked out once.
 */
#include "transducer.h"

/* Past these, working out the sets would cost more than the paths that they spare. */
#define MOST_NODES 16384
#define MOST_PAIRS (1 << 20)
#define FREE_MISSES 50000
#define LOOKUPS_FOR_A_MISS 16

/* An arc writes one character at a time, so a longer text has nodes of its own after the states. */
typedef struct { uint16_t from, to; u32 code; } Edge;
typedef struct { u32 number, spelling; u64 bits[]; } Live;
struct Backwards {
    u32 words; /* of a set; 0 if the transducer is too large */
    /* Where each list of edges starts: one for each group of codes, and then one for each node,
     * of the silent edges that lead to it. */
    u32 *starts, *agenda;
    u64 *bits;
    Edge *edges;
};

static inline void mark(struct Backwards *back, u32 node, u32 *count) {
    if (back->bits[node / 64] >> node % 64 & 1) return;
    back->bits[node / 64] |= (u64)1 << node % 64;
    back->agenda[(*count)++] = node;
}

/* The marked nodes and those that reach them in silence. Equal sets are one. */
static const Live *closed(Core *core, struct Backwards *back, u32 spelling, u32 count) {
    while (count) {
        const u32 *start = back->starts + GROUPS + back->agenda[--count];
        for (u32 n = start[0]; n < start[1]; n++) mark(back, back->edges[n].from, &count);
    }
    size_t size = 8 * (size_t)back->words;
    u64 hash = spelling, key;
    for (u32 i = 0; i < back->words; i++) hash = (hash ^ hash >> 31 ^ back->bits[i]) * 0x9E3779B97F4A7C15u;
    for (;; hash += 32) {
        key = (u64)FOR_SOURCE << 60 | (u64)1 << 59 | hash >> 5;
        const u64 *known = map_find(&core->answers, key);
        if (!known) break;
        const Live *live = (const Live *)(uintptr_t)*known;
        if (live->spelling == spelling && !memcmp(live->bits, back->bits, size)) return live;
    }
    Live *live = remembered(core, sizeof *live + size);
    live->number = ((Transducer *)core->state)->live_count++;
    live->spelling = spelling;
    memcpy(live->bits, back->bits, size);
    map_put(core, &core->answers, key, (uintptr_t)live);
    return live;
}

/* Arcs with one text and one target share their nodes. This is where the first of those is noted. */
static u32 *shared_node(const Transducer *machine, u32 *table, const u32 *arc, u32 spelling) {
    return table + (size_t)arc[TEXTS + spelling] * machine->state_count + arc[TARGET];
}

/* The first pass, with no room for edges yet, only counts those of each list. */
static void add_edge(struct Backwards *back, u32 from, u32 to, const u32 *code) {
    u32 *start = back->starts + (code ? *code % GROUPS : GROUPS + to);
    if (back->edges) back->edges[--*start] = (Edge){(uint16_t)from, (uint16_t)to, code ? *code : 0};
    else ++*start;
}

static void add_edges(const Transducer *machine, struct Backwards *back, u32 *table, u32 spelling) {
    for (u32 state = 0; state < machine->state_count; state++)
        for (size_t n = machine->states.at[state]; n < machine->states.at[state + 1]; n++) {
            const u32 *arc = machine->arcs.at + n * machine->stride;
            if (arc[ACTION] == FINISH) continue;
            Numbers text = row(machine->texts, arc[TEXTS + spelling]);
            u32 node = text.size < 2 ? arc[TARGET] : *shared_node(machine, table, arc, spelling);
            add_edge(back, state, node, text.size ? text.at : NULL);
        }
    for (u32 number = 0; number < row_count(machine->texts); number++) {
        Numbers text = row(machine->texts, number);
        for (u32 target = 0; text.size > 1 && target < machine->state_count; target++) {
            u32 node = table[(size_t)number * machine->state_count + target];
            for (u32 i = 1; node && i < text.size; i++, node++)
                add_edge(back, node, i + 1 < text.size ? node + 1 : target, text.at + i);
        }
    }
}

static struct Backwards *reversed(Core *core, u32 spelling) {
    const Transducer *machine = core->state;
    struct Backwards *back = kept(core, sizeof *back);
    size_t nodes = machine->state_count, pairs = row_count(machine->texts) * nodes;
    if (nodes > MOST_NODES || pairs > MOST_PAIRS) return back;
    u32 *table = remembered(core, pairs * sizeof(u32));
    for (size_t n = 0; n < machine->arcs.size && nodes <= MOST_NODES; n += machine->stride) {
        const u32 *arc = machine->arcs.at + n;
        if (arc[ACTION] == FINISH) continue;
        u32 size = row(machine->texts, arc[TEXTS + spelling]).size;
        if (size < 2 || *shared_node(machine, table, arc, spelling)) continue;
        *shared_node(machine, table, arc, spelling) = (u32)nodes;
        nodes += size - 1;
    }
    if (nodes > MOST_NODES) return back;
    back->words = (u32)(nodes + 63) / 64;
    back->bits = kept(core, 8 * (size_t)back->words);
    back->agenda = kept(core, nodes * sizeof(u32));
    back->starts = kept(core, (GROUPS + nodes + 1) * sizeof(u32));
    add_edges(machine, back, table, spelling);
    for (size_t list = 1; list <= GROUPS + nodes; list++) back->starts[list] += back->starts[list - 1];
    back->edges = kept(core, back->starts[GROUPS + nodes] * sizeof(Edge));
    add_edges(machine, back, table, spelling);
    return back;
}

/* The set at the end of a word. */
static const Live *at_end(Core *core, struct Backwards *back, u32 spelling) {
    const Transducer *machine = core->state;
    u32 count = 0;
    memset(back->bits, 0, 8 * (size_t)back->words);
    for (u32 state = 0; state < machine->state_count; state++)
        for (size_t n = machine->states.at[state]; n < machine->states.at[state + 1]; n++)
            if (machine->arcs.at[n * machine->stride + ACTION] == FINISH) mark(back, state, &count);
    return closed(core, back, spelling, count);
}

static const Live *before(Core *core, struct Backwards *back, const Live *after, u32 code) {
    u64 key = (u64)FOR_SOURCE << 60 | (u64)after->number << 21 | code;
    const u64 *known = map_find(&core->answers, key);
    if (known) return (const Live *)(uintptr_t)*known;
    u32 count = 0;
    memset(back->bits, 0, 8 * (size_t)back->words);
    for (u32 n = back->starts[code % GROUPS]; n < back->starts[code % GROUPS + 1]; n++) {
        const Edge *edge = &back->edges[n];
        if (edge->code == code && after->bits[edge->to / 64] >> edge->to % 64 & 1) mark(back, edge->from, &count);
    }
    const Live *live = closed(core, back, after->spelling, count);
    map_put(core, &core->answers, key, (uintptr_t)live);
    core->spent += 4 * sizeof(struct Pair);
    ((Transducer *)core->state)->misses++;
    return live;
}

bool look_ahead(Core *core, const Reading *reading, const u64 **live) {
    Transducer *machine = core->state;
    machine->lookups += reading->size;
    if (machine->misses > FREE_MISSES + machine->lookups / LOOKUPS_FOR_A_MISS) return false;
    struct Backwards **back = &machine->backwards[reading->spelling];
    if (!*back) *back = reversed(core, reading->spelling);
    if (!(*back)->words) return false;
    const void **end = &machine->ends[reading->spelling];
    if (!*end) *end = at_end(core, *back, reading->spelling);
    const Live *at = *end;
    live[reading->size] = at->bits;
    for (u32 i = reading->size; i--;) live[i] = (at = before(core, *back, at, reading->word[i]))->bits;
    return true;
}
