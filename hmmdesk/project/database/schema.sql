-- Format version 2. Arrays are little-endian BLOBs; docs/development/architecture.md explains the choices.
-- What belongs to no layer, such as a flag or the doubt threshold, is kept with layer 1.

CREATE TABLE project (
    id        INTEGER PRIMARY KEY CHECK (id = 1),
    uuid      TEXT NOT NULL,               -- shared by copies, so that they can be merged
    revision  INTEGER NOT NULL DEFAULT 0,  -- rises with every action, undo and redo
    stamp     TEXT NOT NULL DEFAULT (hex(randomblob(8))),  -- new with each revision
    words     INTEGER NOT NULL DEFAULT 0,  -- in the present documents; to notice rows that are lost
    tagged    INTEGER NOT NULL DEFAULT 0,  -- their stored values, in all layers
    next_word INTEGER NOT NULL DEFAULT 0,  -- word ids are never used twice
    place     INTEGER,                     -- the id of the word under the cursor
    way       TEXT                         -- the way through the text that was last chosen
);

-- A stamp begins with a name for the sitting that made it. The last stamp of each earlier sitting is
-- kept, which tells whether this file has gone on from a backup or branched off before it.
CREATE TABLE sitting (
    stamp    TEXT PRIMARY KEY,
    revision INTEGER NOT NULL
) WITHOUT ROWID;

-- Layer 1 is made with the project, and holds tags. The history keeps a layer that was removed.
CREATE TABLE layer (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT NOT NULL,     -- its column in files; layer 1 has that among the settings
    kind     TEXT NOT NULL,     -- tag, features, lemma, gloss
    role     TEXT NOT NULL,     -- corrected, shown
    visible  INTEGER NOT NULL,
    given    INTEGER NOT NULL,  -- whether its stored values are evidence for the tags of layer 1
    next_tag INTEGER NOT NULL   -- the ids of its values are never used twice
);
INSERT INTO layer VALUES (1, '', 'tag', 'corrected', 1, 0, 1);

-- Undoable settings and model inputs. A value is JSON text or a BLOB.
CREATE TABLE setting (
    layer INTEGER NOT NULL DEFAULT 1,
    name  TEXT NOT NULL,
    value BLOB NOT NULL,
    PRIMARY KEY (layer, name)
);

-- The values of each layer: tags, bundles, lemmas or glosses. "_" is the value "no value".
CREATE TABLE tag (
    layer       INTEGER NOT NULL,
    id          INTEGER NOT NULL,
    name        TEXT NOT NULL,
    key         TEXT NOT NULL,
    description TEXT NOT NULL,
    colour      TEXT NOT NULL,
    closed      INTEGER NOT NULL,  -- a closed class takes no new words
    identity    TEXT NOT NULL,     -- of a tag: shared by copies, and kept when it is renamed
    PRIMARY KEY (layer, id),
    UNIQUE (layer, name)
) WITHOUT ROWID;

-- A document that was removed or updated, or whose import was undone, stays for as long as the
-- history can bring it back, but is not `present`.
CREATE TABLE document (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT NOT NULL,
    position INTEGER NOT NULL,
    present  INTEGER NOT NULL DEFAULT 1
);

-- The imported file and what was read from it. Never updated. The BLOBs are zlib streams.
CREATE TABLE source (
    document   INTEGER PRIMARY KEY REFERENCES document ON DELETE CASCADE,
    path       TEXT,              -- JSON, since a path need not be valid Unicode
    digest     TEXT NOT NULL,     -- SHA-256 of the file
    options    TEXT NOT NULL,     -- JSON
    first_word INTEGER NOT NULL,  -- in a sentence without origins, ids count the file's words from here
    words      BLOB NOT NULL,     -- JSON
    tags       BLOB NOT NULL,     -- JSON
    lengths    BLOB NOT NULL,     -- int32 a sentence
    spaces     BLOB NOT NULL,     -- uint8 a word
    locators   BLOB NOT NULL,     -- some int64 a word
    extents    BLOB NOT NULL,     -- two int64 a sentence
    data       BLOB NOT NULL
);

-- The text as it is now.
CREATE TABLE sentence (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    document INTEGER NOT NULL REFERENCES document ON DELETE CASCADE,
    position REAL NOT NULL,  -- only the order counts
    words    TEXT NOT NULL,  -- JSON
    word_ids BLOB NOT NULL,  -- int32 a word
    spaces   BLOB NOT NULL,  -- uint8 a word: whether a space follows
    origins  BLOB            -- two int32 a word: the first and last source word that it came
                             -- from. NULL if its ids say that.
);
CREATE INDEX sentence_order ON sentence (document, position);

-- A sentence that has no row in a layer is undecided there.
CREATE TABLE tagging (
    sentence INTEGER NOT NULL REFERENCES sentence ON DELETE CASCADE,
    layer    INTEGER NOT NULL DEFAULT 1,
    tags     BLOB NOT NULL,  -- int32 a word: the value's id, 0 for undecided
    states   BLOB NOT NULL,  -- uint8 a word: 0 none, 1 unchecked, 2 checked, 3 corrected
    PRIMARY KEY (sentence, layer)
) WITHOUT ROWID;

-- Flags, notes and the like. marks.py lists the kinds.
CREATE TABLE mark (
    layer INTEGER NOT NULL,
    word  INTEGER NOT NULL,
    kind  TEXT NOT NULL,
    text  TEXT NOT NULL,
    PRIMARY KEY (layer, word, kind)
) WITHOUT ROWID;

-- The history. Undone actions follow all the others, and the next action drops them.
CREATE TABLE action (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    label  TEXT NOT NULL,
    how    TEXT NOT NULL,  -- key, sentence, batch, import, setting, text, mark, merge, update
    author TEXT NOT NULL,
    time   TEXT NOT NULL,  -- ISO 8601, UTC
    word   INTEGER,        -- where undo and redo take the cursor
    undone INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX action_undone ON action (undone, id);

-- Actions that were undone and then dropped. A colleague's copy may still hold their decisions.
CREATE TABLE withdrawn (
    author TEXT NOT NULL,
    time   TEXT NOT NULL
);

CREATE TABLE change (
    action   INTEGER NOT NULL REFERENCES action ON DELETE CASCADE,
    position INTEGER NOT NULL,
    kind     TEXT NOT NULL,
    subject  TEXT,
    before   BLOB,
    after    BLOB,
    layer    INTEGER NOT NULL DEFAULT 1,
    PRIMARY KEY (action, position)
);

-- The rows of a change of kind "decisions".
CREATE TABLE decision (
    action    INTEGER NOT NULL REFERENCES action ON DELETE CASCADE,
    position  INTEGER NOT NULL,
    word      INTEGER NOT NULL,
    layer     INTEGER NOT NULL DEFAULT 1,
    shown     INTEGER NOT NULL,  -- the tag on the screen, stored or suggested
    old_tag   INTEGER NOT NULL,
    old_state INTEGER NOT NULL,
    tag       INTEGER NOT NULL,
    state     INTEGER NOT NULL,
    -- NULL, and the action's hold, unless the decision came from a colleague's copy:
    first_author TEXT,
    first_time   TEXT,
    first_how    TEXT,
    PRIMARY KEY (action, position, word)
) WITHOUT ROWID;
CREATE INDEX decision_word ON decision (word);
