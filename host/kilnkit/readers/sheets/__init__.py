"""From a run sheet's file, and the tables that it names, to plain nested tables."""
