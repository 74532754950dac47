/* A quicker way than tree.c to the clauses that match a word, for listed roots alone.
 *
 * The lexicon uses a fraction of the clauses, each with few letters in each slot. For each length,
 * position and bucket of characters a bitset holds those that may have it, so a word's candidates
 * are the AND of its characters' sets. They are then matched exactly. No word is stored.
 */
#include "conditions.h"

#define MAX_STEPS 64
#define CACHE_LINE 64
#define STRIDE 8 /* words that are sifted at once; every row has a multiple of it */
#define BATCH 32
#define NEAR_SLOTS 4

struct Use { Region region; u32 clause, length; };
/* A use and its skeleton. They lie side by side, since most of the time goes on reaching memory. */
typedef struct { const u32 *steps; u32 size, use; } Candidate;
/* `bits` has a row of `words` for each position and bucket, with a bit for each candidate.
 * `strides` has a word for each row, with a bit for the strides in which it has some, modulo 64. */
typedef struct { u32 count, words; Candidate *candidates; u64 *bits, *strides; } Mesh;
/* A case of a piece. `allowed` has its bans on the first slots, and `rest` its condition if that says more. */
struct Case { u64 allowed[NEAR_SLOTS]; const u32 *text; u32 size, first, rest; };
struct Sieve { Mesh meshes[SIEVE_LENGTHS]; };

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
        *next = (struct Case){{0}, text.at, text.size, text.size ? text.at[0] : 0, NONE};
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
        add_outline(outline, &character, 1);
        return;
    }
    const Tables *tables = tables_of(core);
    const struct Case *next = cases_of(core, step >> 1);
    for (u32 count = (row(tables->pieces, step >> 1).size - BUCKETS - 2) / 2; count--; next++)
        if (leaves_letters(next, region) && (next->rest == NONE || may_hold(tables, next->rest, region)))
            add_outline(outline, next->text, next->size);
}

static u32 sums(u32 one, u32 other) {
    u32 all = 0;
    EACH_BIT(size, other) all |= one << size;
    return all & ((1u << SIEVE_LENGTHS) - 1);
}

static u32 words_for(u32 bits) { return (bits + 64 * STRIDE - 1) / (64 * STRIDE) * STRIDE; }

/* Enters a use under each length that its words may have. */
static void enter(Core *core, struct Sieve *sieve, u32 number, Numbers steps, Outline *outlines) {
    u32 after[MAX_STEPS + 1];
    if (steps.size > MAX_STEPS) give_up(core);
    after[steps.size] = 1;
    for (u32 n = steps.size; n--;) {
        find_outline(core, steps.at[n], &solved_of(core)->uses[number].region, &outlines[n]);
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
            mesh->words = words_for(solved_of(core)->use_count);
            mesh->candidates = kept(core, solved_of(core)->use_count * sizeof(Candidate));
            mesh->bits = kept(core, length * BUCKETS * mesh->words * sizeof(u64));
            mesh->strides = kept(core, length * BUCKETS * sizeof(u64));
        }
        u64 *column = mesh->bits + mesh->count / 64, bit = (u64)1 << mesh->count % 64;
        for (u32 i = 0; i < length; i++)
            EACH_BIT(bucket, buckets[i]) {
                column[(i * BUCKETS + bucket) * mesh->words] |= bit;
                mesh->strides[i * BUCKETS + bucket] |= (u64)1 << mesh->count / (64 * STRIDE) % 64;
            }
        mesh->candidates[mesh->count++] = (Candidate){steps.at, steps.size, number};
    }
}

static void close_up(Mesh *mesh, u32 length) {
    size_t words = words_for(mesh->count);
    for (size_t n = 0; words && n < length * BUCKETS; n++)
        memmove(mesh->bits + n * words, mesh->bits + n * mesh->words, 8 * words);
    mesh->words = words;
}

/* This uses up the finds. If it gives up, the tree goes on serving. */
void build_sieve(Core *core, u32 spelling) {
    if (solved_of(core)->lookups[spelling]++ != core->patience) return;
    if (!solved_of(core)->uses_found) find_uses(core);
    struct Sieve *sieve = kept(core, sizeof *sieve);
    Outline *outlines = kept(core, MAX_STEPS * sizeof(Outline));
    for (u32 n = 0; n < solved_of(core)->use_count; n++) {
        const Clause *clause = clause_at(tables_of(core), solved_of(core)->uses[n].clause);
        enter(core, sieve, n, row(tables_of(core)->skeletons, clause->skeletons[spelling]), outlines);
    }
    for (u32 length = 0; length < SIEVE_LENGTHS; length++) close_up(&sieve->meshes[length], length);
    solved_of(core)->sieves[spelling] = sieve;
}

/* ---- Sifting ---- */

typedef struct { Core *core; const Reading *reading; const struct Use *use; const u32 *end; } Trial;

/* Moves over fixed characters. False if they differ, or end the skeleton before the word ends. */
static inline bool passes(const Trial *trial, const u32 **step, u32 *offset) {
    const Reading *reading = trial->reading;
    for (; *step < trial->end && !(**step & 1); ++*step, ++*offset)
        if (*offset == reading->size || **step >> 1 != reading->word[*offset]) return false;
    return *step < trial->end || *offset == reading->size;
}

static void follow(const Trial *trial, const u32 *step, u32 offset, const Region *region) {
    const Tables *tables = tables_of(trial->core);
    const Reading *reading = trial->reading;
    if (!passes(trial, &step, &offset)) return;
    if (step == trial->end) {
        *add_match(trial->core) = (Match){*region, {&trial->use->clause, 1}, trial->use->length, reading};
        return;
    }
    const u32 *bounds = row(tables->pieces, *step >> 1).at;
    const struct Case *cases = cases_of(trial->core, *step >> 1);
    const Py_UCS4 *word = reading->word + offset;
    u32 left = reading->size - offset;
    for (u32 bucket = left ? *word % BUCKETS : BUCKETS;; bucket = BUCKETS) {
        const struct Case *one = cases + bounds[bucket], *end = cases + bounds[bucket + 1];
        for (; one < end; one++) {
            if (!leaves_letters(one, region) || one->size > left) continue;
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
static void try_all(Core *core, const Reading *reading, const Candidate **batch, u32 count) {
    for (u32 n = 0; n < count; n++) {
        const char *use = (const char *)&solved_of(core)->uses[batch[n]->use];
        prefetch(batch[n]->steps);
        for (size_t at = 0; at < sizeof(struct Use) + CACHE_LINE; at += CACHE_LINE)
            prefetch(use + at);
    }
    for (u32 n = 0; n < count; n++) {
        const Candidate *next = batch[n];
        const struct Use *use = &solved_of(core)->uses[next->use];
        follow(&(Trial){core, reading, use, next->steps + next->size}, next->steps, 0, &use->region);
    }
}

/* Adds the matches that hold listed roots, or is false if the tree must be walked instead. */
bool sift(Core *core, const Reading *reading) {
    const struct Sieve *sieve = solved_of(core)->sieves[reading->spelling];
    if (!sieve || reading->size >= SIEVE_LENGTHS) return false;
    const Mesh *mesh = &sieve->meshes[reading->size];
    const u64 *having[SIEVE_LENGTHS];
    const Candidate *batch[BATCH];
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
                if (count == BATCH) try_all(core, reading, batch, count), count = 0;
                prefetch(batch[count++] = &mesh->candidates[64 * (start + n) + bit]);
            }
    }
    try_all(core, reading, batch, count);
    return true;
}
