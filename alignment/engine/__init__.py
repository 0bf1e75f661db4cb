# Raise this when a change to the engine makes stored alignments worth computing again.
VERSION = 1
