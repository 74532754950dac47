/* Which listed roots a word could have at all, judged by its letters alone.
 *
 * Where a spelling leaves out the vowels, the walk tries each listed beginning in many states, and
 * nearly all fail. So the trie of roots is first matched with no states and no cells: a letter may
 * write any text that it writes on some arc. Of s.e.f.e.r and s.a.f.a, only the first can then give
 * "sfrim", and the walk need not go past s.a.f. Sets of offsets are bits, as in shift-and matching.
 */
#include "transducer.h"

#define MAX_SIZE 4     /* of an arc's text */
#define MAX_OFFSET 59  /* so that no shift passes 64 bits */
#define MAX_VISITS 4000
/* The match costs about as much as a walk of so many steps. */
#define WORTH_STEPS 100
#define FEW_WALKS 16

/* Who writes a text: some letters of the root, or an affix that a slot may follow. */
typedef struct { u64 letters; bool inner; } Writers;
/* `after_silence` has the letters that may follow each one where it writes nothing. */
struct Texts { bool usable; u64 after_silence[64]; Writers of[]; };

typedef struct {
    const Core *core;
    const u64 *after_silence;
    u64 *hopeful, ends, inner[MAX_SIZE + 1], writes[64][MAX_SIZE + 1];
    u32 visits;
} Hopes;

static u64 letters_of(const Transducer *machine, const u32 *arc) {
    Numbers bits = row(machine->letters, arc[LETTERS]);
    u64 letters = 0;
    for (u32 i = 1; i < bits.size; i++) letters |= (u64)bits.at[i] << 32 * (bits.at[0] + i - 1);
    return letters;
}

/* For each state, the letters that the next slot may have. */
static const u64 *next_letters(Core *core) {
    const Transducer *machine = core->state;
    u64 *next = kept(core, machine->state_count * sizeof(u64));
    for (bool more = true; more;) {
        more = false;
        for (u32 state = machine->state_count; state--;)
            for (size_t n = machine->states.at[state]; n < machine->states.at[state + 1]; n++) {
                const u32 *arc = machine->arcs.at + n * machine->stride;
                if (arc[ACTION] == FINISH) continue;
                u64 letters = arc[ACTION] == SLOT ? letters_of(machine, arc) : next[arc[TARGET]];
                more |= (letters & ~next[state]) != 0;
                next[state] |= letters;
            }
    }
    return next;
}

static const struct Texts *texts_of(Core *core, u32 spelling) {
    Transducer *machine = core->state;
    if (machine->writers[spelling]) return machine->writers[spelling];
    struct Texts *texts = kept(core, sizeof *texts + row_count(machine->texts) * sizeof(Writers));
    texts->usable = true;
    if (!machine->next_letters) machine->next_letters = next_letters(core);
    for (u32 state = 0; state < machine->state_count; state++)
        for (size_t n = machine->states.at[state]; machine->open[state] && n < machine->states.at[state + 1]; n++) {
            const u32 *arc = machine->arcs.at + n * machine->stride;
            if (arc[ACTION] == FINISH) continue;
            Writers *writers = &texts->of[arc[TEXTS + spelling]];
            u32 size = row(machine->texts, arc[TEXTS + spelling]).size;
            texts->usable &= size <= MAX_SIZE;
            if (arc[ACTION] != SLOT) {
                writers->inner |= machine->open[arc[TARGET]];
                continue;
            }
            u64 letters = letters_of(machine, arc);
            writers->letters |= letters;
            if (!size) EACH_BIT(letter, letters) texts->after_silence[letter] |= machine->next_letters[arc[TARGET]];
        }
    return machine->writers[spelling] = texts;
}

/* The offsets from which affixes alone can write the rest of the word. */
static u64 after_roots(Core *core, const Reading *reading) {
    const Transducer *machine = core->state;
    const u64 *live[MAX_OFFSET + 1];
    if (!look_ahead(core, reading, false, live)) return ~(u64)0;
    u64 offsets = 0;
    for (u32 offset = 0; offset <= reading->size; offset++) {
        u64 any = 0;
        for (u32 i = 0; !any && i < (machine->state_count + 63) / 64; i++) any = live[offset][i];
        if (any) offsets |= (u64)1 << offset;
    }
    return offsets;
}

/* Where a text that is not empty ends, if it starts at one of the offsets. */
static inline u64 advanced(u64 offsets, const u64 *by_size) {
    u64 next = 0;
    for (u32 size = 1; size <= MAX_SIZE; size++) next |= (offsets & by_size[size]) << size;
    return next;
}

static inline u64 past_affixes(const Hopes *hopes, u64 offsets) {
    for (u64 more; (more = advanced(offsets, hopes->inner) & ~offsets);) offsets |= more;
    return offsets;
}

/* Whether some root that starts so can go on. Its last letter so far was written up to one of the
 * offsets `heard`, or was silent at one of the offsets `silent`. */
static bool has_hope(Hopes *hopes, const Prefix *prefix, u64 heard, u64 silent) {
    if (++hopes->visits > MAX_VISITS) return false;
    heard = past_affixes(hopes, heard);
    u64 any = heard | past_affixes(hopes, silent), letters = 0;
    u64 followers = silent ? hopes->after_silence[prefix->letter] : 0;
    const Prefix *child = children(hopes->core, prefix);
    for (u32 n = 0; n < prefix->count; n++, child++) {
        const u64 *writes = hopes->writes[child->letter];
        u64 from = followers >> child->letter & 1 ? any : heard;
        u64 written = advanced(from, writes), unwritten = from & writes[0];
        if ((written || unwritten) && has_hope(hopes, child, written, unwritten)) letters |= (u64)1 << child->letter;
    }
    hopes->hopeful[prefix - hopes->core->lexicon.prefixes] = letters;
    return letters || (prefix->root != NONE && (any & hopes->ends));
}

/* Whether walks have so many dead ends that the match pays. */
bool is_bushy(const Core *core) {
    const Transducer *machine = core->state;
    return !core->patience || machine->walked > WORTH_STEPS * (machine->walks + FEW_WALKS);
}

/* For each prefix that the walk can reach, the letters that may follow it. NULL if any may. */
const u64 *hopeful_letters(Core *core, const Reading *reading) {
    Transducer *machine = core->state;
    if (!is_bushy(core) || core->letters > 64 || reading->size > MAX_OFFSET) return NULL;
    const struct Texts *texts = texts_of(core, reading->spelling);
    if (!texts->usable) return NULL;
    if (!machine->hopeful) machine->hopeful = kept(core, core->lexicon.prefix_count * sizeof(u64));
    Hopes hopes = {core, texts->after_silence, machine->hopeful, after_roots(core, reading), {0}, {{0}}, 0};
    for (u32 n = 0; n < row_count(machine->texts); n++) {
        const Writers *writers = &texts->of[n];
        if (!(writers->letters || writers->inner)) continue;
        Numbers text = row(machine->texts, n);
        u64 offsets = 0;
        for (u32 offset = 0; offset + text.size <= reading->size; offset++)
            if (!text.size || (text.at[0] == reading->word[offset] &&
                               !memcmp(text.at, reading->word + offset, text.size * sizeof(u32))))
                offsets |= (u64)1 << offset;
        if (!offsets) continue;
        if (writers->inner) hopes.inner[text.size] |= offsets;
        EACH_BIT(letter, writers->letters) hopes.writes[letter][text.size] |= offsets;
    }
    has_hope(&hopes, empty_prefix(core), 1, 0);
    return hopes.visits > MAX_VISITS ? NULL : machine->hopeful;
}
