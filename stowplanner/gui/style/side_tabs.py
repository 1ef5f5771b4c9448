"""Pages with their tabs down the left side."""

from PySide6.QtWidgets import QTabWidget

# Qt's own tabs are so long that the last would be scrolled out of sight in a low window.
_SHORT_TABS = """
QTabBar::tab { padding: 6px 5px; border: none; border-right: 3px solid transparent; }
QTabBar::tab:hover { background: palette(midlight); }
QTabBar::tab:selected { background: palette(base); border-right-color: palette(highlight); }
"""


def side_tabs() -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.setTabPosition(QTabWidget.TabPosition.West)
    tabs.tabBar().setDrawBase(False)
    tabs.tabBar().setStyleSheet(_SHORT_TABS)
    return tabs
