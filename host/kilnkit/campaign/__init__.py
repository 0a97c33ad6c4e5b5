"""Statistics over many runs (England, 2004, section 3).

Worker processes import this package, so it imports nothing: `study.reduce_campaign` is the way in.
"""
