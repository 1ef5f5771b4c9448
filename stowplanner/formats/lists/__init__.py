"""Load lists, yard inventories and plans, as CSV or spreadsheets."""
