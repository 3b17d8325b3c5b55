-- Version 1. Times are seconds since 1970. Exact numbers are text, such as 7 or 7/3. A network is
-- a saved file, and nodes are JSON lists of positions in it. AUTOINCREMENT keeps an id from being
-- used again, so a late request never reaches a newer row.

CREATE TABLE classes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL UNIQUE,
    key_hash BLOB NOT NULL UNIQUE,  -- SHA-256
    title TEXT NOT NULL,
    practice TEXT,  -- a JSON list of kinds of question, in order; NULL for a live class
    admits INTEGER NOT NULL DEFAULT 1,
    created REAL NOT NULL,
    expires REAL NOT NULL
);

CREATE TABLE players (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    token_hash BLOB NOT NULL UNIQUE,  -- SHA-256
    nickname TEXT NOT NULL,
    folded_nickname TEXT NOT NULL,
    joined REAL NOT NULL,
    UNIQUE (class_id, folded_nickname)
);

CREATE TABLE contests (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    number INTEGER NOT NULL,
    stage TEXT NOT NULL,  -- open, closed, scores, choices, cascades or leaderboard
    solver_seeds TEXT NOT NULL,
    solver_value TEXT NOT NULL,
    proved INTEGER NOT NULL,
    greedy_seeds TEXT NOT NULL,
    started REAL NOT NULL,
    network TEXT NOT NULL,  -- with its rounds, budget and title
    UNIQUE (class_id, number)
);

-- A player's latest seeds in a contest.
CREATE TABLE submissions (
    contest_id INTEGER NOT NULL REFERENCES contests ON DELETE CASCADE,
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    seeds TEXT NOT NULL,
    value TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    submitted REAL NOT NULL,
    PRIMARY KEY (contest_id, player_id)
);
CREATE INDEX submissions_by_player ON submissions (player_id);

-- A question is stored whole when it is first shown, so no later version can change it.
CREATE TABLE questions (
    player_id INTEGER NOT NULL REFERENCES players ON DELETE CASCADE,
    number INTEGER NOT NULL,
    answer TEXT,  -- as the player would read it; NULL until answered, as are the next three
    correct INTEGER,
    feedback TEXT,
    answered REAL,
    question TEXT NOT NULL,  -- JSON
    PRIMARY KEY (player_id, number)
);
