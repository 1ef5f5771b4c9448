"""An assessment in words: the verdict, the checklist and the workings."""
