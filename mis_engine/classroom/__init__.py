"""Classes: their players, contests and practice questions, kept in one SQLite file.

Every function that a lecturer calls takes the class's key, and every one that a student calls takes
the player's token. Each checks it in the transaction that does the work.
"""
