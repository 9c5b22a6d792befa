"""Dyck paths by peak height: plane trees whose leaves weigh their levels."""
