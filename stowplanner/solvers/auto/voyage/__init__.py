"""The master plan over all calls: which trips each stack is for, so that the cargo to come finds room."""
