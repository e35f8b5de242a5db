"""The fields that need more than a box: lists, and menus of what is saved."""
