"""The steps behind the File and Model menus: ask, work in the background, report."""
