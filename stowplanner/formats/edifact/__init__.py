"""The SMDG messages: BAPLIE, MOVINS and COPRAR."""
