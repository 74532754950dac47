/* A quicker way than tree.c to the clauses that match a word, for listed roots alone.
 *
 * The lexicon uses a fraction of the clauses, each with few letters in each slot, and a spelling
 * writes many of them alike. For each length, position and bucket of characters a bitset holds the
 * skeletons that may have it, so a word's candidates are the AND of its characters' sets. They are
 * then matched exactly. No word is stored.
 */
#include "conditions.h"

#define MAX_STEPS 64
#define STRIDE 4 /* words that are sifted at once; every row has a multiple of it */
#define BATCH 32
#define NEAR_SLOTS 4

struct Use { Region region; u32 clause, length; };
/* The uses with one skeleton and length, and the letters of them all. `first` leads through `next`. */
typedef struct { Region region; const u32 *steps; u32 size, first; } Group;
typedef u32 Candidate; /* the number of a group */
/* `bits` has a row of `words` for each position and bucket, with a bit for each candidate.
 * `strides` has a word for each row, with a bit for the strides in which it has some, modulo 64. */
typedef struct { u32 count, words; Candidate *candidates; u64 *bits, *strides; } Mesh;
/* A case of a piece. `allowed` has its bans on the first slots, and `rest` its condition if that says more. */
struct Case { u64 allowed[NEAR_SLOTS]; const u32 *text; u32 size, first, rest; bool marked; };
struct Sieve { Mesh meshes[SIEVE_LENGTHS]; Group *groups; u32 group_count, *next; };

/* ---- The clauses in use ---- */

static void note_uses(Core *core, Root root, Entries *entries, u32 *numbers) {
    core->find_count = 0;
    for (u32 i = 0; i < entries->count; i++) select_for_entry(core, root, &entries->at[i]);
    for (const Find *find = core->finds; find < core->finds + core->find_count; find++) {
        if (!numbers[find->rank]) numbers[find->rank] = ++solved_of(core)->use_count;
        struct Use *use = &solved_of(core)->uses[numbers[find->rank] - 1];
        use->clause = find->rank;
        use->length = root.length;
        for (u32 i = 0; i < root.length; i++) use->region.slots[i] |= (u64)1 << root.at[i];
    }
    core->find_count = 0;
}

static void find_uses(Core *core) {
    const Tables *tables = tables_of(core);
    u32 *numbers = kept(core, tables->clause_count * sizeof(u32));
    solved_of(core)->uses = kept(core, tables->clause_count * sizeof(struct Use));
    solved_of(core)->use_count = 0;
    solved_of(core)->unpacked = kept(core, row_count(tables->pieces) * sizeof(struct Case *));
    for (u32 n = 0; n < core->lexicon.count; n++) {
        Entries *entries = entries_of(core, n);
        note_uses(core, entries->root, entries, numbers);
    }
    for (struct Use *use = solved_of(core)->uses; use < solved_of(core)->uses + solved_of(core)->use_count; use++) {
        const Clause *clause = clause_at(tables, use->clause);
        for (u32 i = clause->length; i < MAX_SLOTS; i++) use->region.slots[i] = ~(u64)0;
        Region room;
        const Region *linked = narrowed(tables, clause->condition, &use->region, &room);
        if (linked) use->region = *linked;
    }
    solved_of(core)->uses_found = true;
}

/* ---- Building ---- */

/* The texts of one step: bit n of `sizes`, and the buckets at each offset of those of size n. */
typedef struct { u32 sizes, buckets[SIEVE_LENGTHS][SIEVE_LENGTHS]; } Outline;

static void add_outline(Outline *outline, const u32 *text, u32 size) {
    if (size >= SIEVE_LENGTHS) return;
    if (!(outline->sizes >> size & 1)) memset(outline->buckets[size], 0, size * sizeof(u32));
    outline->sizes |= 1u << size;
    for (u32 i = 0; i < size; i++) outline->buckets[size][i] |= 1u << text[i] % BUCKETS;
}

static const struct Case *cases_anew(Core *core, u32 number) {
    const Tables *tables = tables_of(core);
    Numbers piece = row(tables->pieces, number);
    struct Case *cases = kept(core, (piece.size - BUCKETS - 2) / 2 * sizeof *cases), *next = cases;
    for (u32 at = BUCKETS + 2; at < piece.size; at += 2, next++) {
        Numbers text = row(tables->texts, piece.at[at]), tests = row(tables->conditions, piece.at[at + 1]);
        *next = (struct Case){{0}, text.at, text.size, text.size ? text.at[0] : 0, NONE, false};
        for (u32 i = 0; i < text.size; i++) next->marked |= mark_class(core, text.at[i]) != 0;
        memset(next->allowed, 0xFF, sizeof next->allowed);
        for (const u32 *test = tests.at; test < tests.at + tests.size; test += 3) {
            if (test[0] && test[0] <= NEAR_SLOTS) next->allowed[test[0] - 1] &= ~banned_by(test);
            else next->rest = piece.at[at + 1];
        }
    }
    return solved_of(core)->unpacked[number] = cases;
}

static inline const struct Case *cases_of(Core *core, u32 piece) {
    const struct Case *cases = solved_of(core)->unpacked[piece];
    return cases ? cases : cases_anew(core, piece);
}

static inline bool leaves_letters(const struct Case *one, const Region *region) {
    for (u32 i = 0; i < NEAR_SLOTS; i++)
        if (!(one->allowed[i] & region->slots[i])) return false;
    return true;
}

static void find_outline(Core *core, u32 step, const Region *region, Outline *outline) {
    outline->sizes = 0;
    if (!(step & 1)) {
        u32 character = step >> 1;
        if (solved_of(core)->marked || !mark_class(core, character)) add_outline(outline, &character, 1);
        return;
    }
    const Tables *tables = tables_of(core);
    const struct Case *next = cases_of(core, step >> 1);
    for (u32 count = (row(tables->pieces, step >> 1).size - BUCKETS - 2) / 2; count--; next++)
        if (next->marked <= solved_of(core)->marked && leaves_letters(next, region) &&
            (next->rest == NONE || may_hold(tables, next->rest, region)))
            add_outline(outline, next->text, next->size);
}

static u32 sums(u32 one, u32 other) {
    u32 all = 0;
    EACH_BIT(size, other) all |= one << size;
    return all & ((1u << SIEVE_LENGTHS) - 1);
}

static u32 words_for(u32 bits) { return (bits + 64 * STRIDE - 1) / (64 * STRIDE) * STRIDE; }

/* Enters a group under each length that its words may have. */
static void enter(Core *core, struct Sieve *sieve, u32 number, Outline *outlines) {
    const Group *group = &sieve->groups[number];
    Numbers steps = {group->steps, group->size};
    u32 after[MAX_STEPS + 1];
    if (steps.size > MAX_STEPS) give_up(core);
    after[steps.size] = 1;
    for (u32 n = steps.size; n--;) {
        find_outline(core, steps.at[n], &group->region, &outlines[n]);
        after[n] = sums(after[n + 1], outlines[n].sizes);
    }
    EACH_BIT(length, after[0] & ~1u) {
        u32 buckets[SIEVE_LENGTHS] = {0}, before = 1;
        for (u32 n = 0; n < steps.size; before = sums(before, outlines[n++].sizes))
            EACH_BIT(start, before)
                EACH_BIT(size, outlines[n].sizes)
                    if (start + size <= length && after[n + 1] >> (length - start - size) & 1)
                        for (u32 i = 0; i < size; i++) buckets[start + i] |= outlines[n].buckets[size][i];
        Mesh *mesh = &sieve->meshes[length];
        if (!mesh->bits) {
            mesh->words = words_for(sieve->group_count);
            mesh->candidates = kept(core, sieve->group_count * sizeof(Candidate));
            mesh->bits = kept(core, length * BUCKETS * mesh->words * sizeof(u64));
            mesh->strides = kept(core, length * BUCKETS * sizeof(u64));
        }
        u64 *column = mesh->bits + mesh->count / 64, bit = (u64)1 << mesh->count % 64;
        for (u32 i = 0; i < length; i++)
            EACH_BIT(bucket, buckets[i]) {
                column[(i * BUCKETS + bucket) * mesh->words] |= bit;
                mesh->strides[i * BUCKETS + bucket] |= (u64)1 << mesh->count / (64 * STRIDE) % 64;
            }
        mesh->candidates[mesh->count++] = number;
    }
}

static void close_up(Mesh *mesh, u32 length) {
    size_t words = words_for(mesh->count);
    for (size_t n = 0; words && n < length * BUCKETS; n++)
        memmove(mesh->bits + n * words, mesh->bits + n * mesh->words, 8 * words);
    mesh->words = words;
}

static void find_groups(Core *core, struct Sieve *sieve, u32 spelling) {
    const Solved *solved = solved_of(core);
    const Tables *tables = &solved->tables;
    u32 *latest = kept(core, row_count(tables->skeletons) * sizeof(u32));
    sieve->groups = kept(core, solved->use_count * sizeof(Group));
    sieve->next = kept(core, solved->use_count * sizeof(u32));
    for (u32 n = 0; n < solved->use_count; n++) {
        const struct Use *use = &solved->uses[n];
        u32 skeleton = clause_at(tables, use->clause)->skeletons[spelling];
        Group *group = latest[skeleton] ? sieve->groups + latest[skeleton] - 1 : NULL;
        if (!group || solved->uses[group->first].length != use->length) {
            Numbers steps = row(tables->skeletons, skeleton);
            group = &sieve->groups[sieve->group_count++];
            *group = (Group){{{0}, {0}}, steps.at, steps.size, NONE};
            latest[skeleton] = sieve->group_count;
        }
        for (u32 i = 0; i < MAX_SLOTS; i++) group->region.slots[i] |= use->region.slots[i];
        sieve->next[n] = group->first;
        group->first = n;
    }
}

/* This uses up the finds. If it gives up, the tree goes on serving. */
void build_sieve(Core *core, u32 spelling) {
    Solved *solved = solved_of(core);
    if (solved->lookups[spelling][solved->marked]++ != core->patience) return;
    if (!solved->uses_found) find_uses(core);
    struct Sieve *sieve = kept(core, sizeof *sieve);
    Outline *outlines = kept(core, MAX_STEPS * sizeof(Outline));
    find_groups(core, sieve, spelling);
    for (u32 n = 0; n < sieve->group_count; n++) enter(core, sieve, n, outlines);
    for (u32 length = 0; length < SIEVE_LENGTHS; length++) close_up(&sieve->meshes[length], length);
    solved->sieves[spelling][solved->marked] = sieve;
}

/* ---- Sifting ---- */

typedef struct { Core *core; const Reading *reading; const u32 *wanted, *next, *end; u32 first; size_t start; } Trial;

/* Moves over fixed characters. False if they differ, or end the skeleton before the word ends. */
static inline bool passes(const Trial *trial, const u32 **step, u32 *offset) {
    const Reading *reading = trial->reading;
    for (; *step < trial->end && !(**step & 1); ++*step, ++*offset)
        if (*offset == reading->size || **step >> 1 != reading->word[*offset]) return false;
    return *step < trial->end || *offset == reading->size;
}

/* The first use from this one on that has a wanted cell, or NONE. */
static inline u32 next_wanted(const Trial *trial, u32 use) {
    const struct Use *uses = solved_of(trial->core)->uses;
    while (trial->wanted && use != NONE && !(trial->wanted[uses[use].clause / 32] >> uses[use].clause % 32 & 1))
        use = trial->next[use];
    return use;
}

/* A reading's matches stay in the order of their uses, so that two spellings' can be compared. */
static void add_matches(const Trial *trial, const Region *region) {
    const Solved *solved = solved_of(trial->core);
    for (u32 n = trial->first; n != NONE; n = next_wanted(trial, trial->next[n])) {
        const struct Use *use = &solved->uses[n];
        u32 slot = 0;
        while (slot < use->length && use->region.slots[slot] & region->slots[slot]) slot++;
        if (slot < use->length) continue;
        Match *found = add_match(trial->core), *start = solved->matches + trial->start;
        for (; found > start && found[-1].clauses.at > &use->clause; found--) *found = found[-1];
        *found = (Match){use->region, {&use->clause, 1}, use->length, trial->reading};
        for (u32 i = 0; i < use->length; i++) found->region.slots[i] &= region->slots[i];
        for (u32 i = 0; i < LINK_WORDS; i++) found->region.links[i] |= region->links[i];
    }
}

static void follow(const Trial *trial, const u32 *step, u32 offset, const Region *region) {
    const Tables *tables = tables_of(trial->core);
    const Reading *reading = trial->reading;
    if (!passes(trial, &step, &offset)) return;
    if (step == trial->end) {
        add_matches(trial, region);
        return;
    }
    const u32 *bounds = row(tables->pieces, *step >> 1).at;
    const struct Case *cases = cases_of(trial->core, *step >> 1);
    const Py_UCS4 *word = reading->word + offset;
    u32 left = reading->size - offset;
    bool marked = solved_of(trial->core)->marked;
    for (u32 bucket = left ? *word % BUCKETS : BUCKETS;; bucket = BUCKETS) {
        const struct Case *one = cases + bounds[bucket], *end = cases + bounds[bucket + 1];
        for (; one < end; one++) {
            if (one->marked > marked || !leaves_letters(one, region) || one->size > left) continue;
            u32 same = one->size && one->first == *word, reached = offset + one->size;
            while (same && same < one->size && one->text[same] == word[same]) same++;
            const u32 *next = step + 1;
            if (same < one->size || !passes(trial, &next, &reached)) continue;
            Region near = *region, room;
            for (u32 i = 0; i < NEAR_SLOTS; i++) near.slots[i] &= one->allowed[i];
            const Region *roots = one->rest == NONE ? &near : narrowed(tables, one->rest, &near, &room);
            if (roots) follow(trial, next, reached, roots);
        }
        if (bucket == BUCKETS) return;
    }
}

/* Memory is asked for all of them before any is needed, so that the waits overlap. */
static void try_all(Trial *trial, const struct Sieve *sieve, const Candidate *batch, u32 count) {
    for (u32 n = 0; n < count; n++) {
        const Group *group = &sieve->groups[batch[n]];
        prefetch(group->steps);
        prefetch(&solved_of(trial->core)->uses[group->first]);
    }
    for (u32 n = 0; n < count; n++) {
        const Group *group = &sieve->groups[batch[n]];
        if ((trial->first = next_wanted(trial, group->first)) == NONE) continue;
        trial->end = group->steps + group->size;
        follow(trial, group->steps, 0, &group->region);
    }
}

/* Adds the matches that hold listed roots, or is false if the tree must be walked instead. */
bool sift(Core *core, const Reading *reading) {
    const struct Sieve *sieve = solved_of(core)->sieves[reading->spelling][solved_of(core)->marked];
    if (!sieve || reading->size >= SIEVE_LENGTHS) return false;
    const Mesh *mesh = &sieve->meshes[reading->size];
    const u64 *having[SIEVE_LENGTHS];
    const u32 *wanted = core->wanted == core->unlisted.cells ? NULL : clauses_holding(core, core->wanted);
    Trial trial = {core, reading, wanted, sieve->next, NULL, 0, solved_of(core)->match_count};
    Candidate batch[BATCH];
    u32 count = 0;
    u64 strides = ~(u64)0;
    for (u32 i = 0; mesh->words && i < reading->size; i++) {
        size_t row = i * BUCKETS + reading->word[i] % BUCKETS;
        having[i] = mesh->bits + row * mesh->words;
        strides &= mesh->strides[row];
    }
    for (u32 start = 0; start < mesh->words; start += STRIDE) {
        if (!(strides >> start / STRIDE % 64 & 1)) continue;
        u64 bits[STRIDE], any = 0;
        memset(bits, 0xFF, sizeof bits);
        for (u32 i = 0; i < reading->size; i++)
            for (u32 n = 0; n < STRIDE; n++) bits[n] &= having[i][start + (size_t)n];
        for (u32 n = 0; n < STRIDE; n++) any |= bits[n];
        if (!any) continue;
        any = 0;
        for (u32 n = 0; n < STRIDE; n++) any |= (u64)(bits[n] != 0) << n;
        EACH_BIT(n, any)
            EACH_BIT(bit, bits[n]) {
                if (count == BATCH) try_all(&trial, sieve, batch, count), count = 0;
                batch[count] = mesh->candidates[64 * (start + n) + bit];
                prefetch(&sieve->groups[batch[count]]);
                prefetch(&sieve->groups[batch[count++]].steps);
            }
    }
    try_all(&trial, sieve, batch, count);
    return true;
}
