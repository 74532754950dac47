/* Taking clitics off a word and putting them on a host's rows, as morphology/clitics/attachment.py does. */
#include "core.h"

#define MAX_HOSTS 256
#define TAGGED_BUCKETS 32
/* A word grows by its clitics. */
#define MAX_LETTERS_JOINED (4 * MAX_WORD)

typedef struct { const Py_UCS4 *at; u32 size; } Word;
typedef struct { Word edge, joined; } Joint;
/* Those of one clitic in one spelling. By the low bits of a word's outermost letter, `fitting`
 * has a bit for each joint that may fit it, modulo 64. */
typedef struct { Joint *at; u32 count; u64 *fitting; } Joints;
typedef struct { bool follows; Joints joints[MAX_SPELLINGS]; } Clitic;

struct Cluster {
    PyObject *cells, *tags;
    Text formula, tag_text; /* what comes before the host's */
    u32 count, *inwards, doublings;
};

/* A node of `Clitics.tree`. Its children lie side by side. */
typedef struct { u32 clitic, cluster, inner, count; } Branching;

struct Clitics { Clitic *clitics; Cluster *clusters; Branching *tree; };

/* ---- Reading the description that `_clitics` in native.py gives ---- */

static PyObject *item(Core *core, PyObject *tuple, Py_ssize_t index) {
    require(core, PyTuple_Check(tuple) && index < PyTuple_GET_SIZE(tuple));
    return PyTuple_GET_ITEM(tuple, index);
}

static u32 length(Core *core, PyObject *tuple) {
    require(core, PyTuple_Check(tuple));
    return (u32)PyTuple_GET_SIZE(tuple);
}

static u32 number_below(Core *core, PyObject *number, u64 limit) {
    u64 value = PyLong_AsUnsignedLongLong(number);
    require(core, value < limit);
    return (u32)value;
}

static u32 outer_letter(Word word, bool follows) { return word.at[follows ? word.size - 1 : 0] % 64; }

/* `texts` are the edge and the joined text of each joint in turn, each ended by a NUL. */
static void read_joints(Core *core, Joints *joints, PyObject *texts, bool follows) {
    require(core, PyUnicode_Check(texts));
    Py_ssize_t size = PyUnicode_GET_LENGTH(texts);
    Py_UCS4 *codes = kept(core, size * sizeof *codes + size / 2 * sizeof(Joint) + sizeof(Joint));
    needed(core, PyUnicode_AsUCS4(texts, codes, size, 0));
    joints->at = (Joint *)(codes + (size + 1) / 2 * 2);
    for (Py_ssize_t at = 0, start = 0, ends = 0; at < size; at++) {
        if (codes[at]) continue;
        Word word = {codes + start, (u32)(at - start)};
        start = at + 1;
        if (ends++ % 2 == 0) joints->at[joints->count].edge = word;
        else joints->at[joints->count++].joined = word;
    }
    joints->fitting = kept(core, 64 * sizeof(u64));
    for (u32 n = 0; n < joints->count; n++) {
        Word joined = joints->at[n].joined;
        EACH_BIT(letter, joined.size ? (u64)1 << outer_letter(joined, follows) : ~(u64)0)
            joints->fitting[letter] |= (u64)1 << n % 64;
    }
}

void read_clitics(Core *core, PyObject *description) {
    PyObject *clitics = item(core, description, 0), *clusters = item(core, description, 1);
    PyObject *tree = item(core, description, 2);
    u32 clitic_count = length(core, clitics), cluster_count = length(core, clusters);
    u32 node_count = length(core, tree);
    core->rare = item(core, description, 3);
    require(core, PyTuple_Check(core->rare));
    if (!cluster_count) return;
    struct Clitics *all = core->clitics = kept(core, sizeof *all);
    all->clitics = kept(core, clitic_count * sizeof(Clitic));
    all->clusters = kept(core, cluster_count * sizeof(Cluster));
    all->tree = kept(core, (node_count + 1) * sizeof(Branching));
    for (u32 n = 0; n < clitic_count; n++) {
        PyObject *given = item(core, clitics, n);
        Clitic *clitic = &all->clitics[n];
        clitic->follows = item(core, given, 0) == Py_True;
        for (u32 i = 0; i < core->spellings; i++)
            read_joints(core, &clitic->joints[i], item(core, given, i + 1), clitic->follows);
    }
    for (u32 n = 0; n < cluster_count; n++) {
        PyObject *given = item(core, clusters, n), *inwards = item(core, given, 4);
        Cluster *cluster = &all->clusters[n];
        cluster->cells = item(core, given, 0);
        cluster->tags = item(core, given, 1);
        cluster->formula = text_of(core, item(core, given, 2));
        cluster->tag_text = text_of(core, item(core, given, 3));
        cluster->doublings = number_below(core, item(core, given, 5), 32);
        cluster->count = length(core, inwards);
        cluster->inwards = kept(core, cluster->count * sizeof(u32));
        for (u32 i = 0; i < cluster->count; i++)
            cluster->inwards[i] = number_below(core, item(core, inwards, i), clitic_count);
    }
    for (u32 n = 0, inner = 1; n < node_count; n++) {
        PyObject *given = item(core, tree, n), *cluster = item(core, given, 1);
        Branching *node = &all->tree[n];
        node->clitic = number_below(core, item(core, given, 0), clitic_count);
        node->cluster = cluster == Py_None ? NONE : number_below(core, cluster, cluster_count);
        node->count = number_below(core, item(core, given, 2), (u64)node_count - inner + 1);
        node->inner = inner;
        require(core, inner > n);
        inner += node->count;
    }
}

/* ---- Joints ---- */

static bool same_word(Word one, Word other) {
    return one.size == other.size && !memcmp(one.at, other.at, one.size * sizeof(Py_UCS4));
}

/* Writes `left` and `right` to `room`, with the marks at the seam in Unicode's order. */
static Word glued(Core *core, Word left, Word right, Py_UCS4 *room) {
    u32 size = left.size + right.size;
    if (size > MAX_LETTERS_JOINED) give_up(core);
    memmove(room + left.size, right.at, right.size * sizeof *room);
    memmove(room, left.at, left.size * sizeof *room);
    for (u32 n = left.size; n < size && mark_class(core, room[n]); n++) put_in_order(core, room, n, room[n]);
    return (Word){room, size};
}

/* What follows `start`, whose last marks may lie among others. `at` is NULL if the word lacks it. */
static Word after(Core *core, Word word, Word start, Py_UCS4 *room) {
    const Word none = {NULL, 0};
    u32 same = 0;
    if (start.size > word.size) return none;
    while (same < start.size && word.at[same] == start.at[same]) same++;
    if (same == start.size) return (Word){word.at + same, word.size - same};
    if (!same) return none;
    u32 size = 0, at = same;
    for (u32 n = same; n < start.size; n++, at++) {
        u32 kind = mark_class(core, start.at[n]), other;
        while (at < word.size && (other = mark_class(core, word.at[at])) && other < kind)
            room[size++] = word.at[at++];
        if (!kind || at == word.size || word.at[at] != start.at[n]) return none;
    }
    memcpy(room + size, word.at + at, (word.size - at) * sizeof *room);
    return (Word){room, size + word.size - at};
}

/* As `Clitic._replaced`. */
static Word replaced(Core *core, const Clitic *clitic, Word word, Word old, Word other, Py_UCS4 *room) {
    if (!clitic->follows) {
        Word rest = after(core, word, old, room);
        return rest.at ? glued(core, other, rest, room) : rest;
    }
    if (old.size > word.size || !same_word((Word){word.at + word.size - old.size, old.size}, old))
        return (Word){NULL, 0};
    return glued(core, (Word){word.at, word.size - old.size}, other, room);
}

/* The first joint that fits a host, or NULL. `word` is what the two become. */
static const Joint *deciding(Core *core, const Clitic *clitic, u32 spelling, Word host, Word *word,
                             Py_UCS4 *room) {
    const Joints *joints = &clitic->joints[spelling];
    for (const Joint *joint = joints->at; joint < joints->at + joints->count; joint++)
        if ((*word = replaced(core, clitic, host, joint->edge, joint->joined, room)).at) return joint;
    return NULL;
}

/* ---- Taking clitics off ---- */

typedef struct { u32 cluster, spelling; Word word; } Host;
typedef struct { Host at[MAX_HOSTS]; u32 count; } Hosts;

/* Hosts stay in the order of their clusters. Equal words are one array, which a source may rely on. */
static void add_host(Core *core, Hosts *hosts, Host host) {
    const Py_UCS4 *shared = NULL;
    for (const Host *old = hosts->at; old < hosts->at + hosts->count; old++) {
        if (!same_word(old->word, host.word)) continue;
        if (old->cluster == host.cluster && old->spelling == host.spelling) return;
        shared = old->word.at;
    }
    size_t size = host.word.size * sizeof(Py_UCS4);
    host.word.at = shared ? shared : memcpy(scratch(core, size), host.word.at, size);
    if (hosts->count == MAX_HOSTS || host.word.size > MAX_WORD) give_up(core);
    u32 at = hosts->count++;
    for (; at && hosts->at[at - 1].cluster > host.cluster; at--) hosts->at[at] = hosts->at[at - 1];
    hosts->at[at] = host;
}

static void detach(Core *core, const Branching *node, u32 spelling, Word word, Hosts *hosts) {
    if (node->cluster != NONE) add_host(core, hosts, (Host){node->cluster, spelling, word});
    const Branching *inner = core->clitics->tree + node->inner, *end = inner + node->count;
    for (; inner < end; inner++) {
        const Clitic *clitic = &core->clitics->clitics[inner->clitic];
        const Joints *joints = &clitic->joints[spelling];
        u64 fitting = joints->fitting[outer_letter(word, clitic->follows)];
        for (u32 n = 0; fitting && n < joints->count; n++) {
            u64 rest = fitting >> n % 64;
            n += rest ? lowest_bit(rest) : 63 - n % 64;
            if (!rest || n >= joints->count) continue;
            const Joint *joint = joints->at + n;
            Py_UCS4 room[MAX_LETTERS_JOINED], spare[MAX_LETTERS_JOINED];
            Word again, host = replaced(core, clitic, word, joint->joined, joint->edge, room);
            const Joint *first = host.size ? deciding(core, clitic, spelling, host, &again, spare) : NULL;
            if (first && same_word(first->edge, joint->edge)) detach(core, inner, spelling, host, hosts);
        }
    }
}

/* As `Clitics.hosts`, for `core->readings`. The first split is the word itself. */
Split *split_word(Core *core, u32 shown, u32 *count) {
    Hosts hosts;
    hosts.count = 0;
    for (const Reading *reading = core->readings; reading < core->readings + core->reading_count; reading++)
        detach(core, core->clitics->tree, reading->spelling, (Word){reading->word, reading->size}, &hosts);
    if (!hosts.count) return NULL;
    size_t size = core->reading_count * sizeof(Reading);
    Split *splits = scratch(core, (hosts.count + 1) * sizeof(Split)), *split = splits;
    *split = (Split){NULL, core->unlisted.cells, memcpy(scratch(core, size), core->readings, size),
                     (u32)core->reading_count};
    Reading *readings = scratch(core, hosts.count * sizeof(Reading));
    for (u32 n = 0; n < hosts.count; n++) {
        const Host *host = &hosts.at[n];
        const Cluster *cluster = &core->clitics->clusters[host->cluster];
        if (split->cluster != cluster)
            *++split = (Split){cluster, set_of(core, cluster->cells), readings + n, 0};
        bool again = n && host->word.at == host[-1].word.at;
        Text text = again ? readings[n - 1].text : encode(core, host->word.at, host->word.size);
        readings[n] = (Reading){host->spelling, shown, text, host->word.at, host->word.size};
        if (shown == NONE) readings[n].shown = shown_for(core, &readings[n]);
        split->count++;
    }
    *count = (u32)(split - splits) + 1;
    return splits;
}

/* ---- Putting them on ---- */

static Text attached(Core *core, const Cluster *cluster, Text host, u32 spelling) {
    Py_UCS4 rooms[2][MAX_LETTERS_JOINED];
    Py_UCS4 *start = rooms[cluster->count % 2];
    Word word = {start, decode(core, host, start)};
    /* A spelling may write its marks in any order. */
    for (u32 n = 1; n < word.size; n++) put_in_order(core, start, n, start[n]);
    for (u32 n = cluster->count; n--;) {
        const Clitic *clitic = &core->clitics->clitics[cluster->inwards[n]];
        if (!deciding(core, clitic, spelling, word, &word, rooms[n % 2])) give_up(core);
    }
    return encode(core, word.at, word.size);
}

static char *put(char *at, Text text) { return (char *)memcpy(at, text.at, text.size) + text.size; }

/* A label has those that have been made from it in a small hash table, by their cluster. */
static Label *tagged(Core *core, Label *host, const Cluster *cluster) {
    if (!host->tagged) host->tagged = remembered(core, TAGGED_BUCKETS * sizeof *host->tagged);
    Label **bucket = &host->tagged[(cluster - core->clitics->clusters) % TAGGED_BUCKETS];
    for (Label *made = *bucket; made; made = made->next)
        if (made->clitics == cluster->tags) return made;
    size_t size = cluster->formula.size + host->formula.size + host->tags.size;
    for (Text rest = host->tags, run; next_text(&rest, &run);) size += cluster->tag_text.size;
    Label *label = remembered(core, sizeof *label + size);
    *label = *host;
    label->object = label->category = label->facts = NULL;
    label->clitics = cluster->tags;
    label->doublings = cluster->doublings;
    char *start = (char *)(label + 1), *tags = put(put(start, cluster->formula), host->formula), *end = tags;
    for (Text rest = host->tags, run; next_text(&rest, &run);)
        end = put(put(end, cluster->tag_text), run) + 1;
    label->formula = (Text){start, tags - start};
    label->tags = (Text){tags, end - tags};
    label->next = *bucket;
    return *bucket = label;
}

/* As `cliticized` in cliticized.py. */
void cliticize(Core *core, Row *row, const Cluster *cluster) {
    row->form = attached(core, cluster, row->form, row->shown);
    row->sound = row->shown ? attached(core, cluster, row->sound, 0) : row->form;
    row->label = tagged(core, row->label, cluster);
}
