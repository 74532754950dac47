/* The states from which the rest of a word can still be written, whatever the root and the cells.
 *
 * Most paths would fail a few letters on, and a guess has no lexicon to cut them short. These
 * sets come from reading the word backwards. Words end alike, so each step is worked out once.
 */
#include "transducer.h"

/* Past these, working out the sets would cost more than the paths that they spare. */
#define MOST_NODES 16384
#define FREE_MISSES 50000
#define LOOKUPS_FOR_A_MISS 16

/* An arc writes one character at a time, so a longer text has nodes of its own after the states.
 * `next` is one more than the number of the next edge in its list. */
typedef struct { u32 from, to, code, next; } Edge;
typedef struct { u32 number, spelling; u64 bits[]; } Live;
struct Backwards {
    u32 words, by_code[GROUPS], *silent; /* the lists of edges; silent ones by where they lead */
    u32 *agenda;
    u64 *bits;
    Edge *edges;
    const Live *end;
};

static inline void mark(struct Backwards *back, u32 node, u32 *count) {
    if (back->bits[node / 64] >> node % 64 & 1) return;
    back->bits[node / 64] |= (u64)1 << node % 64;
    back->agenda[(*count)++] = node;
}

/* The marked nodes and those that reach them in silence. Equal sets are one. */
static const Live *closed(Core *core, struct Backwards *back, u32 spelling, u32 count) {
    while (count)
        for (u32 n = back->silent[back->agenda[--count]]; n--; n = back->edges[n].next)
            mark(back, back->edges[n].from, &count);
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

/* Without an `end` if the transducer is too large. */
static struct Backwards *reversed(Core *core, u32 spelling) {
    const Transducer *machine = core->state;
    struct Backwards *back = remembered(core, sizeof *back);
    size_t arcs = machine->arcs.size / machine->stride, more = 0;
    for (size_t n = 0; n < arcs; n++) {
        const u32 *arc = machine->arcs.at + n * machine->stride;
        if (arc[ACTION] != FINISH) more += Py_MAX(row(machine->texts, arc[TEXTS + spelling]).size, 1) - 1;
    }
    size_t nodes = machine->state_count + more;
    if (nodes > MOST_NODES) return back;
    back->words = (u32)(nodes + 63) / 64;
    back->bits = remembered(core, 8 * (size_t)back->words);
    back->silent = remembered(core, nodes * sizeof(u32));
    back->agenda = remembered(core, nodes * sizeof(u32));
    back->edges = remembered(core, (arcs + more) * sizeof(Edge));
    u32 node = machine->state_count, edges = 0, count = 0;
    for (u32 state = 0; state < machine->state_count; state++)
        for (size_t n = machine->states.at[state]; n < machine->states.at[state + 1]; n++) {
            const u32 *arc = machine->arcs.at + n * machine->stride;
            if (arc[ACTION] == FINISH) {
                mark(back, state, &count);
                continue;
            }
            Numbers text = row(machine->texts, arc[TEXTS + spelling]);
            for (u32 i = 0, from = state; !i || i < text.size; i++) {
                u32 to = i + 1 < text.size ? node++ : arc[TARGET], code = text.size ? text.at[i] : 0;
                u32 *list = text.size ? &back->by_code[code % GROUPS] : &back->silent[to];
                back->edges[edges] = (Edge){from, to, code, *list};
                *list = ++edges;
                from = to;
            }
        }
    back->end = closed(core, back, spelling, count);
    return back;
}

static const Live *before(Core *core, struct Backwards *back, const Live *after, u32 code) {
    u64 key = (u64)FOR_SOURCE << 60 | (u64)after->number << 21 | code;
    const u64 *known = map_find(&core->answers, key);
    if (known) return (const Live *)(uintptr_t)*known;
    u32 count = 0;
    memset(back->bits, 0, 8 * (size_t)back->words);
    for (u32 n = back->by_code[code % GROUPS]; n--; n = back->edges[n].next) {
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
    const Live *at = (*back)->end;
    if (!at) return false;
    live[reading->size] = at->bits;
    for (u32 i = reading->size; i--;) live[i] = (at = before(core, *back, at, reading->word[i]))->bits;
    return true;
}
